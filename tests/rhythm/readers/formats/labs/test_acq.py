import pytest

from rhythm import read
from tests.rhythm.readers.examples import RR, opened
from tests.rhythm.readers.lab_files import acq, belt, wave
from tests.support import real


def test_acq_channels_keep_their_own_rates_and_markers_become_events():
    channels = {"RSP100C Resp": (20, belt(25)), "ECG100C": (2, wave(250))}
    recording = opened(acq(channels, 500, [(0, "Segment 1"), (6000, "stands up")]))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
    assert recording.breathing.rate_hz == 25
    assert [(event.time_s, event.label) for event in recording.events] == [(12, "stands up")]


def test_markers_of_a_trimmed_acq_file_lie_on_what_they_mark():
    recording = read(real("more_formats/biopac/*.acq")[0])
    skin = recording.signals["EDA - GSR100C"].between(0, 15)
    marked_s = next(event.time_s for event in recording.events if event.label == "EDA Peak")
    assert marked_s == pytest.approx(skin.times_s[skin.values.argmax()], abs=0.5)
