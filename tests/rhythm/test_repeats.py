from dataclasses import replace

import numpy as np
import pytest

from benchmarks.chance import SERIES, finds_four, on_noise
from benchmarks.people import marsh, rests
from benchmarks.rhythms import fibrillation, recurring_early_beats, whole_beats_a_breath
from benchmarks.slow_hearts import (
    SLOW_HEARTS,
    beside_a_belt,
    breathless_sleeper,
    broad_wave,
    slow_breather,
)
from rhythm import (
    Heart,
    Ratio,
    Recording,
    Stage,
    pattern_test,
    simulate,
    surrogate,
)
from rhythm.chance.patterns import Disturbance
from rhythm.chance.slow_wave import slow_wave_surrogates
from rhythm.cleaning import clean
from rhythm.patterns.playing import playing
from rhythm.patterns.repeats import ratios_up_to, repeats
from rhythm.patterns.symbols import symbols
from tests.support import ragged, real, sine_heart


def share_named(hearts):
    return np.mean([bool(pattern_test(heart, count=39).beyond_chance) for heart in hearts])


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


def test_a_pure_word_repeats_at_every_beat_after_its_first_window():
    # Of 100 intervals 99 have a symbol, which make 93 windows of seven. None has the three
    # like symbols in a row of 6:1.
    found = dict(zip(ratios_up_to(8), repeats(symbols(sine_heart(3.5, 100)), 8), strict=True))
    assert (found[Ratio(7, 2)], found[Ratio(6, 1)]) == (92, 0)


@pytest.mark.parametrize("model", SLOW_HEARTS)
def test_a_slow_wave_beats_its_shuffles_but_is_named_in_at_most_10_percent(model):
    hearts = [SLOW_HEARTS[model](300, seed, (50, 60)[seed % 2]) for seed in range(40)]
    tests = [pattern_test(heart, count=39) for heart in hearts]
    assert np.mean([bool(test.slow_wave_explains) for test in tests]) >= 0.5
    assert np.mean([bool(test.beyond_chance) for test in tests]) <= 0.1


@pytest.mark.parametrize(("seconds", "count"), [(120, 40), (3600, 10)])
def test_nor_is_it_named_in_two_minutes_or_an_hour(seconds, count):
    assert share_named(broad_wave(seconds, seed, 70) for seed in range(count)) <= 0.1


def test_nor_are_the_slow_waves_of_real_sleepers():
    real("nights/sleeper*")
    assert share_named(breathless_sleeper(300, seed) for seed in range(40)) <= 0.1


def test_at_least_40_percent_of_held_out_real_rests_are_named_from_their_beats_alone():
    real("breathing/marsh-*")
    bare = [replace(rest, signals={}) for person in marsh()[1::2] for rest in rests(person)]
    assert np.mean([bool(pattern_test(rest).beyond_chance) for rest in bare]) >= 0.4


def test_slow_breathing_is_named_only_with_the_belt_that_shows_it():
    for seed in range(4):
        heart = slow_breather(300, seed)
        assert pattern_test(heart, count=39).beyond_chance == [Ratio(7 + seed % 2, 1)]
        assert not pattern_test(replace(heart, signals={}), count=39).beyond_chance


def test_a_slow_belt_that_does_not_sway_the_pulse_lends_the_wave_no_name():
    hearts = [broad_wave(300, seed, 50) for seed in range(20)]
    belted = [beside_a_belt(heart, seed) for seed, heart in enumerate(hearts)]
    assert share_named(belted) <= share_named(hearts) + 0.05


@pytest.mark.parametrize("mean_ms", [1000, 250], ids=["person", "rabbit"])
def test_the_surrogates_keep_a_slow_wave_and_lose_the_breath(mean_ms):
    turns = 2 * np.pi * np.arange(600)
    slow, breath = 12 * np.sin(turns / 12), 9 * np.sin(turns / 4)
    twins = slow_wave_surrogates(Recording.from_intervals(mean_ms + slow + breath), 9, 0)
    kept = (twins - mean_ms) @ np.c_[slow / (slow @ slow), breath / (breath @ breath)]
    np.testing.assert_allclose(kept, [[1, 0]] * 9, atol=0.03)


@pytest.mark.parametrize("count", [12, 127, 385, 1000])
def test_the_surrogates_are_whole_and_seeded_despite_masks_and_gaps(count):
    heart = ragged(count, count)
    twins = slow_wave_surrogates(heart, 3, 1)
    assert twins.shape == (3, count) and np.isfinite(twins).all()
    np.testing.assert_array_equal(twins, slow_wave_surrogates(heart, 3, 1))


def test_every_named_ratio_plays_somewhere():
    for seed in range(60):
        steps = np.convolve(np.random.default_rng(seed).normal(0, 12, 120), [1, 0.8, 0.5], "same")
        heart = Recording.from_intervals(np.round(850 + steps))
        ratios = pattern_test(heart, count=19).frequent
        found = playing(heart, only=ratios)
        assert {found.pattern(i).ratio for i in range(len(found.starts))} == set(ratios)


@pytest.mark.parametrize("every", [2, 3, 4, 5])
@pytest.mark.parametrize("prepared", [clean, lambda heart: heart], ids=["cleaned", "raw"])
def test_recurring_early_beats_get_no_ratio(every, prepared):
    found = pattern_test(prepared(recurring_early_beats(0, every, repaid=1)), count=19)
    assert (found.disturbance, found.beyond_chance) == (Disturbance.EARLY_BEATS, [])


def test_fibrillation_gets_no_ratio():
    found = pattern_test(fibrillation(0), count=19)
    assert (found.disturbance, found.beyond_chance) == (Disturbance.IRREGULAR, [])


def test_a_breath_of_just_three_beats_keeps_its_ratio():
    assert Ratio(3, 1) in pattern_test(clean(whole_beats_a_breath(1)), count=19).beyond_chance
