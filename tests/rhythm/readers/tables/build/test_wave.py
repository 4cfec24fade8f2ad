"""Tables with a row for each sample, whose clocks and counters tempt a reader."""

import numpy as np
import pytest

from rhythm.errors import AmbiguousFileError
from rhythm.readers.tables.arrange.sampling import grid_of
from rhythm.readers.tables.build import wave
from rhythm.readers.tables.columns import Column
from tests.rhythm.readers.examples import opened
from tests.support import ecg, intervals, real

RR = intervals(40)
SAMPLES = np.round(1000 * ecg(RR, 130)[0])


def fault(name, **options):
    return opened(real(f"faults/{name}")[0].read_bytes(), name, **options)


def rate_hz(recording):
    return next(iter(recording.signals.values())).rate_hz


def test_a_polar_ecg_with_a_stamp_for_each_packet():
    recording = fault("stamp_once_per_packet.csv")
    assert rate_hz(recording) == pytest.approx(130, rel=1e-5)
    assert recording.intervals_ms.mean() == pytest.approx(848.3, abs=1)


@pytest.mark.parametrize("lost", [0, 1, 5])
@pytest.mark.parametrize(
    ("header", "packet", "stamped"),
    [("time,ecg", 73, 0), ("time,ecg", 73, 72), ("time,ecg", 2, 0), ("a,b", 20, 0)],
)
def test_a_stamp_on_every_nth_row(header, packet, stamped, lost):
    rows = np.arange(len(SAMPLES) // packet * packet)
    first = 2000 // packet * packet
    kept = np.delete(rows, np.s_[first : first + lost * packet])
    lines = (f"{f'{r / 130:.4f}' * (r % packet == stamped)},{SAMPLES[r]:g}" for r in kept.tolist())
    recording = opened("\n".join([header, *lines]))
    (signal,) = recording.signals.values()
    assert signal.rate_hz == pytest.approx(130, rel=1e-3)
    assert np.array_equal(signal.values[np.isfinite(signal.values)], SAMPLES[kept])
    missing = np.flatnonzero(np.isnan(signal.values))
    assert len(missing) == lost * packet
    assert missing[:1].tolist() == [first] * bool(lost)


def test_an_old_bitalino_file_asks_for_the_rate_of_its_last_column():
    with pytest.raises(AmbiguousFileError, match=r"Column (6|.ECG.)") as question:
        fault("bitalino_2014.txt")
    assert question.value.option == "rate_hz"
    assert fault("bitalino_2014.txt", rate_hz=100).intervals_ms.mean() == pytest.approx(
        969.5, abs=2
    )


@pytest.mark.parametrize(("cycle", "packet"), [(16, 1), (256, 1), (10, 1), (128, 3)])
def test_a_counter_of_packets_is_neither_wave_nor_clock(cycle, packet):
    text = "\n".join(f"{row // packet % cycle}\t{v:g}" for row, v in enumerate(SAMPLES))
    with pytest.raises(AmbiguousFileError, match="Column 2"):
        opened(text)
    assert opened(text, rate_hz=130).intervals_ms == pytest.approx(RR, abs=4)


def test_a_long_wave_with_gaps_is_held_once_and_keeps_its_values(monkeypatch):
    monkeypatch.setattr(wave, "MAX_BEATS", 0)
    rows = np.delete(np.arange(len(SAMPLES)), np.s_[700:900])
    column, grid = Column("ecg", 1, SAMPLES[rows]), grid_of(rows / 130)
    first = wave._samples(column, None, grid)
    assert not isinstance(column.values, np.ndarray)
    assert np.array_equal(column.values, SAMPLES[rows]) and column.values[-1] == SAMPLES[-1]
    assert np.array_equal(wave._samples(column, None, grid), first, equal_nan=True)


def test_an_empty_cell_is_a_lost_sample_unless_the_column_is_slow():
    cells = [f"{value:g}" for value in SAMPLES]
    holed = [*cells[:2000], *[""] * 130, *cells[2130:]]
    slow = [cell for own in cells for cell in (own, "")]
    for column in (holed, slow):
        text = "n,ecg\n" + "\n".join(f"{n},{cell}" for n, cell in enumerate(column))
        (signal,) = opened(text, rate_hz=130).signals.values()
        assert len(signal.values) == len(SAMPLES)
