import numpy as np
import pytest

from rhythm.errors import ReadError
from tests.rhythm.readers.examples import RR, opened, readings
from tests.rhythm.readers.lab_files import kubios


@pytest.mark.parametrize("decimal", [".", ","])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_each_sample_of_a_kubios_report_is_a_recording(separator, decimal):
    series = [RR[:25], RR + 100]
    found = readings({"report.txt": kubios(series, separator, decimal)})
    for reading, intervals_ms in zip(found, series, strict=True):
        assert reading.session.recording.intervals_ms.tolist() == intervals_ms.tolist()
        assert not reading.session.recording.after_gap.any()


def test_a_kubios_report_without_beats_says_what_to_export():
    with pytest.raises(ReadError, match=r"results only.*with the RR data"):
        opened(kubios([]))


def test_a_time_of_day_times_the_beats():
    ends_s = 3590 + np.cumsum(RR) / 1000 + 20 * (np.arange(len(RR)) >= 9)
    lines = (
        f"{end // 3600:02.0f}:{end // 60 % 60:02.0f}:{end % 60:06.3f},{rr / 1000}\n"
        for end, rr in zip(ends_s, RR, strict=True)
    )
    report = "HRV ANALYSIS RESULTS\nRR INTERVAL DATA\nTime,RR interval\n" + "".join(lines)
    assert opened(report).end_times_s == pytest.approx(ends_s)
