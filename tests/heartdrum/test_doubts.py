"""A reader's doubt reaches every face, and the user can settle it."""

import csv
import html
from dataclasses import replace

import numpy as np
import pytest

from app import ABOUT_THE_RECORDING
from heartdrum.cohort.members import members_of
from heartdrum.text import in_doubt
from heartdrum.ui.kit.address import PRIVATE, View, from_address
from heartdrum.ui.views.recordings.drops import DataSet
from rhythm import Session, read
from rhythm.errors import Rival
from rhythm.readers.session_file import session_bytes
from tests.heartdrum import test_one_result as pages
from tests.heartdrum.test_one_result import downloads  # noqa: F401
from tests.heartdrum.test_questions import choose, dropped, opened, press, shown
from tests.rhythm.readers.examples import readings, zipped
from tests.rhythm.readers.sets import beats, on_disk

TYPED = "".join(f"{1000 + 100 * np.sin(beat / 8):.0f}\n" for beat in range(300))
FILES = {"typed.txt": TYPED, "heart.txt": beats(400)}
WARNING = "may not be heartbeats"


@pytest.fixture
def doubts(tmp_path, monkeypatch):
    monkeypatch.chdir(on_disk(tmp_path, FILES))
    found = read("typed.txt").origin.doubts
    assert found
    return found


@pytest.mark.parametrize("command", ["inspect", "analyze"])
def test_json_and_text_have_the_doubts(command, doubts, objects, run):
    assert [found["doubts"] for found in objects(command, *FILES)] == [list(doubts), []]
    assert run(command, *FILES).out.count(in_doubt(doubts)) == 1


def test_the_doubts_are_a_tables_last_column(doubts, run, tmp_path):
    run("analyze", *FILES, "missing.txt", "--csv", "out.csv", status=2)
    rows = csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines())
    assert [row[-1] for row in rows] == ["doubts", " ".join(doubts), "", ""]


@pytest.mark.parametrize(
    "command",
    [
        "inspect --json",
        "analyze --csv out.csv",
        "convert -o out.txt",
        "render -o out.mid",
        "play",
        "report --surrogates 0 -o out.html",
    ],
)
def test_every_command_succeeds_and_states_the_doubt_once(
    command, doubts, run, no_figures, monkeypatch
):
    monkeypatch.setattr("heartdrum.cli.commands.play_aloud", lambda *_: None)
    said = run(*command.split(), "typed.txt").err
    assert said.count(f"typed.txt: {in_doubt(doubts)}") == 1 and "--content intervals" in said
    assert run(*command.split(), "typed.txt", "--content", "intervals").err == ""
    assert run(*command.split(), "heart.txt").err == ""


def test_a_report_has_the_doubt_in_its_overview_and_its_section(doubts, run, no_figures, tmp_path):
    run("report", *FILES, "--surrogates", 0, "-o", "out.html")
    parts = html.unescape((tmp_path / "out.html").read_text("utf-8")).split("<section>")
    assert [in_doubt(doubts) in part for part in parts] == [True, True, False]


def test_a_saved_session_keeps_its_doubt_until_the_user_lifts_it(doubts, run, objects):
    run("convert", "typed.txt", "-o", "saved.heartdrum")
    assert objects("inspect", "saved.heartdrum")[0]["doubts"] == list(doubts)
    assert objects("inspect", "saved.heartdrum", "--content", "intervals")[0]["doubts"] == []


@pytest.mark.parametrize("page", [*ABOUT_THE_RECORDING, "recordings"])
def test_the_pages_about_a_recording_state_its_doubt(page, doubts):
    settings = from_address({"surrogates": "39"}).settings
    view = View(Session(read("typed.txt")), PRIVATE, settings)
    assert in_doubt(doubts) in pages.opened(page, {}, view=view)


def test_compare_names_the_doubtful_and_its_table_ends_with_them(doubts, downloads):  # noqa: F811
    data_set = DataSet(members_of(readings(FILES)), own=True)
    said = pages.opened("compare", {"compare_view": "table"}, data_set=data_set)
    assert f"The numbers in typed.txt {WARNING}" in said
    rows = csv.reader(pages.made(downloads, "measures.csv").decode().splitlines())
    assert [row[-1] for row in rows] == ["Doubts", " ".join(doubts), ""]


def is_in_doubt(app):
    assert not app.exception
    is_shown = any(WARNING in notice for notice in shown(app, "notice"))
    assert is_shown == bool(opened(app).origin.doubts)
    return is_shown


def test_one_press_lifts_a_doubt_and_can_be_taken_back():
    app = dropped({"typed.txt": TYPED})
    assert is_in_doubt(app)
    press(app, "They are beat intervals")
    assert not is_in_doubt(app) and len(opened(app)) == 300
    assert not app.session_state.upload.batch.readings[0].doubts
    press(app, "Take back my answers")
    assert is_in_doubt(app)


def test_a_saved_sessions_doubt_can_be_lifted_too():
    saved = session_bytes(readings({"typed.txt": TYPED})[0].session)
    app = dropped({"saved.heartdrum": saved})
    assert is_in_doubt(app)
    press(app, "They are beat intervals")
    assert not is_in_doubt(app)


def test_a_rival_reads_only_its_own_file_again_and_opens_it():
    app = dropped({"class.zip": zipped(FILES)})
    assert not is_in_doubt(app)
    batch = app.session_state.upload.batch
    typed, answers = batch.readings[1], {"content": "intervals", "unit": "samples", "rate_hz": 2000}
    rival = Rival("Samples at 2000 Hz", answers, 120, (0.5, 1.0), (500, 510))
    recording = typed.session.recording
    recording = replace(recording, origin=replace(recording.origin, rivals=(rival,)))
    batch.readings[1] = replace(typed, session=Session(recording))
    press(app.run(), "Open")
    assert is_in_doubt(app)
    choose(app, "2000 Hz")
    assert not is_in_doubt(app) and opened(app).intervals_ms[0] == 500
    assert round(batch.sessions[0].recording.heart_rate_bpm) == 68


def test_an_earlier_files_doubt_names_that_file_and_follows_the_new_refusal():
    app = dropped({"words.txt": "no numbers here"}, app=dropped({"typed.txt": TYPED}))
    *_, refusal, doubt = (notice.strip() for notice in shown(app, "notice"))
    assert refusal.startswith("words.txt: ") and doubt.startswith("typed.txt: ")
