from dataclasses import replace
from datetime import date, time

import numpy as np
import pytest

from rhythm import HeartdrumError, Recording, Session, Signal
from rhythm.readers.many.batch import read_all
from rhythm.readers.many.breathing import with_breathing
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.readers.start import Start
from tests.rhythm.readers.examples import readings, samples, zipped
from tests.rhythm.readers.sets import RR, beats, belt
from tests.support import real


def belts_joined(files):
    """The rate of each heart's breathing, and the breathing files that were left over."""
    found = readings({"all.zip": zipped(files)})
    hearts = {r.file[8:]: r.session.recording.breathing for r in found if r.session}
    left = [r.file[8:] for r in found if isinstance(r.error, BreathingOnlyError)]
    return {name: signal and round(signal.rate_hz) for name, signal in hearts.items()}, left


@pytest.mark.parametrize(
    ("heart", "breathing"),
    [
        ("p{}.txt", "p{}_resp.csv"),
        ("p{}_RR.txt", "P{}-Breathing.CSV"),
        ("rr/p{}.txt", "resp/p{}.csv"),
        ("p{}/polar_rr.txt", "p{}/belt_10Hz.csv"),
        ("rr{}.txt", "resp{}.csv"),
        ("day {} annaRR.txt", "day {} annaResp.csv"),
    ],
)
def test_each_heart_gets_the_breathing_of_its_own_name(heart, breathing):
    files = {heart.format(n): beats() for n in (1, 11, 2)}
    files |= {breathing.format(n): belt(10 + n) for n in (1, 11, 3)}
    expected = {heart.format(1): 11, heart.format(11): 21, heart.format(2): None}
    assert belts_joined(files) == (expected, [breathing.format(3)])


@pytest.mark.parametrize(
    ("heart", "breathing", "joins"),
    [
        ("morning.txt", "belt.csv", True),
        ("p1_rest.txt", "p1_resp.csv", True),
        ("p1.txt", "p2_resp.csv", False),
        ("p1.txt", "p10_resp.csv", False),
        ("anna.txt", "ben_resp.csv", False),
        ("p1/rr.txt", "p2/resp.csv", False),
        ("p1_before.txt", "p1_after_resp.csv", False),
    ],
)
def test_a_lone_pair_joins_unless_the_names_say_otherwise(heart, breathing, joins):
    found = belts_joined({heart: beats(), breathing: belt(), "README.md": "About"})
    assert found == (({heart: 10}, []) if joins else ({heart: None}, [breathing]))


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"a.txt": beats(), "a_chest.csv": belt(), "a_abdomen.csv": belt()}, "2 breathing files"),
        ({"a_rr.txt": beats(), "a_ibi.txt": beats(), "a_resp.csv": belt()}, "fits 2 recordings"),
        ({"a.txt": beats(), "b.txt": beats(), "resp.csv": belt()}, "under matching names"),
        ({"a.txt": beats(), "b.txt": "", "resp.csv": belt()}, "under matching names"),
    ],
)
def test_among_rivals_nothing_is_guessed(files, said):
    found = readings(files)
    assert len(found) == 3 and said in str(found[-1].error)
    assert not any(reading.session.recording.breathing for reading in found if reading.session)


def test_a_hearts_own_breathing_is_replaced_only_on_request_and_with_a_note():
    both = samples("time,ecg,resp\n", "{t:.3f},{mv:.4f},{belt:.3f}", 200)
    heart, left = readings({"a.csv": both, "a_resp.csv": belt()})
    assert heart.session.recording.breathing.rate_hz == 25 and "of its own" in str(left.error)
    replaced = with_breathing(heart.session, left.error.signal).recording
    assert replaced.breathing.rate_hz == 10 and "in place of" in replaced.origin.notes[-1]


def test_each_real_heart_gets_its_own_respiration():
    found = read_all(map(Source.from_path, real("breathing/marsh-00*")))
    hearts = [reading for reading in found if reading.session]
    assert len(hearts) == len(real("breathing/marsh-00*-beats.csv"))
    for reading in hearts:
        own = reading.file.replace("beats.csv", "respiration.csv")
        recording = reading.session.recording
        assert own.rpartition("/")[2] in recording.origin.notes[-1]
        expected = np.loadtxt(own, delimiter=",", skiprows=1)[:, 1]
        assert recording.breathing.values == pytest.approx(expected, abs=1e-5)


DAY = date(2024, 3, 9)


@pytest.mark.parametrize(
    ("start", "expected_s"),
    [
        (Start(time(0, 0, 5), date(2024, 3, 10)), 15),
        (Start(time(0, 0, 5)), 15),
        (Start(time(23, 59, 43)), -7),
        (Start(unix_s=1.7e9 + 4.5), 4.5),
        (Start(), 0),
        (Start(time(23, 59, 50), date(2024, 3, 10)), None),
        (Start(time(9)), None),
        (Start(unix_s=1.7e9 - 3600), None),
    ],
)
def test_clocks_align_breathing_or_show_that_it_is_from_another_time(start, expected_s):
    recording = Recording.from_intervals(RR, start_time=time(23, 59, 50), start_date=DAY)
    origin = replace(recording.origin, start_unix_s=1.7e9)
    session, signal = Session(replace(recording, origin=origin)), Signal(RR, 1, "breathing")
    if expected_s is None:
        with pytest.raises(HeartdrumError, match="not recorded together"):
            with_breathing(session, signal, start)
    else:
        assert with_breathing(session, signal, start).recording.breathing.start_s == expected_s
