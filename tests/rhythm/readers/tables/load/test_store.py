"""How a long column is held."""

import numpy as np

from rhythm.readers.tables.columns import SAMPLE_ROWS
from rhythm.readers.tables.load import store
from rhythm.readers.tables.packed import Packed


def test_a_long_wave_is_single_and_a_long_clock_is_packed(monkeypatch):
    monkeypatch.setattr(store, "_MOST_UNPACKED", SAMPLE_ROWS)
    times_s = 1.7e9 + np.arange(SAMPLE_ROWS + 1) / 360
    wave, clock = store.Store("ECG"), store.Store("ECG time")
    wave.extend(np.sin(times_s))
    clock.extend(times_s)
    assert wave.values.dtype == np.float32
    assert isinstance(clock.values, Packed) and np.array_equal(clock.values, times_s)
