"""How often the tests fire on noise, on uncoupled hearts and on coupled ones."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np

from benchmarks.common import print_table
from rhythm import (
    Heart,
    Ratio,
    Recording,
    Stage,
    pattern_test,
    predominance,
    simulate,
    synchronisation_test,
)
from rhythm.chance.comparison import SURROGATES
from rhythm.simulation.presets import locked

SERIES = 400
HEARTS = {
    "uncoupled, 4.0 beats a breath": Heart(),
    "uncoupled, deep sinus arrhythmia, unsteady breath": Heart(
        heart_rate_bpm=64, sinus_arrhythmia_ms=80, breathing_drift=0.12
    ),
    "uncoupled, deep sinus arrhythmia, 3.9 beats a breath": Heart(
        breathing_rate_per_min=15.4, sinus_arrhythmia_ms=60, breathing_drift=0.08
    ),
    "uncoupled, almost even breath": Heart(breathing_drift=0.01),
    "coupled at 4:1": Heart(coupling=1),
    "coupled at 7:2": replace(locked(Ratio(7, 2)), breathing_drift=0.04),
    "coupled at 3:1, no sinus arrhythmia": replace(locked(Ratio(3, 1)), sinus_arrhythmia_ms=0),
}


def on_noise(beats: int, seed: int, count: int = SURROGATES) -> tuple[bool, bool]:
    intervals = np.random.default_rng([beats, seed]).normal(900, 40, beats).round()
    recording = Recording.from_intervals(intervals)
    return predominance(recording).pcr is not None, bool(
        pattern_test(recording, count=count, seed=seed).beyond_chance
    )


def finds_four(noise_ms: float, seed: int) -> bool:
    heart = Heart(coupling=0.5, breathing_drift=0.08, noise_ms=noise_ms, slow_wave_ms=20)
    recording = simulate([Stage(300, heart)], seed=seed, sampling_rate_hz=128).recording
    return Ratio(4, 1) in pattern_test(recording, seed=seed).beyond_chance


def on_heart(heart: Heart, seed: int) -> tuple[bool, bool, bool]:
    recording = simulate([Stage(300, heart)], seed=seed).recording
    test = synchronisation_test(recording, seed=seed)
    estimated = synchronisation_test(recording, method="paper", count=19, seed=seed)
    return (
        test.coupled,
        test.coupled and test.ratio == heart.ratio,
        estimated.strength.beyond_chance,
    )


def main() -> None:
    with ProcessPoolExecutor() as pool:

        def shares(trial: object, case: object) -> list[str]:
            outcomes = list(pool.map(trial, [case] * SERIES, range(SERIES), chunksize=10))
            return [f"{share:.1%}" for share in np.atleast_1d(np.mean(outcomes, axis=0))]

        print_table(
            ("Noise, beats", "The paper's thresholds fire", "Beyond chance"),
            ((n, *shares(on_noise, n)) for n in (60, 300, 3600)),
        )
        print_table(
            ("Five minutes of 4:1, noise (ms)", "4:1 found"),
            ((ms, *shares(finds_four, ms)) for ms in (8, 15, 25)),
        )
        print_table(
            (
                "Five minutes",
                "Called locked",
                "At the model's ratio",
                "Estimated phase beats shuffles",
            ),
            ((name, *shares(on_heart, heart)) for name, heart in HEARTS.items()),
        )


if __name__ == "__main__":
    main()
