"""Dropping files in the app, and answering what the readers ask."""

import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.cohort.labels import Labels
from rhythm.readers.options import ReadOptions
from tests.rhythm.readers.examples import RR, rows, samples, zipped
from tests.support import intervals, real, two_hearts

BARE_ECG = samples("", "{uv:.0f}", 250)
TIMED_ECG = samples("time (s),ECG\n", "{t:.4f},{uv:.0f}", 500)
PEOPLE = {"anna": intervals(), "ben": np.round(0.75 * intervals(seed=1))}


def only_files(page):
    from heartdrum.ui.shell import frame
    from heartdrum.ui.views.compare import data_set
    from heartdrum.ui.views.recordings import upload

    frame.frame(upload.own_files if page == "recordings" else data_set.current_data_set)


def dropped(files, page="recordings", app=None):
    app = app or AppTest.from_function(only_files, args=(page,), default_timeout=60).run()
    contents = [(n, d.encode() if isinstance(d, str) else d, "") for n, d in files.items()]
    return app.file_uploader[0].set_value(contents).run()


def shown(app, kind=""):
    """The text of each piece of HTML of this class."""
    bodies = [element.proto.body for element in app.get("html")]
    return [unescape(re.sub("<.*?>", " ", b)) for b in bodies if f'class="hd-{kind}' in b]


def press(app, label, place=0):
    [button for button in app.button if button.label == label][place].click().run()


def choose(app, title):
    (place,) = [at for at, card in enumerate(shown(app, "rival")) if title in card]
    press(app, "Open it this way", place)


def field(app, label):
    return next(w for w in (*app.selectbox, *app.number_input) if w.label == label)


def opened(app):
    return app.session_state.view.session.recording


def assert_is_the_drawn_heart(recording):
    np.testing.assert_allclose(recording.intervals_ms, RR, atol=4)


def test_each_rival_has_a_plot_and_its_pulse_and_opens_by_one_click():
    app = dropped({"two.csv": two_hearts("**slow**,<b>fast</b>")})
    assert sorted(" ".join(card.split()) for card in shown(app, "rival")) == [
        '68 a minute Column "**slow**"',
        '91 a minute Column "<b>fast</b>"',
    ]
    assert len(app.get("vega_lite_chart")) == 2
    choose(app, "slow")
    assert opened(app).intervals_ms.tolist() == PEOPLE["anna"].tolist()
    assert not shown(app, "rival")
    press(app, "Take back my answers")
    choose(app, "fast")
    assert opened(app).intervals_ms.tolist() == PEOPLE["ben"].tolist()


@pytest.mark.parametrize("others", [{}, {"other.csv": TIMED_ECG}])
def test_an_answer_is_kept_for_the_second_question_and_people_are_listed(others):
    lines = [
        f"{who},{rr:.0f},{0.8 * other:.0f}"
        for seed, (who, own) in enumerate(PEOPLE.items(), 5)
        for rr, other in zip(own, intervals(seed=seed), strict=True)
    ]
    app = dropped({"class.csv": "\n".join(["who,left,right", *lines]), **others})
    field(app, "Person (id) column").set_value("1")
    press(app, "Read again")
    choose(app, "left")
    assert opened(app).intervals_ms.tolist() == PEOPLE["anna"].tolist()
    press(app, "Open")
    assert opened(app).intervals_ms.tolist() == PEOPLE["ben"].tolist()
    assert "class.csv (ben)" in shown(app, "notice hd-good")[0]


def test_the_form_starts_from_the_answer_and_overrules_it():
    app = dropped({"ecg.txt": BARE_ECG})
    choose(app, "256 Hz")
    assert field(app, "Sampling rate (Hz)").value == 256
    field(app, "Sampling rate (Hz)").set_value(250)
    press(app, "Read again")
    assert_is_the_drawn_heart(opened(app))


def test_a_question_without_rivals_is_answered_in_the_form():
    app = dropped(
        {
            "sub-1_physio.tsv": BARE_ECG,
            "sub-1_physio.json": '{"Columns": ["cardiac"], "StartTime": 0}',
        }
    )
    assert not shown(app, "rival") and "rate" in shown(app, "notice hd-caution")[0]
    field(app, "Sampling rate (Hz)").set_value(250)
    press(app, "Read again")
    assert_is_the_drawn_heart(opened(app))


