"""What the teacher's browser is sent of a lesson's question."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.classroom.polls import parse_polls
from heartdrum.ui.views import lesson
from heartdrum.ui.widgets import votes


@pytest.fixture
def mounted(monkeypatch):
    data = []
    monkeypatch.setattr(lesson, "open_class", object)
    monkeypatch.setattr(votes, "mount_module", lambda _, given, *__, **___: data.append(given))
    return data


def panel(step, answers=3, closed_topic=None):
    def page(step, answers):
        from heartdrum.lessons.course import Place
        from heartdrum.lessons.loading import Answer, Lesson, Question
        from heartdrum.ui.views.lesson import panel

        given = tuple(Answer(f"No. {n}", n == 1, "Because. " * 99) for n in range(answers))
        question = Question("Which? " * 99, given)
        panel(Lesson("", "", "", "", "", question, question), Place(1, step), 1)

    app = AppTest.from_function(page, args=(step, answers), default_timeout=60)
    progress = {"id": "p", "closed": True, "played": 0, "seed": 0, "at_scores": False}
    app.session_state["votes"] = {"told": {"progress": progress | {"topic": closed_topic}}}
    assert not app.run().exception
    return app


def test_a_solution_is_sent_only_for_a_closed_check_or_on_why(mounted):
    for step in ("Question", "Check"):
        panel(step)
        panel(step, closed_topic=mounted[-1]["topic"])
    panel("Check", closed_topic=mounted[0]["topic"])
    panel("Why")
    assert [bool(data["solution"]) for data in mounted] == [False, False, False, True, False, True]
    assert mounted[-1]["topic"] == mounted[0]["topic"]


def test_long_texts_are_cut_to_what_the_server_takes(mounted):
    panel("Why")
    poll = parse_polls({"p": json.loads(json.dumps(mounted[0])) | {"closed": True}})["p"]
    assert poll.question[-1] == poll.solution.feedback[0][-1] == "…"


@pytest.mark.parametrize(("answers", "stays"), [(12, False), (13, True)])
def test_a_question_with_too_many_answers_stays_on_the_projector(mounted, answers, stays):
    said = " ".join(element.proto.body for element in panel("Check", answers).get("html"))
    assert ("stays here" in said, not mounted) == (stays, stays)
