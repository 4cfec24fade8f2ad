import numpy as np
import pytest

from rhythm import read
from rhythm.recording import Mask
from tests.rhythm.readers.examples import RR, readings, zipped
from tests.rhythm.readers.lab_files import belt, wav
from tests.rhythm.readers.sets import hexoskin_export
from tests.support import real


def test_the_80_flagged_intervals_are_masked():
    recording = read(*real("faults/hexoskin_quality"))
    assert np.sum(recording.mask == Mask.SOURCE) == np.sum(~recording.valid) == 80
    pairs = recording.valid[1:] & recording.valid[:-1]
    rmssd_ms = np.sqrt(np.mean(np.diff(recording.intervals_ms)[pairs] ** 2))
    assert rmssd_ms == pytest.approx(36.78, abs=0.01)  # worked out from the two columns


@pytest.mark.parametrize("start_s", [0, 1.7e9])
@pytest.mark.parametrize(("flag", "masked"), [(128, [9]), (129, [9]), (1, [])])
def test_a_flag_finds_its_beat_by_time(start_s, flag, masked):
    ticks = np.round(RR * 0.256)
    ends_s = start_s + 5 + ticks.cumsum() / 256
    beats = "".join(f"{end},{n:.0f}\n" for end, n in zip(ends_s, ticks, strict=True))
    flags = "".join(f"{ends_s[at]},{flag * (at == 9)}\n" for at in range(3, 30))
    (reading,) = readings(
        {
            "RR_interval.csv": f"time [s],RR_interval [s/256]\n{beats}",
            "RR_interval_quality.csv": f"time [s],RR_interval_quality [NA]\n{flags}",
        }
    )
    recording = reading.session.recording
    assert np.flatnonzero(recording.mask == Mask.SOURCE).tolist() == masked
    assert ("unreliable" in " ".join(recording.origin.notes)) == bool(masked)


def test_other_members_are_passed_over_but_a_strangers_file_is_not():
    files = hexoskin_export() | {
        "PPG.wav": wav(belt(75) / 2, 75),
        "SPO2.csv": "time [s],SPO2 [%]\n0,97\n",
        "systolic_pressure_adjusted.csv": "",
        "temperature_celcius.csv": "time [s],temperature\n0,33\n",
        "new_sensor.csv": "time [s],new_sensor [NA](/api/datatype/9/)\n0,1\n",
        "RR_interval_quality.csv": "",
        "polar.txt": "\n".join(map(str, RR)),
    }
    found = readings({"z": zipped(files)})
    assert [(r.file, r.error) for r in found] == [
        ("z/RR_interval.csv", None),
        ("z/polar.txt", None),
    ]
    assert "quality.csv is empty" in " ".join(found[0].session.recording.origin.notes)
