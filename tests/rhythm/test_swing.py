from dataclasses import replace

import numpy as np
import pytest

from benchmarks.people import marsh, rests
from benchmarks.swing import filmed, ignored_pacer, tapped
from rhythm import Recording, swing, swing_test
from rhythm.errors import NotEnoughDataError
from rhythm.sway.average import average_breath
from rhythm.sway.overlay import MOST_BREATHS, overlay
from rhythm.sway.places import placed_beats
from tests.support import masked, real, swayed_heart


def seen_of(swing_bpm, breath_s, pulse_bpm=60):
    """A beat gives the mean pulse over its interval, which shrinks a sine by sinc."""
    return swing_bpm * np.sinc(60 / pulse_bpm / breath_s)


@pytest.mark.parametrize("seed", range(6))
def test_the_size_and_the_peak_are_those_of_the_pulse_that_fired_the_beats(seed):
    rng = np.random.default_rng(seed)
    size, breath_s, peak = rng.uniform(2, 15), rng.uniform(4.2, 11), rng.uniform(0.05, 0.95)
    found = swing(swayed_heart(size, breath_s, peak))
    assert found.beats_per_min == pytest.approx(seen_of(size, breath_s), rel=0.03)
    assert found.peak_share == pytest.approx(peak, abs=0.03)
    assert (found.share_in, found.breath_s) == pytest.approx((0.5, breath_s), rel=0.03)
    assert found.breaths == pytest.approx(180 / breath_s, abs=1.5)


def test_a_drifting_pulse_and_masked_beats_change_nothing():
    plain = swayed_heart(8, 5.3)
    drifting = swayed_heart(8, 5.3, drift_bpm=12)
    bad = np.arange(len(drifting)) % 9 == 4
    damaged = masked(replace(drifting, intervals_ms=np.where(bad, 300, drifting.intervals_ms)), bad)
    assert swing(damaged).beats_per_min == pytest.approx(swing(plain).beats_per_min, rel=0.04)


def test_noise_has_a_far_smaller_swing_than_its_range_and_does_not_beat_chance():
    belt = swayed_heart(0, 4.4).signals
    noises = [np.random.default_rng(seed).normal(1000, 50, 175) for seed in range(40)]
    hearts = [Recording.from_intervals(noise, signals=belt) for noise in noises]
    # Each of four weights has a deviation of 3 * sqrt(2 / 175) = 0.32 beats a minute.
    assert np.mean([swing(heart).beats_per_min for heart in hearts]) < 2
    assert sum(swing_test(heart).beyond_chance for heart in hearts) <= 2


def test_beats_that_keep_their_places_do_not_blow_the_curve_up():
    assert swing(swayed_heart(8, 4.0)).beats_per_min == pytest.approx(seen_of(8, 4), rel=0.05)


def test_without_a_known_breath_or_with_too_few_it_says_what_it_needs():
    heart = swayed_heart(8, 5)
    with pytest.raises(NotEnoughDataError, match="recorded, tapped or paced"):
        swing(replace(heart, signals={}))
    with pytest.raises(NotEnoughDataError, match="3 breaths and 15 beats"):
        swing(heart.select(20, 33))


def test_every_breath_lies_on_the_mean_of_a_heart_without_noise():
    drawn = overlay(placed_beats(swayed_heart(10, 7.3)))
    assert drawn.is_complete and len(drawn.breaths_bpm) in (25, 26)
    assert np.nanmax(np.abs(drawn.breaths_bpm[2:-2] - drawn.mean_bpm)) < 0.6
    many = overlay(placed_beats(swayed_heart(10, 4.3, seconds=900)))
    assert not many.is_complete and len(many.breaths_bpm) == MOST_BREATHS


def test_the_average_breath_strikes_while_the_pulse_rises():
    # The pulse rises through the first half, so the intervals that end at 2/6 to 4/6 are shorter.
    loop = average_breath(swing(swayed_heart(10, 6.2, peak=0.58)))
    assert loop.strokes.tolist() == [False, False, True, True, True, False]
    assert loop.loop_s == pytest.approx(6, abs=0.02)
    pulse_bpm = 60 / (np.diff(loop.places, append=1) * loop.loop_s)
    assert np.ptp(pulse_bpm) == pytest.approx(10, rel=0.15)


def test_real_rests_by_camera_and_taps_are_found_in_80_percent():
    real("breathing/marsh-*")
    rng = np.random.default_rng(0)
    hearts = [
        tapped(filmed(rest, rng), person, rng) for person in marsh() for rest in rests(person)
    ]
    assert np.mean([swing_test(heart).beyond_chance for heart in hearts]) >= 0.8


def test_a_neighbours_breath_and_an_ignored_pacer_pass_in_at_most_5_percent():
    real("breathing/marsh-*")
    rng, first = np.random.default_rng(0), [rests(person)[0] for person in marsh()]
    beside = [
        replace(filmed(own, rng), signals=other.signals)
        for own in first
        for other in first
        if other is not own
    ]
    for hearts in (beside, map(ignored_pacer, range(210))):
        assert np.mean([swing_test(heart).beyond_chance for heart in hearts]) <= 0.05
