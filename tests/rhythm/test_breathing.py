from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from benchmarks.breathing import minute_errors, ours
from benchmarks.people import intensive_care, marsh
from rhythm import (
    Heart,
    HeartdrumError,
    Recording,
    Signal,
    Stage,
    breaths,
    prq_test,
    read,
    simulate,
    simulate_preset,
    surrogate,
)
from rhythm.breathing import paper
from tests.rhythm.waves import series, sine
from tests.support import heart_following, intervals, real, sine_heart


@pytest.mark.parametrize("method", ["paper", "adaptive"])
@pytest.mark.parametrize("beats_per_breath", [3, 4, 5.5])
def test_prq_of_a_sine_is_its_beats_per_cycle(method, beats_per_breath):
    found = breaths(sine_heart(beats_per_breath, 400), method=method)
    assert found.mean_prq == pytest.approx(beats_per_breath, rel=0.01)
    assert not found.too_weak


@pytest.mark.parametrize(("pulse", "rate"), [(65, 3.5), (65, 6), (70, 15), (110, 38), (270, 60)])
def test_adaptive_method_covers_slow_fast_and_animal_breathing(pulse, rate):
    size = 60 / pulse
    heart = Heart(
        heart_rate_bpm=pulse,
        breathing_rate_per_min=rate,
        sinus_arrhythmia_ms=40 * size,
        slow_wave_ms=5 * size,
        noise_ms=4 * size,
        wander_ms=2,
    )
    found = breaths(simulate([Stage(400, heart)]).recording, method="adaptive")
    assert found.rate_per_min == pytest.approx(rate, rel=0.05)


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_no_breath_spans_a_gap_or_a_masked_beat(method):
    rr = intervals(300)
    ends = np.cumsum(rr) / 1000 + 20 * (np.arange(300) >= 100)
    found = breaths(
        Recording.from_intervals(rr, end_times_s=ends, valid=np.arange(300) != 200), method=method
    )
    assert len(found) > 50
    for opens, closes in ((ends[99], ends[100]), (ends[199], ends[200])):
        assert not ((found.starts_s < closes) & (found.ends_s > opens)).any()


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_noise_and_a_constant_pulse_are_too_weak(method):
    noise = np.random.default_rng(0).normal(900, 30, 600)
    assert breaths(Recording.from_intervals(noise), method=method).too_weak
    assert breaths(Recording.from_intervals([900] * 600), method=method).mean_prq is None


def test_recorded_breathing_is_preferred_and_its_absence_explained():
    recording = simulate([Stage(300, Heart(sinus_arrhythmia_ms=0))]).recording
    assert not breaths(recording).estimated
    assert breaths(recording).rate_per_min == pytest.approx(15, rel=0.03)
    with pytest.raises(HeartdrumError, match="No breathing was recorded"):
        breaths(sine_heart(4), method="recorded")


def red_noise(memory, beats, seed):
    noise = lfilter([1], [1, -memory], np.random.default_rng(seed).normal(size=beats))
    return Recording.from_intervals(900 + 40 * (noise - noise.mean()) / noise.std())


def heart_of(wave_ms, seconds):
    noise = iter(np.random.default_rng(0).normal(0, 4, 100_000))
    ends_s = [0.0]
    while ends_s[-1] < seconds:
        ends_s.append(ends_s[-1] + (800 + wave_ms(ends_s[-1]) + next(noise)) / 1000)
    return Recording.from_intervals(np.diff(ends_s) * 1000)


@pytest.mark.parametrize("method", ["paper", "adaptive"])
@pytest.mark.parametrize("memory", [0, 0.7, 0.9, 0.99])
def test_red_noise_is_too_weak_but_the_papers_rule_still_gives_its_mean_prq(method, memory):
    found = [breaths(red_noise(memory, 333, seed), method=method) for seed in range(20)]
    assert sum(each.too_weak for each in found) >= 18
    for each in [*found, hours := breaths(red_noise(memory, 9000, 0), method=method)]:
        assert (each.mean_prq is None) == (each.too_weak and method == "adaptive")
    assert hours.too_weak