def test_the_form_sets_microseconds_the_time_unit_and_the_id_column():
    lines = [
        f"{who},{t / 60_000:.7f},{1000 * rr:.0f}"
        for who, own in enumerate(PEOPLE.values())
        for t, rr in zip(np.cumsum(own), own, strict=True)
    ]
    app = dropped({"odd.csv": "\n".join(lines)})
    answers = {
        "Unit": ("unit", "us"),
        "Heart column": ("column", "column 3"),
        "Time column": ("time_column", "column 2"),
        "Time unit": ("time_unit", "min"),
        "Person (id) column": ("id_column", "column 1"),
    }
    for label, (_, value) in answers.items():
        field(app, label).set_value(value)
    press(app, "Read again")
    batch = app.session_state.upload.batch
    assert ReadOptions(**batch.shared) == ReadOptions(**dict(answers.values()))
    for session, own in zip(batch.sessions, PEOPLE.values(), strict=True):
        np.testing.assert_allclose(session.recording.intervals_ms, own)


def test_what_was_done_to_the_rows_is_said_on_both_pages():
    header, *lines = rows("time,RR (ms)\n", "{at},{rr}").splitlines()
    files = {"newest.csv": "\n".join([header, *lines[::-1]])}
    assert "turned round" in shown(dropped(files), "notice hd-good")[0]
    assert "turned round" in dropped(files, "compare").text[0].value


@pytest.mark.parametrize("packed", [False, True])
def test_on_compare_an_answer_holds_for_its_file_and_corrected_labels_stay(packed):
    files = {"a.txt": BARE_ECG, "b.csv": TIMED_ECG, "c.txt": BARE_ECG, "d.txt": BARE_ECG}
    app = dropped({"all.zip": zipped(files)} if packed else files, "compare")
    members, mine = app.session_state.data_set.members, Labels("me", "rowers", "rest")
    members[0] = replace(members[0], labels=mine)
    assert "a.txt: " in shown(app, "notice hd-caution")[0]
    choose(app, "250 Hz")
    assert [m.name for m in app.session_state.data_set.members] == ["a.txt", "b.csv"]
    next(t for t in app.toggle if "all 2 files" in t.label).set_value(True).run()
    choose(app, "250 Hz")
    members = app.session_state.data_set.members
    assert [m.name for m in members] == list(files) and members[1].labels == mine
    for member in members:
        assert_is_the_drawn_heart(member.session.recording)


def test_on_compare_an_answered_file_is_added_once_and_can_be_taken_back():
    app = dropped({"first.csv": TIMED_ECG}, "compare")
    app.toggle[0].set_value(True)
    dropped({"second.txt": BARE_ECG}, app=app)
    choose(app, "250 Hz")
    assert [m.name for m in app.session_state.data_set.members] == ["first.csv", "second.txt"]
    press(app, "Take back my answers")
    assert [m.name for m in app.session_state.data_set.members] == ["first.csv"]


def test_sample_numbers_of_r_peaks_give_their_pulse_at_the_chosen_rate():
    (path,) = real("misreads/r_peaks_500.csv")
    app = dropped({path.name: path.read_bytes()})
    choose(app, "500 Hz")
    peaks = np.loadtxt(path, skiprows=1)
    np.testing.assert_allclose(opened(app).intervals_ms, 2 * np.diff(peaks))


def test_files_of_one_name_are_listed_with_their_folders():
    files = {f"{who}/rest.txt": "\n".join(map(str, own)) for who, own in PEOPLE.items()}
    rows = shown(dropped({"class.zip": zipped(files)}), "aside")
    assert all(any(name in row for row in rows) for name in files)


def test_a_breathing_file_that_joined_the_open_recording_can_be_taken_off():
    belt = "".join(f"{t:.1f},{np.sin(1.5 * t):.3f}\n" for t in np.arange(0, 200, 0.1))
    app = dropped({"mine.txt": "\n".join(map(str, intervals(300)))})
    alone = opened(app)
    assert opened(dropped({"belt.csv": f"time_s,breathing\n{belt}"}, app=app)).breathing
    press(app, "Take it off again")
    assert opened(app) is alone
