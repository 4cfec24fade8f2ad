"""Emoji, old code pages and quotes come out as the user wrote them."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from heartdrum.charts.beats import tachogram
from heartdrum.charts.output import chart_svg, drawing
from heartdrum.cohort.charts import by_condition
from heartdrum.lessons.loading import FOLDER_VARIABLE
from rhythm.recording import Event, Recording
from tests.heartdrum.test_lessons import RELEASED, lessons_page, words
from tests.heartdrum.test_questions import dropped, opened
from tests.rhythm.readers.examples import LINES
from tests.support import intervals, real

# Whatever the place of a cut, one of the first two has the middle of an emoji there.
SHORTENED = {"😱" * 40: "😱" * 23 + "…", "a" + "🫀" * 40: "a" + "🫀" * 22 + "…"}
WHOLE = ("👩\u200d🏫 \U0001fae9", "x" * 23 + "😌")


def texts(build, *arguments):
    svg = ElementTree.fromstring(chart_svg(drawing(build, *arguments)))
    return [element.text for element in svg.findall(".//{*}text")]


def test_labels_of_events_groups_and_conditions_are_shortened_by_whole_characters():
    labels, expected = (*SHORTENED, *WHOLE), (*SHORTENED.values(), *WHOLE)
    events = tuple(Event(10.0 * at, label) for at, label in enumerate(labels))
    marked = texts(tachogram, replace(Recording.from_intervals(intervals()), events=events))
    assert [marked.count(label) for label in expected] == [1] * 4
    rows = tuple((at, "name", label, "who", label, 4.0 + at) for at, label in enumerate(labels))
    compared = texts(by_condition, rows, labels, "PCR")
    assert [compared.count(label) for label in expected] == [2] * 4


def test_a_report_shows_labels_with_emoji(run, tmp_path):
    (session,) = real("faults/emoji_label.heartdrum")
    run("report", session, "--surrogates", 0, "-o", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text("utf-8")
    assert ">Watching a scary film 😱<" in report and f">Breathing slowly {'😌' * 5}<" in report


@pytest.mark.parametrize(
    ("lead", "encoding", "is_guessed"),
    [
        ("Posłuchaj, czy serce bije równo i czy się śpieszy.", "cp1250", True),
        ("心脏不是节拍器。吸气的时候心跳加快，呼气的时候心跳变慢。", "gbk", True),
        ("Posłuchaj 心脏", "utf-8", False),
        ("Posłuchaj 心脏", "utf-16", False),
    ],
)
def test_a_lesson_in_a_code_page_is_read_and_the_guess_is_stated(
    lead, encoding, is_guessed, tmp_path, monkeypatch
):
    (tmp_path / "mine.toml").write_text(f'lead = "{lead}"\n{RELEASED.read_text("utf-8")}', encoding)
    (tmp_path / "glossary.md").write_text(lead, encoding)
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    for number, name in ((1, "mine.toml"), (98, "glossary.md")):
        shown = words(lessons_page(number))
        assert lead in shown
        assert (f"{name} is not saved as UTF-8" in shown) == is_guessed


def test_quotes_in_a_dropped_files_name_are_quotes_again():
    app = dropped({"my %22calm%22 100%25.txt": LINES})
    assert opened(app).origin.name == 'my "calm" 100%25.txt'
