"""The strokes of each kit, in the order of `Sound`; a sixth is the heart's second sound."""

from pathlib import Path

from rhythm.arrays import FloatArray
from sonify.synthesis import MEMBRANE, shaken, struck

RECORDED = Path(__file__).with_name("recorded")


def recorded() -> list[FloatArray]:
    """Load the recorded strokes: conga, two agogo bells, bongo and maracas."""
    import soundfile

    names = ("conga", "low-agogo", "bongo", "high-agogo", "maracas")
    return [soundfile.read(RECORDED / f"{name}.flac")[0] for name in names]


def _drum(pitch_hz: float, decay_s: float, brightness: float, **strike: float) -> FloatArray:
    modes = [(ratio, brightness**mode, decay_s / ratio**0.6) for mode, ratio in enumerate(MEMBRANE)]
    return struck(pitch_hz, modes, **strike)


def _bell(pitch_hz: float, decay_s: float) -> FloatArray:
    modes = (
        (1, 1, 1),
        (1.006, 0.25, 0.9),
        (2.0, 0.3, 0.55),
        (2.76, 0.4, 0.4),
        (4.07, 0.18, 0.22),
        (5.4, 0.14, 0.13),
        (8.93, 0.06, 0.06),
    )
    return struck(
        pitch_hz,
        [(ratio, size, decay_s * life) for ratio, size, life in modes],
        contact=0.08,
        contact_hz=5000,
    )


def _block(pitch_hz: float, decay_s: float) -> FloatArray:
    modes = ((1, 1, 1), (2.57, 0.35, 0.35), (4.64, 0.14, 0.18), (7.0, 0.05, 0.1))
    return struck(
        pitch_hz, [(ratio, size, decay_s * life) for ratio, size, life in modes], contact=0.1
    )


def ensemble() -> list[FloatArray]:
    """Synthesise two drums, two bells and a shaker."""
    drum = _drum(165, 0.13, 0.68, glide=0.22, contact=0.16, contact_hz=1100)
    return [
        drum,
        _bell(880, 0.2),
        _drum(330, 0.045, 0.6, contact=0.2),
        _bell(1320, 0.26),
        shaken(6500, 0.13, seeds=40),
    ]


def stethoscope() -> list[FloatArray]:
    """Synthesise the heart's two sounds, three tines and a breath of air."""
    # Real heart sounds lie under 150 Hz, which a laptop cannot play; these keep their shape,
    # higher.
    lub = _drum(128, 0.075, 0.8, glide=0.35, contact=0.3, contact_hz=420, attack_s=0.0015)
    dub = _drum(196, 0.045, 0.72, glide=0.25, contact=0.3, contact_hz=600, attack_s=0.0015)
    tines = [
        struck(pitch_hz, [(1, 1, decay_s), (2, 0.1, decay_s / 2), (5.9, 0.08, 0.02)], contact=0.03)
        for pitch_hz, decay_s in ((587, 0.16), (440, 0.05), (880, 0.2))
    ]
    return [lub, *tines, shaken(1300, 0.42, seeds=3000, width=0.6), dub]


def woodblocks() -> list[FloatArray]:
    """Synthesise four woodblocks and a shaker."""
    return [
        _block(294, 0.085),
        _block(784, 0.06),
        _block(523, 0.035),
        _block(1175, 0.06),
        shaken(4200, 0.09, seeds=14),
    ]
