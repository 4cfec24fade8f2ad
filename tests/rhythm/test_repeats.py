import numpy as np
import pytest

from benchmarks.chance import SERIES, finds_four, on_noise
from rhythm import (
    Heart,
    Ratio,
    Recording,
    Stage,
    pattern_test,
    simulate,
    surrogate,
)


@pytest.mark.parametrize("beats", [60, 300, 3600])
def test_noise_is_beyond_chance_in_at_most_7_percent(beats):
    assert np.mean([on_noise(beats, seed, count=39)[1] for seed in range(SERIES)]) <= 0.07


def test_five_noisy_minutes_of_4_to_1_are_found_in_90_percent():
    assert np.mean([finds_four(15, seed) for seed in range(100)]) >= 0.9


def test_a_linear_oscillation_beats_shuffles_but_not_iaaft():
    recording = surrogate(
        simulate([Stage(300, Heart(breathing_drift=0.1))]).recording, kind="iaaft", seed=7
    )
    assert pattern_test(recording).beyond_chance
    assert not pattern_test(recording, kind="iaaft").beyond_chance


@pytest.mark.parametrize("count", [5, 39])
def test_surrogate_hours_are_a_mean_for_one_surrogate(count):
    # Only alternation has the spectrum of alternation, so every surrogate has its one hour of 2:1.
    found = pattern_test(Recording.from_intervals([900, 1000] * 50), kind="iaaft", count=count)
    assert found.surrogate_hours[Ratio(2, 1)] == 1
