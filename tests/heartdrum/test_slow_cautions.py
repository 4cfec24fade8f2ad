"""The cautions of the standard figures and the slow waves: each where it fits, and only there."""

from dataclasses import replace

import numpy as np
import pytest

from heartdrum.methods import correlogram, event_scan, hrv, slow_band, transinformation
from heartdrum.methods.options import Options
from rhythm import HeartdrumError, Recording, simulate_preset
from tests.support import intervals, sine_heart


def says(method, heart, words):
    return any(words in caution for caution in method.cautions(heart, Options()))


def test_five_clean_minutes_need_no_caution():
    heart = Recording.from_intervals(intervals(350))
    for method in (hrv, correlogram, transinformation):
        assert method.cautions(heart, Options()) == []


def test_hrv_blames_holes_for_a_missing_band_only_where_there_are_some():
    short = Recording.from_intervals(intervals(200))
    broken = Recording.from_intervals(intervals(400), valid=np.abs(np.arange(400) - 200) > 5)
    assert says(hrv, short.select(0, 40), "1 min for HF.")
    assert says(hrv, short, "it takes 5 min for VLF.")
    assert says(hrv, broken, "5 min for VLF, with no hole over 5 s and at most 25% missing.")


@pytest.mark.parametrize(("seconds", "warned"), [(360, False), (390, True)])
def test_hrv_says_when_its_windows_leave_out_a_fifth(seconds, warned):
    # Up to 450 s there is one window, of 300 s.
    assert says(hrv, sine_heart(4.3, seconds), "windows cover 5 min") == warned


@pytest.mark.parametrize(("every", "warned"), [(50, False), (33, True)])
def test_hrv_says_when_lines_bridge_over_a_twentieth(every, warned):
    heart = Recording.from_intervals(intervals(350), valid=np.arange(350) % every != 9)
    assert says(hrv, heart, f"Straight lines bridge {2 / every:.0%}") == warned


@pytest.mark.parametrize(("pulse", "warned"), [(180, False), (200, True)])
def test_hrv_says_that_its_bands_are_for_people(pulse, warned):
    assert says(hrv, sine_heart(4.3, 1000, 60_000 / pulse), "those for people") == warned


@pytest.mark.parametrize(("seconds", "warned"), [(1790, False), (1810, True)])
def test_the_correlogram_warns_of_drift_beyond_half_an_hour(seconds, warned):
    assert says(correlogram, sine_heart(4.3, seconds), "the pulse drifts") == warned


def test_a_long_wave_with_no_breathing_wave_beside_it_may_be_the_breathing():
    slow, quick = sine_heart(15), sine_heart(4)
    both = Recording.from_intervals((slow.intervals_ms + quick.intervals_ms) / 2)
    noise = simulate_preset("noise").recording
    warned = [says(correlogram, h, "may be the breathing") for h in (slow, quick, both, noise)]
    assert warned == [True, False, False, False]


@pytest.mark.parametrize(("seconds", "warned"), [(1190, False), (1210, True)])
def test_transinformation_says_that_it_stops_after_twenty_minutes(seconds, warned):
    assert says(transinformation, sine_heart(4.3, seconds), "first 20 min") == warned


def with_belt_dead(start_s, end_s):
    heart = simulate_preset("relaxation").recording
    belt = heart.breathing
    values = np.where((belt.times_s >= start_s) & (belt.times_s <= end_s), 0, belt.values)
    return replace(heart, signals={**heart.signals, "Breathing": replace(belt, values=values)})


def test_a_dead_belt_leaves_the_band_with_no_time_in_step():
    given = with_belt_dead(0, np.inf), Options()
    assert slow_band.numbers(*given)["present_s"] > 0
    assert slow_band.numbers(*given)["locked_s"] is None
    assert "breath" not in slow_band.sentence(*given) + slow_band.plain(*given)
    for method in (event_scan, transinformation):
        with pytest.raises(HeartdrumError, match="shows no breathing"):
            method.numbers(*given)


def test_a_dead_stretch_of_the_belt_is_left_out_of_the_slow_waves():
    given = with_belt_dead(400, 500), Options()
    shared = transinformation.result(*given)
    assert np.isnan(shared.bits[np.abs(shared.times_s - 450) < 40]).all()
    whole = slow_band.locking(simulate_preset("relaxation").recording, Options()).total.observed
    assert 0 < slow_band.locking(*given).total.observed < whole - 90