def test_cycles_of_red_noise_are_not_called_steadier_even_if_they_beat_the_shuffles():
    test = prq_test(red_noise(0.9, 333, 0), count=19)
    assert test.too_weak
    assert not replace(test, steadiness=replace(test.steadiness, p=0.01)).steadier
    assert prq_test(sine_heart(4.3), count=19).steadier


def test_minutes_without_a_breathing_wave_have_no_breaths():
    heart = heart_of(lambda t: 30 * np.sin(2 * np.pi * t / 4) * (not 120 <= t < 240), 360)
    found = breaths(heart, method="adaptive")
    assert not ((found.ends_s > 120) & (found.starts_s < 240)).any()
    assert found.clear_share == pytest.approx(4 / 6, abs=0.01)
    assert found.rate_per_min == pytest.approx(15, rel=0.02)


@pytest.mark.parametrize(("minutes", "share"), [(2, 0), (6, 6 / 20)])
def test_a_long_selection_that_is_mostly_unclear_keeps_only_long_runs(minutes, share):
    heart = heart_of(lambda t: 30 * np.sin(2 * np.pi * t / 4) * (t < 60 * minutes), 1200)
    found = breaths(heart, method="adaptive")
    # The filters ring on into the minute after the wave, which may then join the run.
    assert share - 0.01 < found.clear_share < share + 1 / 20
    assert found.too_weak == (share == 0)


def test_a_faster_ridge_is_preferred_to_a_larger_slow_wave():
    heart = heart_of(lambda t: 14 * np.sin(2 * np.pi * t / 10) + 7 * np.sin(2 * np.pi * t / 3), 300)
    assert breaths(heart, method="adaptive").rate_per_min == pytest.approx(20, rel=0.03)


def test_breathing_below_the_papers_band_is_too_weak_for_its_rule():
    heart = heart_of(lambda t: 80 * np.sin(2 * np.pi * t / 16), 300)
    assert breaths(heart, method="adaptive").rate_per_min == pytest.approx(60 / 16, rel=0.03)
    assert breaths(heart, method="paper").too_weak


def test_a_rabbits_slow_wave_is_not_its_breathing():
    assert breaths(simulate_preset("rabbit").recording, method="adaptive").too_weak


def test_no_breath_is_counted_in_the_dog_once_its_vagi_are_cut():
    found = breaths(simulate_preset("dog").recording, method="adaptive")
    assert 110 < found.ends_s[-1] <= 120


def test_shuffled_hearts_are_too_weak():
    twins = [surrogate(read(path)) for path in real("breathing/marsh-*-beats.csv")]
    assert sum(breaths(twin, method="adaptive").too_weak for twin in twins) >= 14


@pytest.mark.parametrize(
    ("pattern", "people", "error", "share"),
    [("breathing/marsh-*", marsh, 0.9, 0.85), ("bidmc/*.npz", intensive_care, 1.3, 0.35)],
    ids=["MARSH", "BIDMC"],
)
def test_counted_minutes_agree_with_the_breath_marks(pattern, people, error, share):
    real(pattern)
    errors = np.concatenate(
        [minute_errors(ours(person.recording, "adaptive"), person.marks_s) for person in people()]
    )
    assert np.isfinite(errors).mean() >= share
    assert np.nanmean(errors) <= error


def rates_hz(pattern):
    found = [breaths(read(path), method="adaptive") for path in real(pattern)]
    return [1 / np.median(each.ends_s - each.starts_s) for each in found if len(each)]


def test_the_paced_meditation_group_breathes_at_a_quarter_hertz():
    assert len(rates := rates_hz("meditation/M*")) >= 12
    assert np.median(rates) == pytest.approx(0.25, abs=0.01)


