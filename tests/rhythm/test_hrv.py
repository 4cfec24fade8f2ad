import statistics
from itertools import pairwise

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.signal import welch

from heartdrum.methods.hrv import COLUMNS
from rhythm import Recording, hrv
from tests.support import heart_following, intervals, ragged


def waves(seconds, **heights_ms):
    hertz = {"vlf": 0.015, "lf": 0.09, "hf": 0.2}
    return heart_following(
        lambda t: 700 + sum(ms * np.sin(2 * np.pi * hertz[n] * t) for n, ms in heights_ms.items()),
        seconds,
    )


def test_each_band_holds_half_the_squared_height_of_its_wave():
    found = hrv(waves(900, vlf=50, lf=40, hf=20))
    assert (found.vlf_ms2, found.lf_ms2, found.hf_ms2) == pytest.approx((1250, 800, 200), rel=0.02)
    assert found.lf_hf == pytest.approx(4, rel=0.02)
    assert found.sdnn_ms**2 == pytest.approx(2250, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_time_domain_against_a_plain_reference(seed):
    heart = ragged(seed)
    beats = list(zip(heart.intervals_ms, heart.end_times_s, heart.valid, strict=True))
    good = [ms for ms, _, valid in beats if valid]
    pairs = [(a[0], b[0]) for a, b in pairwise(beats) if a[2] and b[2] and b[1] - a[1] < 2]
    found = hrv(heart)
    assert found.mean_rr_ms == pytest.approx(statistics.mean(good))
    assert found.sdnn_ms == pytest.approx(statistics.stdev(good))
    assert found.rmssd_ms**2 == pytest.approx(statistics.mean((b - a) ** 2 for a, b in pairs))
    large = sum(abs(b - a) > 50 for a, b in pairs)
    assert found.pnn50_percent == pytest.approx(100 * large / len(pairs))
    assert 2 * found.sd1_ms**2 == pytest.approx(statistics.variance(b - a for a, b in pairs))
    assert 2 * found.sd2_ms**2 == pytest.approx(statistics.variance(b + a for a, b in pairs))


def test_a_step_of_exactly_50_ms_is_not_above_50():
    assert hrv(Recording.from_intervals([974.4, 1024.4] * 5)).pnn50_percent == 0


def test_spectrum_equals_scipys_welch():
    heart = Recording.from_intervals(intervals(1000))
    times = heart.end_times_s
    even = CubicSpline(times, heart.intervals_ms)(np.arange(times[0], times[-1], 0.25))
    _, density = welch(even, 4, "hann", 1200, 600)
    assert hrv(heart).spectrum.density[1:] == pytest.approx(density[1:151])


@pytest.mark.parametrize(
    ("seconds", "absent"),
    [
        (50, {"vlf_ms2", "lf_ms2", "hf_ms2", "lf_hf"}),
        (60, {"vlf_ms2", "lf_ms2", "lf_hf"}),
        (105, {"vlf_ms2", "lf_ms2", "lf_hf"}),
        (120, {"vlf_ms2"}),
        (270, {"vlf_ms2"}),
        (300, set()),
    ],
)
def test_a_band_needs_its_time(seconds, absent):
    found = hrv(waves(seconds, lf=40, hf=20))
    assert {key for key in COLUMNS if getattr(found, key) is None} == absent
    assert "hf_ms2" in absent or found.hf_ms2 == pytest.approx(200, rel=0.03)


@pytest.mark.parametrize("detrend", [False, True])
def test_too_few_or_constant_beats_give_none_and_no_failure(detrend):
    def known(values, **more):
        found = hrv(Recording.from_intervals(values, **more), detrend=detrend)
        return {key for key in COLUMNS if getattr(found, key) is not None}

    assert known(intervals(), valid=np.zeros(120)) == set()
    assert known([800]) == {"mean_rr_ms"}
    assert known(intervals(), valid=np.arange(120) % 2) == {"mean_rr_ms", "sdnn_ms"}
    assert known([812.3] * 500) == set(COLUMNS) - {"lf_hf"}


@pytest.mark.parametrize("detrend", [False, True])
@pytest.mark.parametrize("gap_s", [8, 40_000])
def test_a_gap_between_two_levels_invents_nothing(gap_s, detrend):
    half = waves(400, hf=20).intervals_ms
    values = np.r_[half, half + 200]
    ends = np.cumsum(values) / 1000 + np.repeat([0, gap_s], len(half))
    found = hrv(Recording.from_intervals(values, end_times_s=ends), detrend=detrend)
    assert found.vlf_ms2 + found.lf_ms2 < 1
    assert found.hf_ms2 == pytest.approx(200, rel=0.03)
    assert found.pnn50_percent == 0


def test_masked_beats_invent_little_power():
    heart = waves(900, hf=20)
    valid = np.random.default_rng(0).random(len(heart)) > 0.03
    values = np.where(valid, heart.intervals_ms, 1400)
    found = hrv(Recording.from_intervals(values, end_times_s=heart.end_times_s, valid=valid))
    assert found.vlf_ms2 + found.lf_ms2 < 2
    assert found.hf_ms2 == pytest.approx(200, rel=0.05)


def test_detrending_has_the_gain_of_smoothness_priors():
    def kept(hertz):
        penalty = (500 * (2 - 2 * np.cos(2 * np.pi * hertz / 4))) ** 2
        return (penalty / (1 + penalty)) ** 2

    heart = waves(1800, vlf=50, lf=40, hf=20)
    found = hrv(heart, detrend=True)
    expected = 1250 * kept(0.015), 800 * kept(0.09), 200 * kept(0.2)
    assert (found.vlf_ms2, found.lf_ms2, found.hf_ms2) == pytest.approx(expected, rel=0.05)
    assert found.sdnn_ms**2 == pytest.approx(sum(expected), rel=0.02)
    assert found.mean_rr_ms == hrv(heart).mean_rr_ms


def joined(*hearts, hole_s=30):
    """The hearts one after another, with a hole in the clock between each two."""
    values = np.concatenate([heart.intervals_ms for heart in hearts])
    holes = np.repeat(np.arange(len(hearts)), [len(heart) for heart in hearts])
    return Recording.from_intervals(values, end_times_s=np.cumsum(values) / 1000 + hole_s * holes)


def test_a_stretch_weighs_by_its_length():
    found = hrv(joined(waves(280, hf=20), waves(70, hf=40)))
    assert found.hf_ms2 == pytest.approx((280 * 200 + 70 * 800) / 350, rel=0.03)


def test_a_stretch_that_is_too_short_for_a_band_has_no_weight_in_it():
    found = hrv(joined(waves(150, lf=20, hf=20), waves(100, lf=60, hf=20)))
    assert found.lf_ms2 == pytest.approx(200, rel=0.03)


@pytest.mark.parametrize(("hole_s", "bridged"), [(4.0, True), (4.7, False)])
def test_a_line_bridges_five_seconds_at_most(hole_s, bridged):
    # The interval of 0.7 s that follows the hole is bridged with it. Only both halves make LF.
    found = hrv(joined(waves(70, lf=40), waves(70, lf=40), hole_s=hole_s))
    assert (found.lf_ms2 is not None) == bridged
    assert found.spectrum.bridged_share == pytest.approx(bridged * 4.7 / 144, abs=0.002)


@pytest.mark.parametrize(("every", "share"), [(9, 2 / 9), (7, None)])
def test_no_window_is_more_than_a_quarter_bridged(every, share):
    # A masked beat leaves a hole of two intervals, and 2 / 7 is over a quarter.
    heart = waves(280, hf=20)
    valid = np.arange(len(heart)) % every != 3
    spectrum = hrv(Recording.from_intervals(heart.intervals_ms, valid=valid)).spectrum
    assert (spectrum and spectrum.bridged_share) == pytest.approx(share, abs=0.01)


def test_the_trend_does_not_follow_a_bridge():
    # The line across the hole lies 100 ms above the heart's level. A trend that followed it would
    # be halfway up at the hole's edge, and take 50 ms from the beats there.
    level = [700] * 80
    halves = (Recording.from_intervals(values) for values in ([*level, 800], [800, *level]))
    assert hrv(joined(*halves, hole_s=60), detrend=True).pairs_ms.min() > 680
