"""What the browser sends is never trusted, and what it holds comes back the same."""

import json

import numpy as np
import pytest

from heartdrum.ui.kit.keeping import Keeping
from heartdrum.ui.kit.parcels import Own, packed, unpacked
from heartdrum.ui.widgets.live.beats import live_recording
from rhythm import Recording, Session, Signal, read
from rhythm.errors import HeartdrumError
from tests.support import fingertip, intervals, ragged

LIVE = {"source": "camera", "simulated": False, "clock": "2026-01-05T09:30:00", "stages": []}


def test_a_parcel_comes_back_as_it_went():
    own = Own.new(Session(ragged(0), (20.0, 90.5), cleaned=True))
    back = unpacked(json.loads(json.dumps(packed(own))))
    assert (back.id, back.revision, back.session.selection) == (own.id, own.revision, (20, 90.5))


def test_breathing_is_held_before_other_traces():
    signals = {
        "ECG": Signal(np.ones(250_000), 500),
        "Belt": Signal(np.ones(99_000), 200, "breathing"),
    }
    parcel = packed(Own.new(Session(Recording.from_intervals(intervals(), signals=signals))))
    assert parcel["left_out"] == ["ECG"]
    assert list(unpacked(parcel).session.recording.signals) == ["Belt"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2}, "newer Heartdrum"),
        ({"file": None}, "no room"),
        ({"file": "AAAA"}, "damaged|zip"),
        ({"file": 7}, "damaged"),
        ({"selection_s": [1]}, "damaged"),
        ({"selection_s": [9000, 9001]}, "holds no beat"),
    ],
)
def test_a_spoilt_parcel_names_the_cause(change, cause):
    with pytest.raises(HeartdrumError, match=cause):
        unpacked(packed(Own.new(Session(ragged(0)))) | change)


def test_an_edit_that_is_undone_before_the_tab_answers_is_sent_again():
    kept, first, edit = Keeping(), Own("a", Session(ragged(0))), Own("a", Session(ragged(1)))
    kept.show(first)
    kept.acknowledge("a", first.revision, True)
    assert kept.unsent == {}
    kept.show(edit)
    kept.show(first)
    kept.acknowledge("a", edit.revision, True)
    assert kept.unsent == {"a": first}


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
