from datetime import datetime, time

import numpy as np
import pytest

from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.start import Start
from tests.rhythm.readers.examples import opened, samples, zipped
from tests.rhythm.readers.sets import E4_START, RR, beats, e4_session


def test_what_a_reader_states_is_both_typed_and_shown():
    draft = Draft("Any", doubts=["A doubt."])
    draft.takes("a | b", among=["time", "a | b"])
    draft.starts_at(datetime(2024, 3, 9, 8))
    draft.starts_at_unix(-0.5)
    draft.starts_in_run(-22.5)
    recording = draft.from_intervals(RR)
    origin = recording.origin
    assert (origin.columns, origin.column) == (("time", "a | b"), "a | b")
    assert origin.doubts == ("A doubt.",)
    assert Start.of(recording) == draft.start == Start(time(8), recording.start_date, -0.5, -22.5)
    assert dict(origin.details) == {
        "Columns": "time | a | b",
        "Column": "a | b",
        "Start (UTC)": "1969-12-31 23:59:59.500+00:00",
        "Start in the run": "-22.5 s",
    }


@pytest.mark.parametrize(
    ("data", "sensor"),
    [
        (beats(), "unknown"),
        ("PPI (ms)\n" + beats(), "pulse"),
        (samples("time (s),ECG\n", "{t:.4f},{uv:.0f}", 250), "ecg"),
        (zipped(e4_session()), "pulse"),
    ],
    ids=["bare", "named", "ECG", "wristband"],
)
def test_the_readers_state_the_sensor(data, sensor):
    assert opened(data).origin.sensor == sensor


def test_a_wristbands_start_is_typed():
    assert opened(zipped(e4_session())).origin.start_unix_s == E4_START


def test_a_marked_or_unreadable_interval_keeps_its_place_in_time():
    recording = Draft("Any").from_intervals(np.r_[[1000.0] * 8, 9999, np.nan, 1000])
    assert recording.end_times_s[-3:].tolist() == [8, 9, 11]
    assert recording.valid[-3:].tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("times_s", "said"),
    [
        (np.arange(8.0), "too short"),
        (np.arange(20) * 2.6, "2600 ms, which is no heartbeat"),
        (np.arange(20) * 0.05, "50 ms, which is no heartbeat"),
        (np.r_[0:10, 5.0], "Beat 11 .* comes before"),
    ],
)
def test_what_no_heart_could_give_is_refused(times_s, said):
    with pytest.raises(ReadError, match=said):
        Draft("Any").from_beat_times(times_s)
