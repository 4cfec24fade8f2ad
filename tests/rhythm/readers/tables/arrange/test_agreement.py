"""The clock's pace against the intervals, whatever is wrong with the stamps."""

import numpy as np
import pytest

from rhythm.readers.tables.arrange.agreement import agreement
from tests.support import intervals

RR = intervals(600)
ENDS_S = np.cumsum(RR) / 1000
# Name: (the stamps in seconds, whether they are exact, how near the ratio must be).
STAMPS = {
    "ends": (ENDS_S, True, 1e-9),
    "starts": (ENDS_S - RR / 1000, True, 1e-9),
    "late": (ENDS_S + np.random.default_rng(0).uniform(0, 0.3, 600), False, 0.002),
    "whole seconds": (np.floor(ENDS_S), False, 0.004),
    "whole minutes": (ENDS_S // 60 * 60, False, 0.015),
}


@pytest.mark.parametrize("pause_s", [0, 120])
@pytest.mark.parametrize("case", STAMPS)
def test_the_ratio_leaves_gaps_aside(case, pause_s):
    stamps_s, exact, within = STAMPS[case]
    fit = agreement(RR, stamps_s + pause_s * (np.arange(600) > 250))
    assert fit.exact == exact and fit.ratio == pytest.approx(1e-3, rel=within)
    assert abs(1000 * fit.ratio - 1) <= 3 * fit.error + 1e-9


def test_a_clock_that_stands_still_tells_nothing():
    assert agreement(RR, np.zeros(600)).ratio == 0


@pytest.mark.parametrize("beats_a_stamp", [3, 9])
def test_a_small_animals_beats_share_stamps_in_whole_seconds(beats_a_stamp):
    quick = RR / beats_a_stamp
    fit = agreement(quick, 1.7e9 + np.floor(np.cumsum(quick) / 1000))
    assert fit.ratio == pytest.approx(1e-3, rel=0.002) and not fit.exact


@pytest.mark.parametrize("wild", [1e-17, 1e40, np.inf])
def test_one_wild_interval_leaves_the_ratio_of_a_rounded_clock(wild):
    lengths = np.random.default_rng(0).normal(800, 40, 400)
    stamps = (np.cumsum(lengths) / 1000).round()
    lengths[200] = wild
    assert agreement(lengths, stamps).ratio == pytest.approx(0.001, rel=0.02)
