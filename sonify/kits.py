"""The instruments, and the strokes that play a score on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.errors import ParameterError
from sonify.options import Voice
from sonify.score import Notes, Sound
from sonify.synthesis import MEMBRANE, Samples, heard_energy, shaken, struck

DEFAULT_KIT = "ensemble"
_PULSE_ENERGY = 0.0055
# Each sound's energy against the pulse in dB, and its place from left (-1) to right (1).
_MIX = {
    Sound.PULSE: (0.0, 0.0),
    Sound.STROKE: (-1.0, 0.45),
    Sound.SOFT: (-5.0, -0.3),
    Sound.ACCENT: (-1.0, 0.3),
    Sound.BREATH: (-14.0, -0.55),
}
_SECOND_SOUND_SHARE = 0.35


@dataclass(frozen=True, eq=False)
class Instrument:
    samples: Samples
    pan: float
    voice: Voice


@dataclass(frozen=True, eq=False)
class Kit:
    """`instruments` are in the order of `Sound`; a sixth is the heart's second sound."""

    instruments: tuple[Instrument, ...]

    def strokes(
        self, notes: Notes, chosen: slice = slice(None)
    ) -> tuple[FloatArray, IntArray, FloatArray]:
        """Time, instrument and gain of each stroke, in order of time."""
        times_s, sounds = notes.times_s[chosen], notes.sounds[chosen]
        gains = (notes.velocities[chosen] / 127) ** 1.5
        if len(self.instruments) == len(Sound):
            return times_s, sounds, gains
        pulse = sounds == Sound.PULSE
        # Systole shortens with the square root of the interval (Bazett), and must end before
        # the next.
        spans_s = np.minimum(notes.spans_s[chosen][pulse], 1.5)
        times_s = np.r_[
            times_s, times_s[pulse] + np.minimum(0.33 * np.sqrt(spans_s), 0.45 * spans_s)
        ]
        order = np.argsort(times_s, kind="stable")
        return (
            times_s[order],
            np.r_[sounds, np.full(pulse.sum(), len(Sound))][order],
            np.r_[gains, gains[pulse]][order],
        )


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


def _ensemble() -> list[FloatArray]:
    drum = _drum(165, 0.13, 0.68, glide=0.22, contact=0.16, contact_hz=1100)
    return [
        drum,
        _bell(880, 0.2),
        _drum(330, 0.045, 0.6, contact=0.2),
        _bell(1320, 0.26),
        shaken(6500, 0.13, seeds=40),
    ]


def _stethoscope() -> list[FloatArray]:
    # Real heart sounds lie under 150 Hz, which a laptop cannot play; these keep their shape,
    # higher.
    lub = _drum(128, 0.075, 0.8, glide=0.35, contact=0.3, contact_hz=420, attack_s=0.0015)
    dub = _drum(196, 0.045, 0.72, glide=0.25, contact=0.3, contact_hz=600, attack_s=0.0015)
    tines = [
        struck(pitch_hz, [(1, 1, decay_s), (2, 0.1, decay_s / 2), (5.9, 0.08, 0.02)], contact=0.03)
        for pitch_hz, decay_s in ((587, 0.16), (440, 0.05), (880, 0.2))
    ]
    return [lub, *tines, shaken(1300, 0.42, seeds=3000, width=0.6), dub]


def _woodblocks() -> list[FloatArray]:
    return [
        _block(294, 0.085),
        _block(784, 0.06),
        _block(523, 0.035),
        _block(1175, 0.06),
        shaken(4200, 0.09, seeds=14),
    ]


# Title, synthesis, and the nearest General MIDI percussion keys in the order of `Sound`.
KITS: dict[str, tuple[str, Callable[[], list[FloatArray]], tuple[int, ...]]] = {
    "ensemble": ("Bell and drum", _ensemble, (36, 68, 62, 67, 70)),
    "stethoscope": ("Stethoscope", _stethoscope, (35, 75, 37, 81, 69)),
    "woodblocks": ("Woodblocks", _woodblocks, (36, 77, 37, 76, 70)),
}


def midi_keys(name: str) -> tuple[int, ...]:
    return KITS[_checked(name)][2]


@cache
def kit(name: str = DEFAULT_KIT) -> Kit:
    """A kit whose sounds are scaled to one mix, so that all kits are equally loud."""
    waves = KITS[_checked(name)][1]()
    instruments = []
    for index, wave in enumerate(waves):
        sound = Sound(index % len(Sound))
        level_db, pan = _MIX[sound]
        energy = _PULSE_ENERGY * 10 ** (level_db / 10)
        if sound == Sound.PULSE and len(waves) > len(Sound):
            energy *= _SECOND_SOUND_SHARE if index else 1 - _SECOND_SOUND_SHARE
        instruments.append(
            Instrument(
                (wave * np.sqrt(energy / heard_energy(wave))).astype(np.float32), pan, sound.voice
            )
        )
    return Kit(tuple(instruments))


def _checked(name: str) -> str:
    if name not in KITS:
        raise ParameterError(f"There is no kit {name!r}. Choose from: {', '.join(KITS)}.")
    return name
