from datetime import time

import numpy as np
import pytest

from rhythm import read
from rhythm.errors import AmbiguousFileError
from tests.rhythm.readers.examples import RR, opened, readings
from tests.rhythm.readers.lab_files import belt, wave
from tests.support import real


def log(start, rate_hz, *channels):
    cells = list(map(str, np.column_stack(channels).round().astype(int).ravel()))
    for at in range(len(cells) - 7, 0, -333):
        cells.insert(at, "5000" if at % 2 else "6000")
    cells.insert(200, "5002 uiHwRevision: 15, limit: 5003 6002")
    stop_ms = 36_000_000 + round(1000 * len(channels[0]) / rate_hz) + 9
    return (
        f"{start} {' '.join(cells)} 5003\r\nECG  Freq Per: 0 0\r\n"
        f"LogStartMDHTime:  36000000\r\nLogStopMDHTime:   {stop_ms}\r\n6003\r\n"
    )


LEADS = log("1 1 2 40 280", 400, 2048 + 900 * wave(400), 10_240 + 300 * wave(400))


def test_a_long_pulse_log_is_read_at_50_hz():
    recording = read(*real("faults/siemens_long.puls"))
    assert recording.intervals_ms.mean() == pytest.approx(728.9, abs=0.1)
    assert recording.start_time == time(10)


@pytest.mark.parametrize("name", ["scan.ecg", "renamed.txt"])
def test_codes_and_the_second_lead_are_no_samples(name):
    recording = opened(LEADS, name)
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
    assert recording.signals["ECG 1"].values.tolist() == (2048 + 900 * wave(400)).round().tolist()


@pytest.mark.parametrize(("rate_hz", "further"), [(50, 0), (400, 0), (400, 4)])
def test_the_breathing_of_the_same_scan_joins(rate_hz, further):
    others = [np.full(len(belt(rate_hz)), 10_240)] * further
    breathing = log(
        "1 2 20 2 5002 LOGVERSION_RESP 3 6002", rate_hz, 2000 + 900 * belt(rate_hz), *others
    )
    (reading,) = readings({"scan.ecg": LEADS, "scan.resp": breathing})
    signal = reading.session.recording.breathing
    assert signal.values == pytest.approx(2000 + 900 * np.sin(1.6 * signal.times_s), abs=2)


def test_a_log_without_its_end_asks_for_the_rate():
    cut = LEADS.partition(" 5003\r")[0]
    with pytest.raises(AmbiguousFileError, match="Siemens"):
        opened(cut, "scan.ecg")
    assert len(opened(cut, "scan.ecg", rate_hz=400)) == len(RR)


def test_a_table_with_the_same_suffix_is_no_log():
    rows = "".join(f"{n} 1 {rr} 0 0\n" for n, rr in enumerate(RR, 1))
    assert opened(rows, "beats.ecg", column="3").origin.format == "Table"