def test_slow_breathing_is_found_in_every_yoga_meditation():
    assert len(rates := rates_hz("meditation/Y*.med")) == 4
    assert max(rates) < 0.12


def cycles_of(extrema, monkeypatch):
    """Start times that the paper's rule accepts in a filtered curve with an extremum each 2 s."""
    monkeypatch.setattr(paper, "band_pass", lambda curve, *band: curve.values)
    return paper.paper_cycles(series(extrema, 0.5))[1].tolist()


def test_papers_peak_exceeds_0_2_of_the_75th_percentile_of_its_minute(monkeypatch):
    # The 75th percentile of 15 lies midway between the 11th and 12th, 8 and 12: the bar is 2.
    maxima = np.array([5, 5, 2.01, 5, 20, 5, 1.99, 5, 8, 12, 5, 20, 5, 20, 5])
    extrema = np.insert(np.r_[maxima, 10 * maxima], np.arange(31), -1)
    # The low maxima, at 26 and 86 s, neither end a breath nor start one.
    assert cycles_of(extrema, monkeypatch) == [
        start for start in range(2, 118, 4) if start not in (22, 26, 82, 86)
    ]


def test_papers_breath_dips_below_zero_before_between_and_after_its_maxima(monkeypatch):
    # Maxima lie at 2, 6, ... 26 s. The curve stays above zero between those at 14 and 18 s.
    extrema = [-1, 9, -0.01, 9, -1, 9, -1, 9, 0.01, 9, -1, 9, -1, 9, -1]
    assert cycles_of(extrema, monkeypatch) == pytest.approx([2, 6, 22], abs=0.1)


@pytest.mark.parametrize("method", ["paper", "adaptive", "recorded"])
def test_a_breath_starts_where_the_chest_is_emptiest_and_rr_longest(method):
    belt = Signal(-np.cos(2 * np.pi * np.arange(3000) / 43), 10, "breathing")
    heart = heart_following(lambda t: 500 + 30 * np.cos(2 * np.pi * t / 4.3), 299)
    starts_s = breaths(replace(heart, signals={"belt": belt}), method=method).starts_s[5:-5]
    assert len(starts_s) > 50
    # The grid's step is 0.25 s, so this also needs the timing between samples.
    assert starts_s == pytest.approx(4.3 * np.round(starts_s / 4.3), abs=0.02)


def test_the_swing_of_a_sine_is_twice_its_amplitude():
    # Half of a sine's values lie within sin(45 degrees) of its amplitude.
    heart = heart_following(lambda t: 350 + 20 * np.sin(2 * np.pi * t / 4.3), 300)
    assert breaths(heart, method="paper").swing == pytest.approx(40, rel=0.04)


@pytest.mark.parametrize(("seconds", "method"), [(7199, "adaptive"), (7200, "paper")])
def test_the_papers_method_is_the_default_from_two_hours(seconds, method):
    assert breaths(Recording.from_intervals([1000] * seconds)).method == method


@pytest.mark.parametrize("per_min", [6, 30])
def test_papers_band_has_its_edges_at_6_and_30_a_minute(per_min):
    # At its edge a Butterworth filter passes half the power, and run both ways half the amplitude.
    curve = paper.paper_cycles(series(sine(per_min / 60)))[0]
    assert curve[400:-400] == pytest.approx(sine(per_min / 60)[400:-400] / 2, abs=1e-3)


def test_the_rate_is_the_breaths_over_their_time():
    three_in_12_s = {"starts_s": np.array([0, 3, 6]), "ends_s": np.array([3, 6, 12])}
    assert replace(breaths(sine_heart(4)), **three_in_12_s).rate_per_min == 15


def test_a_swing_within_the_devices_step_is_too_weak():
    found = breaths(sine_heart(4.3))
    assert replace(found, resolution_ms=1.01 * found.swing).too_weak
    assert not replace(found, resolution_ms=0.99 * found.swing).too_weak
