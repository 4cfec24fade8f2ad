"""A long wave is held about once, and what is worked out in blocks does not depend on them."""

import subprocess
import sys
import tracemalloc

import edfio
import numpy as np
import pytest

from rhythm import arrays, read
from rhythm.beats import tracing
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


@pytest.mark.parametrize(
    ("name", "copies"),
    [("a.edf", 1), ("a.bdf", 1), ("250Hz.csv", 1), ("bare 250Hz.csv", 1), ("timed.csv", 3)],
)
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
    script = "import sys, rhythm;rhythm.read(sys.argv[1]); sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, write(tmp_path / "timed.csv", 100)], check=True)


def test_runs_are_seen_across_blocks(monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", 3)
    random = np.random.default_rng(0)
    for length in [*range(12)] * 20:
        values = np.arange(length) + 2 * random.random(length)
        values[random.random(length) < 0.4] = np.nan
        missing = np.isnan(values)
        assert np.array_equal(arrays.missing_runs(values), arrays.true_runs(missing))
        assert arrays.all_finite(values) == (not missing.any())


def test_missing_samples_in_a_lone_column_keep_their_time(tmp_path):
    lines = write(tmp_path / "250Hz.csv", 100).read_text().split("\n")
    whole = read(tmp_path / "250Hz.csv")
    lines[5000:5500] = ["NaN"] * 500
    (tmp_path / "250Hz.csv").write_text("\n".join(lines))
    holed = read(tmp_path / "250Hz.csv")
    assert holed.end_s == pytest.approx(whole.end_s, abs=0.002) and holed.after_gap.sum() == 1
