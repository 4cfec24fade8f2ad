from itertools import combinations

import numpy as np
import pytest

from rhythm import Recording
from rhythm.chance.together import Pulses, moved_at_random, pulses_during, together_test
from rhythm.errors import NotEnoughDataError
from tests.support import masked, swayed_heart

TIMES_S = np.arange(120) / 2


def sines(phases, sizes=1.0, period_s=10):
    waves = np.sin(2 * np.pi * (TIMES_S / period_s + np.c_[phases])) * np.c_[sizes]
    return Pulses(TIMES_S, waves)


def test_the_value_is_the_mean_correlation_of_all_pairs_whatever_their_sizes():
    rng = np.random.default_rng(0)
    waves = rng.normal(size=(6, 120)) * rng.uniform(1, 30, (6, 1)) + np.sin(TIMES_S)
    pairs = [np.corrcoef(one, other)[0, 1] for one, other in combinations(waves, 2)]
    assert together_test(Pulses(TIMES_S, waves)).observed == pytest.approx(np.mean(pairs))


def test_waves_in_step_beat_every_surrogate_and_evenly_spread_ones_none():
    in_step, spread = together_test(sines([0.0] * 8)), together_test(sines(np.arange(8) / 8))
    assert (in_step.observed, in_step.p) == (pytest.approx(1), 1 / 500)
    assert spread.observed == pytest.approx(-1 / 7) and spread.p > 0.95


@pytest.mark.parametrize("period_s", [10, 60 / 14.5])  # the second does not fit the minute
@pytest.mark.parametrize("outage", [slice(0), slice(20, 65)])
def test_steady_waves_in_their_own_time_pass_no_more_often_than_p_says(outage, period_s):
    rng, passed = np.random.default_rng(1), 0
    for seed in range(200):
        pulses = sines(rng.random(8), rng.uniform(1, 9, 8), period_s)
        pulses.waves_bpm[:, outage] = np.nan
        passed += together_test(pulses, count=39, seed=seed).p <= 0.1
    assert passed <= 30  # 20 are expected, give or take 4.2


def test_a_gap_stays_unknown_and_a_late_joiner_is_left_out():
    whole = swayed_heart(10, 5, seconds=70)
    ends_s = whole.end_times_s
    gappy, late = masked(whole, (ends_s > 20) & (ends_s < 30)), whole.select(35)
    pulses = pulses_during([whole, gappy, late], 0, 60)
    assert len(pulses) == 2
    assert np.isnan(pulses.waves_bpm[1, 42:56]).all()
    # A beat gives the mean over its second, which is sinc(1/5) = 0.94 of a wave of 5 s.
    assert np.ptp(pulses.waves_bpm[0, 20:100]) == pytest.approx(9.4, abs=1)


def test_a_surrogate_keeps_every_wave_and_flattens_their_mean():
    pulses = sines([0.0] * 100)
    moved = moved_at_random(pulses).waves_bpm
    middle = moved[:, 20:100]  # four whole waves, which no move takes off the end
    assert np.allclose(np.sort(middle), np.sort(pulses.waves_bpm[:, 20:100]))
    assert np.ptp(middle.mean(axis=0)) < 0.5


def test_constant_pulses_are_not_together_and_one_pulse_is_refused():
    flat = pulses_during([Recording.from_intervals([800] * 90)] * 5, 0, 60)
    assert together_test(flat).p == 1
    with pytest.raises(NotEnoughDataError, match="two pulses"):
        together_test(sines([0.0]))
