"""Files that were once turned round, thinned or put on the wrong clock."""

import numpy as np
import pytest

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
