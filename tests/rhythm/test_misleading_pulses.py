"""What looks like breathing in a pulse and is not, beside the slow breathing that must stay."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import disturbed
from benchmarks.claims.lookalikes import jittery, slow_wave
from benchmarks.people import intensive_care, marsh
from rhythm import Recording, breaths, read, simulate_preset
from rhythm.breathing.slow_breaths import may_be_slow_wave
from rhythm.recording import Mask
from tests.support import heart_following, real


def waves(seconds=300, noise_ms=2, **swings_ms):
    """A heart at 800 ms with waves such as `at_4=50`: 4 a minute, 50 ms from trough to crest."""
    heights = {int(name[3:]) / 60: swing / 2 for name, swing in swings_ms.items()}
    heart = heart_following(
        lambda t: 800 + sum(ms * np.sin(2 * np.pi * hz * t) for hz, ms in heights.items()), seconds
    )
    noise = np.random.default_rng(0).normal(0, noise_ms, len(heart))
    return Recording.from_intervals(heart.intervals_ms + noise)


def estimate(heart):
    return breaths(heart, method="adaptive")


@pytest.mark.parametrize("rate", [4, 6])
def test_a_slow_wave_is_breathing_only_from_7_per_cent_of_the_interval(rate):
    assert estimate(waves(**{f"at_{rate}": 48})).too_weak
    assert estimate(waves(**{f"at_{rate}": 66})).rate_per_min == pytest.approx(rate, rel=0.02)


def test_ordinary_breathing_needs_no_such_size():
    assert estimate(waves(at_12=12)).rate_per_min == pytest.approx(12, rel=0.02)


@pytest.mark.parametrize("slow_ms", [30, 70])
def test_breathing_at_19_is_followed_beside_a_larger_wave_of_4_a_minute(slow_ms):
    assert estimate(waves(at_4=slow_ms, at_19=14)).rate_per_min == pytest.approx(19, rel=0.02)


def test_the_harmonics_of_a_deep_slow_breath_are_not_counted():
    heart = waves(at_4=200, at_8=60, at_12=25, at_16=14, at_20=8)
    assert estimate(heart).rate_per_min == pytest.approx(4, rel=0.02)


def test_badly_timed_beats_are_not_quick_breaths():
    assert sum(estimate(jittery(seed)).too_weak for seed in range(20)) >= 19


@pytest.mark.parametrize(
    ("reason", "every", "counted"),
    [(Mask.ECTOPIC, 12, False), (Mask.ECTOPIC, 60, True), (Mask.SOURCE, 12, True)],
)
def test_a_faint_wave_is_not_trusted_among_many_premature_beats(reason, every, counted):
    heart = waves(at_19=24, noise_ms=4)
    mask = np.where(np.arange(len(heart)) % every < 2, reason, Mask.NONE)
    assert estimate(replace(heart, mask=mask)).too_weak != counted


def test_only_a_slow_estimate_of_middling_size_may_be_the_blood_pressures_wave():
    assert may_be_slow_wave(estimate(waves(at_6=100)))
    for heart in (waves(at_6=160), waves(at_12=100), waves(at_6=20)):
        assert not may_be_slow_wave(estimate(heart))
    recorded = breaths(simulate_preset("chanting").recording.select(200, 600))
    assert not may_be_slow_wave(replace(recorded, curve=estimate(waves(at_6=100)).curve))


def test_a_slow_wave_that_the_papers_rule_splits_into_breaths_is_doubted_too():
    assert may_be_slow_wave(breaths(waves(at_6=80, at_12=30), method="paper"))
    assert not may_be_slow_wave(breaths(waves(at_6=40, at_15=40), method="paper"))
    found = [breaths(slow_wave(seed), method="paper") for seed in range(40)]
    assert sum(not each.too_weak and not may_be_slow_wave(each) for each in found) <= 2


def test_a_meditator_breathes_3_9_times_a_minute():
    found = estimate(read(real("meditation/Y1.med")[0]))
    assert found.rate_per_min == pytest.approx(3.9, abs=0.1)
    assert found.clear_share > 0.8


@pytest.mark.parametrize("disturb", [disturbed.with_slow_wave, disturbed.with_early_beats])
def test_disturbed_patients_are_seldom_counted_far_off_without_a_caution(disturb):
    real("bidmc/*.npz")
    _, trusted = disturbed.errors(intensive_care(), disturb, repeats=2)
    assert np.mean(trusted > 3) < 0.03


def test_real_slow_breathing_is_still_counted():
    real("breathing/marsh-*")
    counted = []
    for person in marsh():
        found, marks_s = estimate(person.beats_only), person.marks_s
        slow_s = (marks_s[1:] + marks_s[:-1])[np.diff(marks_s) > 6.5] / 2
        counted += [((found.starts_s <= s) & (s < found.ends_s)).any() for s in slow_s]
    assert len(counted) > 200
    assert np.mean(counted) > 0.85
