"""What the browser sends is never trusted, and what it holds comes back the same."""

import json

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.ui.kit.address import PRIVATE, View
from heartdrum.ui.widgets.live.beats import live_recording
from heartdrum.ui.widgets.storage.packing import packed, unpacked
from rhythm import Recording, Session, Signal, read
from rhythm.errors import HeartdrumError
from tests.support import fingertip, intervals, ragged

LIVE = {"source": "camera", "simulated": False, "clock": "2026-01-05T09:30:00", "stages": []}


def stored(session):
    return json.loads(json.dumps(packed(View(session, PRIVATE, {}, revision="a"))))


def test_a_recording_comes_back_as_it_went():
    back = unpacked(stored(Session(ragged(0), (20.0, 90.5), cleaned=True)))
    assert back.recording.digest == ragged(0).digest
    assert (back.selection, back.cleaned) == ((20, 90.5), True)


def test_breathing_is_held_before_other_traces():
    signals = {
        "ECG": Signal(np.ones(250_000), 500),
        "Belt": Signal(np.ones(99_000), 200, "breathing"),
    }
    sent = stored(Session(Recording.from_intervals(intervals(), signals=signals)))
    assert sent["left_out"] == ["ECG"]
    assert list(unpacked(sent).recording.signals) == ["Belt"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 3}, "newer Heartdrum"),
        ({"file": None}, "no room"),
        ({"file": "AAAA"}, "damaged|zip"),
        ({"file": 7}, "damaged"),
        ({"selection_s": [1]}, "damaged"),
        ({"selection_s": [9000, 9001]}, "holds no beat"),
    ],
)
def test_a_spoilt_recording_names_the_cause(change, cause):
    with pytest.raises(HeartdrumError, match=cause):
        unpacked(stored(Session(ragged(0))) | change)


def test_each_edit_names_the_revision_that_it_was_made_from():
    def script():
        from dataclasses import replace

        from heartdrum.ui.kit import state
        from rhythm import Session
        from tests.support import ragged

        # Another release may have given the same content another revision.
        state.open_revision(first := Session(ragged(0)), "stored", replaceable=True)
        state.select((20.0, 90.0))
        state.change_session(replace(first, recording=ragged(1)), private=True)
        state.change_session(first, private=True)
        state.open_link({})
        state.select((20.0, 90.0))

    edit, undoing = AppTest.from_function(script).run(timeout=60).session_state.unstored.values()
    assert (edit.replaces, undoing.replaces) == ("stored", edit.view.revision)
    assert undoing.view.revision != edit.view.revision and not edit.view.replaceable


def test_live_frames_are_read_as_their_table_is_and_the_browsers_beats_are_ignored(tmp_path):
    times_s, colours = fingertip(intervals())
    frames = np.c_[1000 * times_s, colours].round(3)
    np.savetxt(tmp_path / "a.csv", frames, "%.3f", ",", header="time,R,G,B", comments="")
    live = live_recording(LIVE | {"frames": frames.tolist(), "intervals": [1], "times": [1]})
    assert live.intervals_ms == pytest.approx(read(tmp_path / "a.csv").intervals_ms, abs=0.002)


@pytest.mark.parametrize(
    "change",
    [{"frames": [[1, 2, 3]]}, {"frames": "x"}, {"times": [1]}, {"tapped": [[0, 1], [5, 1e12]]}],
)
def test_spoilt_live_data_is_refused(change):
    beats = {"intervals": intervals().tolist(), "times": (intervals().cumsum() / 1000).tolist()}
    assert len(live_recording(LIVE | beats)) == 120
    with pytest.raises(HeartdrumError):
        live_recording(LIVE | beats | change)
