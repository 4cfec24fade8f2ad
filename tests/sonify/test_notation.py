import re
from dataclasses import replace
from xml.etree import ElementTree

import music21
import numpy as np
import pytest

from rhythm import Recording
from rhythm.recording import Origin
from sonify import ScoreOptions, compose
from sonify.notation.musicxml import musicxml
from sonify.notation.sheet import VIEWS, sheet_svg
from tests.support import ragged, sine_heart


def read_by_music21(score):
    return music21.converter.parseData(musicxml(score), format="musicxml")


def test_a_pure_7_to_2_is_shown_and_barred_in_seven():
    score = compose(sine_heart(3.5, 71))
    bars = list(read_by_music21(score).recurse().getElementsByClass("Measure"))[2:-1]
    assert [len(bar.notesAndRests) for bar in bars] == [7] * 9
    assert {bar.barDuration.quarterLength for bar in bars} == {3.5}
    staff = ElementTree.fromstring(sheet_svg(score, "percussion"))
    measures = [m for m in staff.iter() if m.get("class") == "measure"]
    assert [len([n for n in m.iter() if n.get("class") == "note"]) for m in measures[2:-1]] == [
        7
    ] * 9
    assert "7:2" in "".join(staff.itertext())


def test_musicxml_has_a_note_wherever_the_heart_sped_up():
    recording = ragged(2, 120)
    notes = (
        read_by_music21(compose(recording, ScoreOptions(soft_strokes=False)))
        .flatten()
        .notesAndRests
    )
    quicker = np.r_[False, np.diff(recording.intervals_ms) < 0] & recording.joined
    assert [not note.isRest for note in notes] == quicker.tolist()
    assert [note.offset for note in notes] == [beat / 2 for beat in range(120)]


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_has_each_beat_once_and_the_name_as_text(view):
    name = "<script>&\x07</script>"
    svg = sheet_svg(compose(replace(ragged(0, 80), origin=Origin(name))), view)
    assert re.findall(r' id="b(\d+)"', svg) == [str(beat) for beat in range(80)]
    assert ElementTree.fromstring(svg).findtext("{*}title") == "<script>&</script>"


def test_mensural_values_are_relative_and_the_scale_is_stated():
    score = compose(Recording.from_intervals(np.tile([900, 920, 940, 880, 860], 12)))
    assert score.values[20:25].tolist() == [0, 1, 2, -1, -2]
    assert "Each step is 20 ms" in sheet_svg(score)


def test_every_musicxml_note_names_the_wood_block():
    score = compose(ragged(2, 120))
    tree = ElementTree.fromstring(musicxml(score))
    declared = tree.find(".//score-instrument").get("id")
    assert tree.find(".//midi-instrument").get("id") == declared
    notes = tree.findall(".//note[unpitched]")
    # The order is that of the MusicXML schema.
    assert {tuple(child.tag for child in note)[:4] for note in notes} == {
        ("unpitched", "duration", "instrument", "type")
    }
    assert {note.find("instrument").get("id") for note in notes} == {declared}
    heard = [note.getInstrument() for note in read_by_music21(score).recurse().notes]
    assert [type(each) for each in heard] == [music21.instrument.Woodblock] * len(notes)
