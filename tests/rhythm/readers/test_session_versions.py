"""Sessions of format version 1 open with the typed fields that their words imply."""

import base64
import io
import json
import zipfile
from dataclasses import replace

import pytest

from rhythm import Session
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.readers.session_file import session_bytes
from rhythm.recording import Origin
from tests.rhythm.readers.examples import opened, zipped
from tests.support import ROOT

MANIFEST = "heartdrum-session.json"
ON_DISK = (ROOT / "tests/saved/version-1.heartdrum").read_bytes()
IN_BROWSER = base64.b64decode(json.loads((ROOT / "tests/saved/held-1.json").read_bytes())["file"])


def reworded(saved, format_name="Table", details=(), signal="Belt", label="rest"):
    with zipfile.ZipFile(io.BytesIO(saved)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(files[MANIFEST])
    manifest["origin"] |= {"format": format_name, "details": list(dict(details).items())}
    manifest["signals"] = [entry | {"name": signal} for entry in manifest["signals"]]
    manifest["events"] = [entry | {"label": label} for entry in manifest["events"]]
    return opened(zipped(files | {MANIFEST: json.dumps(manifest)}))


@pytest.mark.parametrize("saved", [ON_DISK, IN_BROWSER], ids=["on disk", "in the browser"])
@pytest.mark.parametrize(
    ("format_name", "details", "sensor"),
    [
        ("Fingertip on a camera", {"Content": "pulse"}, "camera"),
        ("EDF", {"Content": "pulse"}, "pulse"),
        ("Empatica E4", {"Content": "ecg", "Column": "PPG"}, "ecg"),
        ("Empatica E4", {}, "pulse"),
        ("Apple Health", {}, "pulse"),
        ("Table", {"Content": "intervals", "Column": "PP-interval [ms]"}, "pulse"),
        ("Table", {"Content": "intervals", "Column": "RR"}, "unknown"),
    ],
)
def test_the_sensor(saved, format_name, details, sensor):
    assert reworded(saved, format_name, details).origin.sensor == sensor


def test_the_columns_and_the_start():
    details = {
        "Columns": "time | RR",
        "Column": "RR",
        "Start (UTC)": "2023-11-14 22:13:20.250+00:00",
        "Start in the run": "-22.5 s",
    }
    origin = reworded(ON_DISK, details=details).origin
    assert (origin.columns, origin.column) == (("time", "RR"), "RR")
    assert (origin.start_unix_s, origin.start_in_run_s) == (1_700_000_000.25, -22.5)
    assert dict(origin.details) == details


@pytest.mark.parametrize("way", ["tapped", "paced"])
def test_breathing_by_hand(way):
    recording = reworded(ON_DISK, signal=f"Breathing ({way})")
    assert (way_of_breathing(recording), recording.breathing.measures) == (way, "marks")


@pytest.mark.parametrize(("label", "pace"), [("paced at 5.5 a minute", 5.5), ("paced", None)])
def test_the_pace_of_a_stretch(label, pace):
    migrated = reworded(ON_DISK, label=label)
    assert {event.paced_per_min for event in migrated.events} == {pace}
    renamed = reworded(session_bytes(Session(migrated)), label="paced at 9 a minute")
    assert {event.paced_per_min for event in renamed.events} == {pace}


def test_the_words_of_a_later_session_change_nothing():
    today = session_bytes(Session(replace(opened(ON_DISK), origin=Origin())))
    details = {"Content": "pulse", "Column": "PPI", "Start in the run": "soon"}
    recording = reworded(today, "Fingertip on a camera", details, "Breathing (paced)")
    assert replace(recording.origin, format="", details=()) == Origin()
    assert way_of_breathing(recording) is None
