"""Samples keep their true times under any stamps, and lost rows are gaps of their own length."""

import numpy as np
import pytest

from rhythm import arrays
from rhythm.errors import ReadError
from rhythm.readers.tables.arrange.sampling import grid_of

RATE_HZ, PACKET = 250, 25
ALL = np.arange(9000)
NOISE = np.random.default_rng(0).random(9000)
# Name: the stamps of rows at these true places.
EVEN = {
    "exact": lambda rows: rows / RATE_HZ,
    "unix": lambda rows: 1.7e9 + rows / RATE_HZ,
    "rounded": lambda rows: np.round(rows / RATE_HZ, 2),
    "a little late": lambda rows: (rows + 0.2 * NOISE[rows]) / RATE_HZ,
    "packets": lambda rows: rows // PACKET * PACKET / RATE_HZ,
    "late packets": lambda rows: (rows // PACKET + NOISE[rows // PACKET] / 20) * PACKET / RATE_HZ,
    "bursts": lambda rows: rows // PACKET * PACKET / RATE_HZ + rows % PACKET * 2e-5,
    "held up": lambda rows: np.where((rows > 3000) & (rows < 3040), 3040, rows) / RATE_HZ,
    "one stamp ahead": lambda rows: np.where(rows == 3000, 8000, rows) / RATE_HZ,
    "one stamp cut short": lambda rows: np.where(rows == 3000, 30, rows) / RATE_HZ,
}


@pytest.mark.parametrize("lost", [0, PACKET, 40 * PACKET])
@pytest.mark.parametrize("stamps", EVEN)
def test_even_samples_stay_as_they_are(stamps, lost):
    rows = np.delete(ALL, np.s_[5000 : 5000 + lost])
    grid = grid_of(EVEN[stamps](rows))
    assert grid.step == pytest.approx(1 / RATE_HZ, rel=2e-4)
    assert grid.gaps.tolist() == [4999] * bool(lost)
    assert np.array_equal(grid.spread(rows), np.where(np.isin(ALL, rows), ALL, np.nan), True)


ROWS = np.delete(ALL, np.r_[700:740, 5000:5003])
# Name: (when the samples were taken, in steps; the decimals of their stamps).
UNEVEN = {
    "wandering": (ROWS + 6 * np.sin(ROWS / 900), 3),
    "uneven": (ROWS + 6 * np.sin(ROWS / 90), 9),
}


@pytest.mark.parametrize("block", [1100, 2**16])
@pytest.mark.parametrize("clock", UNEVEN)
def test_uneven_samples_are_resampled(clock, block, monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", block)
    places, decimals = UNEVEN[clock]
    grid = grid_of(np.round(places / 360, decimals))
    assert grid.gaps.tolist() == [699, 4959]
    # Each sample holds its own time, so on an even grid they must lie on a straight line.
    even = grid.spread(places / 360)
    off = (even / grid.step - np.arange(len(even)))[500:-500]
    assert np.nanmax(off) - np.nanmin(off) < (1.0 if decimals == 3 else 0.01)
    assert np.isnan(even).sum() == pytest.approx(43, abs=4)


@pytest.mark.parametrize("rate_hz", [130, 500, 1000, 2000])
def test_stamps_in_whole_seconds(rate_hz):
    rows = np.delete(np.arange(60 * rate_hz), np.s_[round(20.3 * rate_hz) : round(24.8 * rate_hz)])
    grid = grid_of(np.floor(rows / rate_hz + 0.4))
    assert grid.uneven is None and grid.step == pytest.approx(1 / rate_hz, rel=1e-6)
    assert np.array_equal(grid.places(np.arange(len(rows))), rows)


@pytest.mark.parametrize(("packet", "count"), [(1, 9000), (1, 150_000), (5, 9000), (73, 30_000)])
def test_stamps_of_arrival_make_no_gaps_of_their_own(packet, count):
    rows = np.delete(np.arange(count), np.s_[73 * 50 : 73 * 60])
    late = np.random.default_rng(0).exponential(0.45 * packet, count)[rows // packet]
    grid = grid_of(np.maximum.accumulate(rows // packet * packet + late) / RATE_HZ)
    assert grid.gaps.tolist() == [73 * 50 - 1] and grid.uneven is None
    assert grid.step == pytest.approx(1 / RATE_HZ, rel=1e-3)


def test_thousands_of_single_lost_rows_are_each_a_gap():
    rows = np.flatnonzero(np.arange(100_000) % 31 != 7)
    assert np.array_equal(grid_of(rows / RATE_HZ).places(np.arange(len(rows))), rows)


def test_gaps_that_are_no_whole_steps_do_not_make_the_sampling_uneven():
    grid = grid_of((ALL + 10.4 * (ALL // 1000)) / RATE_HZ)
    assert grid.uneven is None and grid.lost.tolist() == list(range(0, 90, 10))


def test_a_clock_that_stands_still_gives_no_grid():
    assert grid_of(np.ones(500)) is None


def test_a_gap_of_years_is_not_filled():
    with pytest.raises(ReadError, match="gaps included"):
        grid_of(ALL / RATE_HZ + 1e8 * (ALL > 5000))
