"""A whole experiment by the model heart, for examples, rehearsals and tests."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from heartdrum.experiment.protocol import FASTER, REST, SLOWER, STEPS, Step
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.recording import Guess, Recording, Signal
from rhythm.simulation.model import Heart, Stage, simulate

# People differ by these factors, each a median and the deviation of its logarithm.
_PULSE_BPM, _FREE_PER_MIN = (72.0, 0.12), (15.0, 0.15)
_FASTER_SWING_BPM, _GROWTH = (8.0, 0.4), (1.8, 0.2)
_FREE_DRIFT = 0.15
_JOINING_S = 5.0  # the end of the rest, in which the breath falls in with the pacer's start


def simulated_experiment(
    seed: int = 0,
    *,
    swings_bpm: tuple[float, float] | None = None,
    follows_pacer: bool = True,
    guess: Guess | None = None,
) -> Recording:
    """The steps as planned, from 0 s on, by a person whom `seed` draws.

    `swings_bpm` are those put in at the faster and at the slower pace. Beats sample the pulse, so
    the first is measured about 5% smaller. Whoever does not follow the pacer breathes as at rest.
    """
    rng = np.random.default_rng(seed)
    pulse_bpm, free_per_min, faster_bpm, growth = (
        float(median * np.exp(spread * np.clip(rng.standard_normal(), -2, 2)))
        for median, spread in (_PULSE_BPM, _FREE_PER_MIN, _FASTER_SWING_BPM, _GROWTH)
    )
    faster_bpm, slower_bpm = swings_bpm or (faster_bpm, faster_bpm * growth)

    def heart(rate_per_min: float | None, swing_bpm: float) -> Heart:
        return Heart(
            heart_rate_bpm=pulse_bpm,
            breathing_rate_per_min=rate_per_min or free_per_min,
            breathing_drift=0 if rate_per_min else _FREE_DRIFT,
            sinus_arrhythmia_ms=swing_bpm / 2 * 60_000 / pulse_bpm**2,
        )

    resting = heart(None, faster_bpm)
    if follows_pacer:
        # The slow breath takes the place of the blood pressure's wave, whose pace it has.
        slower = replace(heart(SLOWER.paced_per_min, slower_bpm), slow_wave_ms=0)
        paced = [
            Stage(FASTER.seconds, heart(FASTER.paced_per_min, faster_bpm)),
            Stage(SLOWER.seconds, slower),
        ]
        stages = _rest_that_ends_breathed_out(resting, paced, seed) + paced
    else:
        stages = [Stage(step.seconds, resting) for step in STEPS]
    recording = simulate(stages, seed=seed, name="The three minutes").recording
    origin = replace(recording.origin, guess=guess)
    return as_experiment(replace(recording, origin=origin))


def as_experiment(recording: Recording, steps: Sequence[Step] = STEPS) -> Recording:
    """These beats with the steps laid over them from 0 s on, and the pacer as their breathing."""
    starts_s = np.cumsum([0, *(step.seconds for step in steps)]).tolist()
    events = tuple(step.event(start_s) for step, start_s in zip(steps, starts_s, strict=False))
    return replace(recording, events=events, signals=_pacer(steps, starts_s))


def _pacer(steps: Sequence[Step], starts_s: Sequence[float]) -> dict[str, Signal]:
    breaths_in_s = [
        (start_s + at_s, start_s + at_s + 30 / step.paced_per_min)
        for step, start_s in zip(steps, starts_s, strict=False)
        if step.paced_per_min
        for at_s in np.arange(0, step.seconds, 60 / step.paced_per_min)
    ]
    return breathing_by_hand(np.reshape(breaths_in_s, (-1, 2)), "paced")


def _rest_that_ends_breathed_out(resting: Heart, paced: list[Stage], seed: int) -> list[Stage]:
    """The model's breath starts anywhere, so a first run tells how far the last one must hurry."""
    free = Stage(REST.seconds - _JOINING_S, resting)
    steady = paced[0].heart
    trial = simulate([free, Stage(_JOINING_S, steady), *paced], seed=seed)
    phase = np.interp(REST.seconds, trial.recording.end_times_s, trial.breathing_phase)
    behind = float(-phase / (2 * np.pi) % 1 - 0.5)  # breaths; the phase is 0 with full lungs
    rate_per_min = steady.breathing_rate_per_min + behind * 60 / _JOINING_S
    return [free, Stage(_JOINING_S, replace(steady, breathing_rate_per_min=rate_per_min))]
