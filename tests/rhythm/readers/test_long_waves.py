"""A long wave is held about once, and what is worked out in blocks does not depend on them."""

import subprocess
import sys
import tracemalloc

import edfio
import numpy as np
import pytest

from rhythm import arrays, read
from rhythm.beats import tracing
from rhythm.readers.tables.load import chunks
from rhythm.readers.tables.load import text as table
from rhythm.readers.tables.load.decimals import plain_decimals
from tests.rhythm.readers.examples import RR, opened
from tests.support import ecg, intervals

RATE_HZ, SECONDS = 250, 4000
WAVE = np.round(ecg(intervals(130), RATE_HZ)[0][: 100 * RATE_HZ], 3)


def write(path, seconds):
    wave, cells = np.resize(WAVE, seconds * RATE_HZ), [f"{value:.3f}\n" for value in WAVE]
    if path.suffix == ".edf":
        edfio.Edf([edfio.EdfSignal(wave, RATE_HZ, label="ECG")]).write(path)
    elif path.suffix == ".bdf":
        edfio.Bdf([edfio.BdfSignal(wave, RATE_HZ, label="ECG")]).write(path)
    elif path.stem == "timed":
        rows = (f"{4 * row},{cells[row % len(cells)]}" for row in range(len(wave)))
        path.write_text("time (ms),ECG\n" + "".join(rows))
    else:
        path.write_text("ECG\n" * (path.stem == "250Hz") + "".join(cells) * (seconds // 100))
    return path


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(table, "_LARGE_BYTES", 0)


@pytest.mark.parametrize(
    ("name", "copies"),
    [("a.edf", 1), ("a.bdf", 1), ("250Hz.csv", 1), ("bare 250Hz.csv", 1), ("timed.csv", 3)],
)
@pytest.mark.usefixtures("as_if_large")
def test_memory_grows_by_the_signal_and_its_clock_alone(name, copies, tmp_path, monkeypatch):
    """Two lengths are compared, so that the working space, which is fixed, drops out."""
    monkeypatch.setattr(tracing, "_BLOCK_S", 400.0)
    read(write(tmp_path / name, 100))  # imports
    peaks = []
    for seconds in (SECONDS, 2 * SECONDS):
        path = write(tmp_path / name, seconds)
        tracemalloc.start()
        try:
            (signal,) = read(path).signals.values()
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
        assert np.abs(signal.values - np.resize(WAVE, seconds * RATE_HZ)).max() < 1e-4
    assert peaks[1] - peaks[0] < (copies + 0.4) * 4 * SECONDS * RATE_HZ


def test_a_plain_table_is_read_without_pandas(tmp_path):
    script = (
        "import sys, rhythm, rhythm.readers.tables.load.text as table; table._LARGE_BYTES = 0;"
        "rhythm.read(sys.argv[1]); sys.exit('pandas' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, write(tmp_path / "timed.csv", 100)], check=True)


@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), (" ", "."), (", ", ".")]
)
@pytest.mark.parametrize("fewest_places", [0, 1])
def test_plain_decimals_are_the_numbers_that_python_reads(separator, decimal, fewest_places):
    random = np.random.default_rng(0)
    values = random.normal(size=3000) * 10.0 ** random.integers(-4, 7, 3000)
    cells = [f"{value:.{random.integers(fewest_places, 8)}f}" for value in values]
    cells[:3] = ".5", "-7.", "-0.000"
    lines = "\n".join(separator.join(cells[at : at + 3]) for at in range(0, 3000, 3))
    found = plain_decimals(lines.replace(".", decimal), 3, separator[0], decimal)
    assert found.tobytes() == np.array([float(cell) for cell in cells]).tobytes()


@pytest.mark.parametrize(
    "lines",
    [
        "1,",
        "1,-",
        "1,.",
        "1,2-3",
        "1,--2",
        "1.2.3,4",
        "1,2e3",
        "1,2 3",
        "1,2,3\n4",
        "1",
        "1,2\n\n3,4",
        "1," + "9" * 19,
    ],
)
def test_anything_else_is_no_plain_decimal(lines):
    assert plain_decimals(lines, 2, ",", ".") is None


@pytest.mark.parametrize("ending", ["", "\n" * 100])
@pytest.mark.parametrize("cell", [str(RR[25]), "8x4", "", "8.1e2"])
def test_no_row_is_lost_where_pandas_takes_over(cell, ending, monkeypatch):
    cells = [*RR[:25], cell, *RR[26:]]
    text = "n,rr\r\n" + "\r\n".join(f"{n},{rr}" for n, rr in enumerate(cells)) + ending
    small = opened(text)
    monkeypatch.setattr(table, "_LARGE_BYTES", 0)
    monkeypatch.setattr(chunks, "_PLAIN_CHARACTERS", 30)
    assert opened(text).end_times_s.tolist() == small.end_times_s.tolist()


def test_runs_are_seen_across_blocks(monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", 3)
    random = np.random.default_rng(0)
    for length in [*range(12)] * 20:
        values = np.arange(length) + 2 * random.random(length)
        values[random.random(length) < 0.4] = np.nan
        missing = np.isnan(values)
        assert np.array_equal(arrays.missing_runs(values), arrays.true_runs(missing))
        assert arrays.all_finite(values) == (not missing.any())


@pytest.mark.usefixtures("as_if_large")
def test_missing_samples_in_a_lone_column_keep_their_time(tmp_path):
    lines = write(tmp_path / "250Hz.csv", 100).read_text().split("\n")
    whole = read(tmp_path / "250Hz.csv")
    lines[5000:5500] = ["NaN"] * 500
    (tmp_path / "250Hz.csv").write_text("\n".join(lines))
    holed = read(tmp_path / "250Hz.csv")
    assert holed.end_s == pytest.approx(whole.end_s, abs=0.002) and holed.after_gap.sum() == 1
