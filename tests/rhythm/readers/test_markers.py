"""Labelled stretches from the files' own markers."""

import json

import numpy as np
import pytest

from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from rhythm.stretches import labelled_stretches
from tests.support import ecg, intervals

RR = intervals(90).astype(int)
ENDS = np.cumsum(RR) / 1000
STAGES = ["rest"] * 40 + ["task 1"] * 50
WAVE = ecg(RR[:50], 200)[0]


def recordings(files):
    found = read_all([Source.from_bytes(name, text.encode()) for name, text in files.items()])
    return [reading.session.recording for reading in found]


def table(header, *columns):
    lines = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return recordings({"a.csv": "\n".join([header, *lines])})[0]


def spans(recording):
    return [(s.label, s.start_s, s.end_s) for s in labelled_stretches(recording).stretches]


def beats(recording):
    return {name: list(recording.select(*span).intervals_ms) for name, *span in spans(recording)}


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("rr,condition", (RR, STAGES)),
        ("time,rr,Abschnitt", (ENDS, RR, STAGES)),
        ("time,rr,marker", (ENDS, RR, ["rest", *[""] * 39, "task 1", *[""] * 49])),
        ("rr,label,phase", (RR, ["V" if at % 9 == 4 else "N" for at in range(90)], STAGES)),
    ],
)
def test_a_stretch_of_a_table_has_exactly_its_rows(header, columns):
    assert beats(table(header, *columns)) == {"rest": list(RR[:40]), "task 1": list(RR[40:])}


def test_beat_times_are_labelled_by_the_beat_that_ends_an_interval():
    found = table("r peak (s),stage", ENDS, STAGES)
    assert beats(found) == {"rest": list(RR[1:40]), "task 1": list(RR[40:])}


def test_numbered_stages_include_0_but_triggers_do_not():
    assert list(beats(table("rr,stage", RR, [0] * 40 + [1] * 50))) == ["stage 0", "stage 1"]
    triggers = [{10: 5, 50: 7}.get(at, 0) for at in range(90)]
    assert beats(table("rr,marker", RR, triggers)) == {
        "marker 5": list(RR[10:50]),
        "marker 7": list(RR[50:]),
    }


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("label", ["V" if at % 30 == 20 else "N" for at in range(90)]),
        ("label", ["N"] * 90),
        ("sensor", ["H10"] * 90),
        ("marker", [0] * 90),
    ],
)
def test_labels_of_single_beats_and_constant_columns_are_no_stretches(header, cells):
    assert not table(f"rr,{header}", RR, cells).events


def test_a_waves_stages_keep_their_times_across_lost_rows():
    kept = np.r_[0:1000, 1400 : len(WAVE)]
    stages = np.where(kept < 4000, "rest", "task")
    found = spans(table("time (s),ECG,phase", kept / 200, WAVE[kept].round(4), stages))
    assert found == [("rest", 0, 20), ("task", 20, pytest.approx(len(WAVE) / 200))]


def bids(events):
    about = {"SamplingFrequency": 200, "StartTime": -3, "Columns": ["ecg"]}
    (found,) = recordings(
        {
            "sub-01/sub-01_task-a_physio.tsv": "\n".join(map(str, WAVE.round(4))),
            "sub-01/sub-01_task-a_physio.json": json.dumps(about),
            "task-a_events.tsv": "onset\tduration\ttrial_type\n" + events,
            "task-b_events.tsv": "onset\tduration\ttrial_type\n0\t30\tother",
        }
    )
    return found


def test_bids_events_are_inherited_and_moved_by_the_start_time():
    found = bids("0\t15\trest\n20\tn/a\ttask\n")
    assert spans(found) == [("rest", 3, 18), ("task", 23, found.end_s)]
    assert not found.origin.notes
    assert "1 of 2 events have no onset" in bids("0\t15\trest\nsoon\n").origin.notes[0]


def test_openhrv_annotations_mark_the_next_beat():
    lines = [
        f"InterBeatInterval,{rr},2024-03-09T10:{int(end // 60):02}:{end % 60:06.3f}"
        for rr, end in zip(RR, ENDS, strict=True)
    ]
    lines.insert(40, "Annotation,sums, aloud,2024-03-09T10:00:35")
    (found,) = recordings({"log.csv": "\n".join(["event,value,timestamp", *lines])})
    assert beats(found) == {"sums aloud": list(RR[40:])}


def kubios(first_ms, second_ms):
    both = zip(
        np.cumsum(first_ms), first_ms, 300_000 + np.cumsum(second_ms), second_ms, strict=True
    )
    rows = ("".join(f",{ms / 1000:9.3f}" for ms in row) for row in both)
    top = "HRV ANALYSIS RESULTS\nRR INTERVAL DATA\n, Time, RR interval, Time, RR interval"
    return "\n".join([top, ", (s), (s), (s), (s)", *rows])


def test_each_kubios_sample_is_one_stretch():
    found = recordings({"anna.txt": kubios(RR[:45], RR[45:])})
    assert list(map(beats, found)) == [{"sample 1": list(RR[:45])}, {"sample 2": list(RR[45:])}]
