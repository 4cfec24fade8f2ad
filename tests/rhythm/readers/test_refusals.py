import gzip
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heartdrum.methods import MAIN, numbers
from heartdrum.methods.options import Options
from rhythm import HeartdrumError, Session
from rhythm.faults import OwnFaultError
from rhythm.readers import draft as assemble
from rhythm.readers.session_file import session_bytes
from tests.rhythm.readers.examples import (
    INTERVAL_FILES,
    LINES,
    WAVE_FILES,
    fit,
    health_export,
    health_record,
    opened,
    readings,
    rows,
    samples,
    zipped,
)
from tests.rhythm.readers.sets import e4_session
from tests.support import ragged

LAUGHS = '<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>'
SECONDS = "".join(f"{second},{70 + second % 5}\n" for second in range(100))
FILES = {
    **{name: entry[0] for name, entry in (INTERVAL_FILES | WAVE_FILES).items()},
    "BVP.csv": e4_session()["BVP.csv"],
    "export.xml": health_export(health_record(1)),
    "saved.heartdrum": session_bytes(Session(ragged(0))),
}
REFUSED = {
    "empty": ("", "empty"),
    "blank": (" \n\n", "empty"),
    "constant": ("800\n" * 100, "Every interval is the same"),
    "too short": ("800\n810\n790\n", "too short"),
    "words": ("heart\nbeat\n", "no column of numbers"),
    "picture": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "a picture"),
    "pulse each second": ("time,HR\n" + SECONDS, "not single beats. Export the beat-to-beat"),
    "training log": (
        "Name,Sport,Date\nA,RUNNING,01-02-2024\nSample rate,Time,HR (bpm),Speed (km/h)\n1"
        + "".join(f",00:00:{s:02},{100 + s % 9},9.{s % 9}\n" for s in range(60)),
        "not single beats",
    ),
    "belts only": (
        samples(
            "Interval=\t0.01 s\nChannelTitle=\tChannel 1\tResp\n",
            "{t}\t{belt:.3f}\t{belt:.3f}",
            100,
        ),
        "breathing signal but no heartbeat",
    ),
    "summaries": (rows("day,rMSSD,SDNN\n", "{i},{bpm:.1f},{s}"), "summaries"),
    "hrm of pulses": ("[Params]\nInterval=5\n[HRData]\n70\n71\n", "every 5 s"),
    "fit without beats": (fit([]), "HRV logging"),
    "health without beats": (health_export(""), "no beat-to-beat"),
    "zip bomb": (zipped({"a.txt": b"800\n" * 10**7}), "would swell"),
    "gzip bomb": (gzip.compress(b"800\n" * 10**7), "would swell"),
    "nested zips": (
        zipped({"a.zip": zipped({"b.zip": zipped({"c.txt": LINES})})}),
        "archive inside",
    ),
    "entities in sml": (LAUGHS + "<sml><R-R><Data>&b;</Data></R-R></sml>", "entities"),
    "entities in health": (LAUGHS + "<HealthData>&b;</HealthData>", "entities"),
    "years to the first beat": ("9" * 11 + LINES, "days"),
    "years long": (
        rows("time,rr\n", "{t},{rr}") + "9e7,800\n" + "90000000.81,810\n",
        "the limit is 60",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_cause(case):
    with pytest.raises(HeartdrumError, match=REFUSED[case][1]):
        opened(REFUSED[case][0])


@pytest.mark.parametrize(
    "name",
    [
        "run.FIT",
        "night.edf",
        "book.xlsx",
        "suunto.json",
        "suunto.sml",
        "export.xml",
        "packed.txt.gz",
        "saved.heartdrum",
    ],
)
def test_a_truncated_file_is_called_so(name):
    with pytest.raises(HeartdrumError, match="cut short"):
        opened(FILES[name][: len(FILES[name]) * 3 // 4], name)


def test_past_the_limit_of_beats_the_limit_is_named(monkeypatch):
    monkeypatch.setattr(assemble, "MAX_BEATS", 39)
    with pytest.raises(HeartdrumError, match="40 beats; the limit is 39"):
        opened(LINES)


EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 40),
        st.binary(max_size=6) | st.sampled_from([b"\n", b"-", b"e99", b",", b'"', b"0", b"nan"]),
    ),
    min_size=1,
    max_size=4,
)


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=15)
@given(edits=EDITS)
def test_a_mutated_file_gives_a_usable_recording_or_a_refusal(name, edits):
    data = FILES[name].encode() if isinstance(FILES[name], str) else FILES[name]
    for share, removed, added in edits:
        at = int(share**3 * len(data))  # headers are hit most
        data = data[:at] + added + data[at + removed :]
    for reading in readings({name: data}):
        if reading.session is None:
            assert isinstance(reading.error, HeartdrumError)
            if isinstance(reading.error, OwnFaultError):
                raise reading.error
        else:
            recording = reading.session.recording
            assert (np.diff(recording.end_times_s) >= 0).all()
            assert json.dumps(numbers(recording, Options(surrogates=0), MAIN), allow_nan=False)
