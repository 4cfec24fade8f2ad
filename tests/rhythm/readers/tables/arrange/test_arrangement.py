"""Files that were once turned round, thinned or put on the wrong clock, and long ones."""

import tracemalloc

import numpy as np
import pytest

from rhythm import ReadOptions
from rhythm.readers.tables.arrange.arrangement import arranged
from rhythm.readers.tables.arrange.sampling import grid_of
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.packed import Packed
from tests.rhythm.readers.examples import opened
from tests.support import real


@pytest.mark.parametrize("content", [None, "intervals"])
@pytest.mark.parametrize("name", ["typed_ramp.txt", "typed_step.txt", "three_levels.csv"])
def test_a_typed_series_keeps_every_row_in_its_order(name, content):
    data = real(f"faults/{name}")[0].read_bytes()
    typed = [float(cell) for cell in data.split() if cell.isdigit()]
    assert opened(data, content=content).intervals_ms.tolist() == typed


@pytest.mark.parametrize(
    ("name", "mean_ms"), [("peak_index_as_clock.csv", 780.2), ("peak_index_beside_rr.csv", 780.1)]
)
def test_a_real_clock_beats_sample_numbers(name, mean_ms):
    recording = opened(real(f"faults/{name}")[0].read_bytes())
    assert np.mean(recording.intervals_ms) == pytest.approx(mean_ms, abs=0.1)
    assert dict(recording.origin.details)["Time column"] == "time"


@pytest.mark.parametrize("packet", [1, 50])
def test_a_long_clock_is_never_unpacked_whole(packet):
    """It overflows, has a gap and slips. As an array it would take 8 bytes a row."""
    rows, stamps = np.arange(4_000_000), Packed()
    places = rows + 500 * (rows >= 900_000) - 60 * (rows == 70_000)
    stamps.extend(np.where(rows % packet, np.nan, 4000.0 * places % 2**32))
    wave = np.round(np.sin(rows / 9, dtype=np.float32), 1)
    table = Table([Column("micros", 1, stamps), Column("ecg", 2, wave)])
    tracemalloc.start()
    try:
        (part,) = arranged(table, ReadOptions())
        grid = grid_of(part.clock.values)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert grid.lost.tolist() == [0, 500] and grid.step == pytest.approx(4000)
    assert peak < 7 * len(rows)
