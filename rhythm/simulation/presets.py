"""Named simulations, each made to show one thing."""

from dataclasses import dataclass, replace

from rhythm.errors import ParameterError
from rhythm.ratio import Ratio
from rhythm.simulation.model import Heart, Simulation, Stage, simulate


@dataclass(frozen=True)
class Preset:
    """A named simulation: its title, what it is made to show, and its stages."""

    title: str
    shows: str
    stages: tuple[Stage, ...]


def locked(ratio: Ratio, heart_rate_bpm: float = 60.0) -> Heart:
    """A heart that is firmly coupled to its breath at this ratio."""
    return Heart(
        heart_rate_bpm=heart_rate_bpm,
        breathing_rate_per_min=heart_rate_bpm / ratio.value,
        breathing_drift=0.03,
        ratio=ratio,
        coupling=1.0,
        slow_wave_ms=8,
        noise_ms=5,
    )


_UNCOUPLED = Heart(heart_rate_bpm=64, breathing_rate_per_min=14.5, breathing_drift=0.1)
_AWAKE = replace(
    _UNCOUPLED,
    heart_rate_bpm=72,
    sinus_arrhythmia_ms=12,
    slow_wave_ms=30,
    noise_ms=14,
    breathing_drift=0.2,
)
_NIGHT = (
    Stage(1800, _AWAKE, "awake"),
    *(
        Stage(
            hours * 3600,
            replace(locked(ratio, pulse), coupling=0.6, ectopic_share=0.0005),
            f"coupled at {ratio}",
        )
        for hours, ratio, pulse in (
            (1.5, Ratio(4, 1), 58),
            (1, Ratio(7, 2), 54),
            (1, Ratio(3, 1), 50),
            (1.5, Ratio(4, 1), 55),
            (1, Ratio(5, 1), 62),
        )
    ),
    Stage(1800, _AWAKE, "awake"),
)
# Adult 1 of the correlogram paper: 0.92 s a beat, 5 beats a breath, 16 beats a long wave.
_ADULT = Heart(
    heart_rate_bpm=60 / 0.92,
    breathing_rate_per_min=60 / 4.6,
    breathing_drift=0.005,
    slow_wave_ms=28,
    slow_wave_hz=1 / 14.72,
    wander_ms=3,
    noise_ms=5,
)
_RABBIT = Heart(
    heart_rate_bpm=60 / 0.222,
    breathing_rate_per_min=50,
    breathing_drift=0.02,
    sinus_arrhythmia_ms=0,
    slow_wave_ms=3,
    slow_wave_hz=1 / 4.45,
    wander_ms=0.5,
    noise_ms=1,
)
_DOG = replace(
    _ADULT,
    heart_rate_bpm=80,
    breathing_rate_per_min=16,
    sinus_arrhythmia_ms=110,
    slow_wave_ms=50,
    slow_wave_hz=1 / 14.25,
)
_VAGI_CUT = replace(
    _DOG, heart_rate_bpm=60 / 0.308, sinus_arrhythmia_ms=0, slow_wave_ms=0, wander_ms=0, noise_ms=2
)
_RESTING = Heart(
    heart_rate_bpm=68,
    breathing_rate_per_min=0.28 * 60,
    breathing_drift=0.02,
    sinus_arrhythmia_ms=25,
    breaths_per_pulse_wave=2,
)
_RELAXED = replace(
    _RESTING,
    heart_rate_bpm=63,
    breathing_rate_per_min=0.15 * 60,
    sinus_arrhythmia_ms=55,
    breaths_per_pulse_wave=1,
)
_CHANTING = Heart(
    heart_rate_bpm=70,
    breathing_rate_per_min=60 / 10.36,
    sinus_arrhythmia_ms=127,
    slow_wave_ms=0,
    noise_ms=5,
)

PRESETS = {
    "4to1": Preset(
        "Locked at 4:1",
        "Built to lock four beats to every breath.",
        (Stage(600, locked(Ratio(4, 1))),),
    ),
    "7to2": Preset(
        "Locked at 7:2",
        "Built to lock seven beats to every two breaths.",
        (Stage(600, locked(Ratio(7, 2))),),
    ),
    "uncoupled": Preset(
        "Uncoupled",
        "Built so that breathing sways the pulse, but nothing locks the two.",
        (Stage(600, _UNCOUPLED),),
    ),
    "noise": Preset(
        "Pure noise",
        "Intervals drawn at random: every pattern in it is chance.",
        (
            Stage(
                300,
                Heart(
                    sinus_arrhythmia_ms=0,
                    slow_wave_ms=0,
                    wander_ms=0,
                    noise_ms=40,
                    breathing_drift=0.1,
                ),
            ),
        ),
    ),
    "night": Preset(
        "A whole night",
        "Seven hours, set to move between 4:1, 7:2, 3:1 and 5:1. Real sleep is far less tidy.",
        _NIGHT,
    ),
    "breath-held": Preset(
        "Breathing, then breath held",
        "Built so that the short wave stops with the breath and the long one stays, after one "
        "adult in a study from 1954.",
        (
            Stage(120, _ADULT, "breathing"),
            Stage(60, replace(_ADULT, breath_depth=0), "breath held"),
        ),
    ),
    "rabbit": Preset(
        "Rabbit",
        "Built with a very fast pulse, a slow wave and no breathing wave, after one rabbit in a "
        "study from 1954.",
        (Stage(120, _RABBIT),),
    ),
    "dog": Preset(
        "Dog, before and after the vagi are cut",
        "Both waves are switched off half-way, to imitate one anaesthetised dog in a study from "
        "1954. The model has no nerves.",
        (Stage(120, _DOG, "vagi intact"), Stage(120, _VAGI_CUT, "vagi cut")),
    ),
    "relaxation": Preset(
        "Relaxation",
        "Breathing is set to fall from 0.28 to 0.15 Hz, and from 2:1 to 1:1 with a rhythm in the "
        "pulse wave, after one woman observed by Perlitz and colleagues.",
        (Stage(330, _RESTING, "resting"), Stage(330, _RELAXED, "relaxed")),
    ),
    "chanting": Preset(
        "Chanting",
        "The pulse is set to swing widely once in ten seconds, after one chanting woman observed "
        "by Jovanov (2008).",
        (
            Stage(180, replace(_UNCOUPLED, heart_rate_bpm=72), "sitting"),
            Stage(420, _CHANTING, "chanting"),
        ),
    ),
}


def simulate_preset(name: str, *, seed: int = 0) -> Simulation:
    """Run a named simulation. The result and its units are those of `simulate`.

    "4to1" (or "4:1"), "7to2", "uncoupled", "noise" and "night" are ours. "breath-held", "rabbit"
    and "dog" imitate cases of the correlogram paper, "relaxation" one of the 0.15 Hz paper, and
    "chanting" one of the resonance paper. None holds a paper's data.

    >>> recording = simulate_preset("rabbit", seed=1).recording
    >>> recording.origin.name, round(recording.heart_rate_bpm)
    ('Rabbit (simulated)', 270)
    """
    if (preset := PRESETS.get(name.replace(":", "to"))) is None:
        raise ParameterError(f"There is no preset {name!r}. Choose from: {', '.join(PRESETS)}.")
    return simulate(preset.stages, seed=seed, name=preset.title)
