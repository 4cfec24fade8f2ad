from dataclasses import replace

import numpy as np
import pytest

from rhythm import Heart, Stage, simulate

STILL = Heart(breathing_drift=0, sinus_arrhythmia_ms=0, slow_wave_ms=0, wander_ms=0, noise_ms=0)


def run(seconds=600, **controls):
    return simulate([Stage(seconds, replace(STILL, **controls))])


def test_the_heart_speeds_up_at_the_top_of_a_breath_by_the_stated_amplitude():
    found = run(sinus_arrhythmia_ms=20, breathing_rate_per_min=4.3)
    # An interval is the mean over its own second, so it follows the breath at its middle.
    middles = (found.breathing_phase[1:] + found.breathing_phase[:-1]) / 2
    assert found.recording.intervals_ms[1:] == pytest.approx(1000 - 20 * np.cos(middles), abs=2)


def test_noise_is_the_standard_deviation_of_the_intervals():
    # Three standard errors of a deviation from 4,500 values are 3 / sqrt(9000), or 3%.
    found = run(3600, noise_ms=20, heart_rate_bpm=75).recording.intervals_ms
    assert found.std() == pytest.approx(20, rel=0.03)


@pytest.mark.parametrize(
    ("needed_ms", "locks"), [(910, False), (930, True), (1070, True), (1090, False)]
)
def test_full_coupling_holds_a_heart_within_8_percent_of_its_own_rate(needed_ms, locks):
    found = run(coupling=1, breathing_rate_per_min=60_000 / (4 * needed_ms)).recording
    assert (abs(found.intervals_ms[100:].mean() - needed_ms) < 1) == locks


@pytest.mark.parametrize(
    ("rate", "pace"), [(12.3, 5), (13.5, 4.5), (15.5, 4), (17, 3.5), (19.4, 3)]
)
def test_one_coupling_locks_at_whichever_ratio_is_nearest(rate, pace):
    found = run(any_ratio=True, coupling=0.7, breathing_rate_per_min=rate).recording
    assert found.intervals_ms[100:].mean() == pytest.approx(60_000 / rate / pace, abs=0.1)


def test_between_two_regions_it_slips_as_adlers_equation_says():
    # The heart's own pace is 6% short of 4:1, and the pull makes up 4% at most.
    found = run(3600, any_ratio=True, coupling=0.5, breathing_rate_per_min=15 * 1.06)
    detuning = 0.06
    slips_per_beat = 4 * np.diff(found.breathing_phase).mean() / (2 * np.pi) - 1
    assert slips_per_beat == pytest.approx(
        np.sqrt(detuning**2 - (0.04 * (1 + detuning)) ** 2), rel=0.03
    )


@pytest.mark.parametrize(("rate", "beats"), [(20, 3), (120 / 7, 7), (15, 4), (12, 5)])
def test_a_heart_in_the_middle_of_a_region_repeats_its_strokes_in_spite_of_noise(rate, beats):
    found = run(
        any_ratio=True,
        coupling=0.7,
        breathing_rate_per_min=rate,
        sinus_arrhythmia_ms=40,
        noise_ms=1,
    )
    strokes = np.diff(found.recording.intervals_ms[100:]) < 0
    assert (strokes[beats:] == strokes[:-beats]).all()


@pytest.mark.parametrize("any_ratio", [False, True])
def test_the_details_name_only_the_way_of_coupling_that_was_used(any_ratio):
    details = dict(run(10, any_ratio=any_ratio).recording.origin.details)
    assert ("any_ratio" in details, "ratio" in details) == (any_ratio, not any_ratio)
