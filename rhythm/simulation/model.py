"""Two coupled oscillators.

The breath is a phase that turns at a slowly drifting rate. The heart integrates its own rate,
which sinus arrhythmia and the slow wave modulate, and beats each time the integral gains one.
That modulation alone never locks the two. Locking comes from a separate push at each beat,
towards the nearest n:m alignment with the breath: a circle map, with its Arnold tongues.

`heartdrum/ui/widgets/model/heart.js` takes the same steps in the browser.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.errors import ParameterError
from rhythm.ratio import Ratio
from rhythm.recording import Event, Origin, Recording, Signal
from rhythm.simulation.regions import LOCKING_RANGE, nearest_region

_GRID_HZ = 10.0
_LONGEST_S = 14 * 86_400.0
_LIMITS = {
    "heart_rate_bpm": (20, 600),
    "breathing_rate_per_min": (1, 150),
    "breathing_drift": (0, 0.4),
    "breath_depth": (0, 1),
    "sinus_arrhythmia_ms": (0, 400),
    "coupling": (0, 1),
    "slow_wave_ms": (0, 300),
    "slow_wave_hz": (0.01, 1),
    "wander_ms": (0, 200),
    "noise_ms": (0, 200),
    "ectopic_share": (0, 0.3),
    "breaths_per_pulse_wave": (0, 4),
}


@dataclass(frozen=True, kw_only=True)
class Heart:
    """The controls of the model heart.

    Sizes in ms are amplitudes, or standard deviations for noise. `breathing_drift` is the breathing
    rate's standard deviation, as a share. `breath_depth` 0 is a held breath. Above 0,
    `breaths_per_pulse_wave` adds a pulse-wave channel whose slow rhythm keeps step with the breath.

    `coupling`, from 0 to 1, pushes the beats towards `ratio`, or with `any_ratio` towards the
    simple ratio that is easiest to reach. `ectopic_share` is each beat's chance of being premature.
    The model is ours, from no paper.

    >>> heart = Heart(heart_rate_bpm=70, breathing_rate_per_min=20, ratio=Ratio(7, 2), coupling=1)
    >>> round(simulate([Stage(300, heart)]).recording.heart_rate_bpm)
    70
    """

    heart_rate_bpm: float = 60.0
    breathing_rate_per_min: float = 15.0
    breathing_drift: float = 0.04
    breath_depth: float = 1.0
    sinus_arrhythmia_ms: float = 40.0
    ratio: Ratio = Ratio(4, 1)
    coupling: float = 0.0
    slow_wave_ms: float = 15.0
    slow_wave_hz: float = 0.1
    wander_ms: float = 12.0
    noise_ms: float = 8.0
    ectopic_share: float = 0.0
    breaths_per_pulse_wave: float = 0.0
    any_ratio: bool = False

    def __post_init__(self) -> None:
        for name, (low, high) in _LIMITS.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise ParameterError(f"{name} must be from {low} to {high}, not {value!r}.")
        if min(self.ratio) < 1:
            raise ParameterError(f"Both parts of the ratio must be 1 or more, not {self.ratio}.")


@dataclass(frozen=True)
class Stage:
    """One part of a simulation: `duration_s` seconds of a `Heart`. A label becomes an event.

    Part of our model, from no paper.

    >>> stages = [Stage(60, Heart()), Stage(30, Heart(breath_depth=0), "breath held")]
    >>> simulate(stages).recording.events
    (Event(time_s=60.0, label='breath held', duration_s=30),)
    """

    duration_s: float
    heart: Heart
    label: str = ""


@dataclass(frozen=True, eq=False)
class Simulation:
    """A simulated recording, with its breathing signal and the truth about each interval."""

    recording: Recording
    stages: tuple[Stage, ...]
    stage_by_beat: IntArray
    breathing_phase: FloatArray
    ectopic: BoolArray


def simulate(
    stages: Sequence[Stage],
    *,
    seed: int = 0,
    sampling_rate_hz: float = 1000.0,
    name: str = "Simulation",
) -> Simulation:
    """Simulate a heart and its breathing.

    Beat times are rounded to `sampling_rate_hz`, as a device would round them. The stages follow
    one another, for 10 s to 14 days in all. The recording has intervals in ms and a breathing
    signal at 10 Hz; the true `breathing_phase` at each beat is in radians, 0 at the top of a
    breath. The model is ours, from no paper.

    >>> simulation = simulate([Stage(60, Heart(coupling=1))], seed=1)
    >>> round(simulation.recording.heart_rate_bpm / 10)
    6
    """
    ends_s = np.cumsum([0, *(stage.duration_s for stage in stages)])
    if not (10 <= ends_s[-1] <= _LONGEST_S and (np.diff(ends_s) > 0).all()):
        raise ParameterError(f"A simulation lasts from 10 s to 14 days, not {ends_s[-1]:g} s.")
    if not (25 <= sampling_rate_hz <= 1e6 and seed >= 0):
        raise ParameterError(
            f"The sampling rate ({sampling_rate_hz:g} Hz) must be 25 Hz or more, and the seed "
            f"({seed}) 0 or more."
        )
    rng = np.random.default_rng(seed)
    grid_s = np.arange(int(ends_s[-1] * _GRID_HZ)) / _GRID_HZ
    stage_at = np.searchsorted(ends_s, grid_s, side="right") - 1

    def control(name: str) -> FloatArray:
        return np.array([getattr(stage.heart, name) for stage in stages], float)[stage_at]

    def wandering(memory_s: float) -> FloatArray:
        knots_s = np.arange(0, ends_s[-1] + 2 * memory_s, memory_s) - rng.uniform(0, memory_s)
        return np.interp(grid_s, knots_s, rng.standard_normal(len(knots_s))) * 1.5**0.5

    def turning(rate_hz: FloatArray) -> FloatArray:
        return 2 * np.pi * (np.cumsum(rate_hz) / _GRID_HZ + rng.uniform())

    drift = control("breathing_drift")
    unsteady = (wandering(20) + wandering(4)) / 2**0.5  # slowly, and from breath to breath
    breath = turning(control("breathing_rate_per_min") / 60 * np.exp(drift * unsteady))
    slow = turning(control("slow_wave_hz") * np.exp(drift * wandering(40)))
    chest = control("breath_depth") * np.cos(breath)
    resting_ms = 60_000 / control("heart_rate_bpm")
    change_ms = control("slow_wave_ms") * np.sin(slow) - control("sinus_arrhythmia_ms") * chest
    change_ms += control("wander_ms") * wandering(45)
    rate_hz = 1000 / resting_ms * np.maximum(1 - change_ms / resting_ms, 0.3)
    progress = np.cumsum(rate_hz) / _GRID_HZ

    times_s, ectopic = _beats(progress, breath, stage_at, stages, rng)
    times_s = np.round(times_s * sampling_rate_hz) / sampling_rate_hz
    signals = {
        "Breathing": Signal(
            np.round(chest + 0.02 * rng.standard_normal(len(chest)), 3), _GRID_HZ, "breathing"
        )
    }
    if (per_wave := control("breaths_per_pulse_wave")).any():
        steps = np.diff(breath, prepend=breath[0]) / np.maximum(per_wave, 0.25)
        spindles = (per_wave > 0) * (0.6 - 0.4 * np.cos(2 * np.pi * grid_s / 110))
        beat = 2 * np.pi * np.interp(grid_s, times_s, np.arange(len(times_s)))
        wave = spindles * np.cos(np.cumsum(steps)) + 0.3 * np.sin(beat) + 0.05 * wandering(1)
        signals["Pulse wave"] = Signal(np.round(wave, 3), _GRID_HZ, "pulse")
    recording = Recording.from_intervals(
        np.diff(times_s) * 1000,
        end_times_s=times_s[1:],
        signals=signals,
        events=[
            Event(float(at), s.label, s.duration_s)
            for at, s in zip(ends_s, stages, strict=False)
            if s.label
        ],
        origin=Origin(f"{name} (simulated)", "Simulation", True, details=_details(stages, seed)),
    )
    stage_by_beat = np.minimum(np.searchsorted(ends_s, times_s[1:], side="right"), len(stages)) - 1
    return Simulation(
        recording, tuple(stages), stage_by_beat, np.interp(times_s[1:], grid_s, breath), ectopic[1:]
    )


def resonant_swing_ms(breathing_rate_per_min: float) -> float:
    """The sinus arrhythmia of a heart whose blood-pressure reflex rings at 5.5 breaths a minute."""
    relative = breathing_rate_per_min / 5.5
    return 15 + 42 * relative / math.hypot(1 - relative**2, 0.36 * relative)


def _pull(heart: Heart) -> tuple[float, float, float]:
    """The beats per breath that coupling pulls towards, how far it can move a beat, and its lag."""
    if not heart.any_ratio:
        return heart.ratio.value, LOCKING_RANGE, 0.0
    region = nearest_region(heart.heart_rate_bpm / heart.breathing_rate_per_min)
    return region.ratio.value, region.reach, region.lag


def _beats(
    progress: FloatArray,
    breath: FloatArray,
    stage_at: IntArray,
    stages: Sequence[Stage],
    rng: np.random.Generator,
) -> tuple[FloatArray, BoolArray]:
    """Each beat depends on the breath at the one before, so this is a loop."""
    levels, phases, place = progress.tolist(), breath.tolist(), 0.0
    places, ectopic, level = [0.0], [False], levels[0]
    pulls = [_pull(stage.heart) for stage in stages]
    while True:
        at = int(place)
        heart = stages[stage_at[at]].heart
        phase = phases[at] + (place - at) * (phases[at + 1] - phases[at])
        beats_per_breath, reach, lag = pulls[stage_at[at]]
        lateness = math.sin(beats_per_breath * phase - math.tau * lag)
        push = heart.coupling * heart.breath_depth * reach * lateness
        level += max(
            0.3, 1 - push + rng.standard_normal() * heart.noise_ms * heart.heart_rate_bpm / 60_000
        )
        if (after := bisect_left(levels, level, at)) >= len(levels) - 1:
            return np.array(places) / _GRID_HZ, np.array(ectopic)
        previous, place = (
            place,
            after - (levels[after] - level) / (levels[after] - levels[after - 1]),
        )
        # A premature beat leaves the sinus node's own clock alone, so a full pause follows it.
        ectopic.append(rng.random() < heart.ectopic_share and not ectopic[-1])
        places.append(
            previous + (place - previous) * rng.uniform(0.55, 0.7) if ectopic[-1] else place
        )


def _details(stages: Sequence[Stage], seed: int) -> tuple[tuple[str, str], ...]:
    controls = {
        f.name: {str(getattr(stage.heart, f.name)) for stage in stages} for f in fields(Heart)
    }
    # Only the way of coupling that was used is named.
    if len(ways := {stage.heart.any_ratio for stage in stages}) == 1:
        del controls["ratio" if ways.pop() else "any_ratio"]
    return (
        ("seed", str(seed)),
        *(
            (name, values.pop() if len(values) == 1 else "varies")
            for name, values in controls.items()
        ),
    )
