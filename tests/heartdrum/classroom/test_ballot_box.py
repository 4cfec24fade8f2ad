"""What a poll tells each side and when, and that closed votes stay closed."""

import json
from dataclasses import replace

import pytest

from heartdrum.classroom import polls
from heartdrum.classroom.polls import Poll, Solution, parse_polls, parse_votes
from heartdrum.classroom.votes import BallotBox
from rhythm.errors import ParameterError

OPEN = Poll(question="Which?", answers=("This", "That", "Neither"))
CLOSED = replace(OPEN, closed=True)
SOLVED = replace(CLOSED, solution=Solution((1,), ("No.", "Yes.", "Not quite.")))
SENT = {"question": "Which?", "answers": ["This", "That"], "closed": True}


def box_after(places, poll=OPEN):
    box = BallotBox()
    box.steer({}, None, 0)
    box.steer({"q": poll}, "q", 0)
    for voter, place in enumerate(places):
        box.cast(voter, {"q": place})
    return box


def counts_once_closed(box):
    box.steer({"q": SOLVED}, "q", 0)
    return box.for_teacher(0)["counts"]


def test_until_the_reveal_no_message_depends_on_what_was_chosen():
    one, other = box_after([0] * 6), box_after([1, 2, 1, 2, 0, 1])
    assert one.for_teacher(0) == other.for_teacher(0)
    assert one.for_teacher(0)["answered"] == 6
    assert one.for_phone() == other.for_phone() == box_after([]).for_phone()
    assert counts_once_closed(other) == [1, 3, 2]
    assert other.for_phone()["solution"]["right"] == (1,)


def test_a_prediction_shows_its_spread_without_its_answer():
    box = box_after([0, 0, 1, 1, 2])
    box.steer({"q": CLOSED}, "q", 0)
    assert (box.for_teacher(0)["counts"], box.for_phone()["solution"]) == ([2, 2, 1], None)


@pytest.mark.parametrize(
    ("places", "counts"), [([1] * 4, None), ([1, 1, 1, 1, 7], None), ([1] * 5, [0, 5, 0])]
)
def test_bars_need_five_valid_votes(places, counts):
    assert counts_once_closed(box_after(places)) == counts


def test_a_vote_can_change_until_the_reveal_and_not_after():
    box = box_after([0] * 5)
    box.cast(0, {"q": 2})
    box.cast("undecided", {})
    assert counts_once_closed(box) == [4, 0, 1]
    for voter, votes in {1: {"q": 1}, 2: {}, "undecided": {"q": 1}, "late": {"q": 1}}.items():
        box.cast(voter, votes)
    assert box.for_teacher(0)["counts"] == [4, 0, 1]


def test_after_a_restart_each_phone_brings_its_closed_votes_once():
    box = BallotBox()
    box.cast("before the teacher", {"q": 2})
    box.steer({"q": SOLVED}, "q", 0)
    for voter in range(4):
        box.cast(voter, {"q": 0})
        box.cast(voter, {"q": 1})
    assert box.for_teacher(0)["counts"] == [4, 0, 1]


def test_simulated_students_take_their_time_and_never_mix_with_real_ones():
    box = box_after([0] * 6, replace(OPEN, simulated=True))
    answered = [box.for_teacher(now, 24)["answered"] for now in (0, 2, 5)]
    assert 0 == answered[0] < answered[1] < answered[2] == 24
    box.steer({"q": replace(CLOSED, simulated=True)}, "q", 5)
    spread = box.for_teacher(5, 24)["counts"]
    box.steer({"q": replace(SOLVED, simulated=True)}, "q", 6)
    assert (box.for_teacher(6, 24)["counts"], sum(spread)) == (spread, 24)
    assert box_after([0] * 6).for_teacher(9, 24)["answered"] == 6


def test_a_game_has_scores_only_after_its_last_reveal():
    asked = Poll(question="Real?", answers=("A", "B"), game="r0")
    solved = replace(asked, closed=True, solution=Solution((0,), ("", "")))
    rounds, box = {f"r{n}": solved for n in range(9)}, BallotBox()
    box.steer({"q": SOLVED} | rounds | {"r9": asked}, "r9", 0)
    for voter in range(5):
        box.cast(voter, {f"r{n}": int(n < voter) for n in range(10)})
    assert box.for_teacher(0)["scores"] is None
    assert box.for_phone()["game"] == {"round": 10, "of": 10, "solved": dict.fromkeys(rounds, (0,))}
    box.steer({"q": SOLVED} | rounds | {"r9": solved}, "r9", 0)
    scores = json.loads(json.dumps(box.for_teacher(0)))["scores"]
    assert scores["players"] == [0] * 6 + [1] * 5
    assert scores["verdict"].startswith("Most of us were right in 8 of 10 rounds.")


def test_a_phone_gets_nothing_that_only_the_teachers_tab_keeps():
    box = BallotBox()
    box.steer(parse_polls({"q": SENT | {"seed": 987654321, "game": "q"}}), "q", 0)
    assert "987654321" not in json.dumps(box.for_phone())


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ([], "up to 64 polls"),
        ({f"q{n}": SENT for n in range(65)}, "up to 64 polls"),
        ({"a b": SENT}, "id"),
        ({"q": 3}, "a question and answers"),
        ({"q": SENT | {"answers": []}}, "from 1 to 12"),
        ({"q": SENT | {"answers": ["a"] * 13}}, "from 1 to 12"),
        ({"q": SENT | {"question": "a" * 601}}, "600 characters"),
        ({"q": SENT | {"solution": {"right": [2], "feedback": ["", ""]}}}, "right answers"),
        ({"q": SENT | {"solution": {"right": [0], "feedback": [""]}}}, "every answer"),
        ({"q": SENT | {"closed": False, "solution": {}}}, "still open"),
    ],
)
def test_absurd_polls_are_refused_with_their_cause(sent, cause):
    with pytest.raises(ParameterError, match=cause):
        parse_polls(sent)


@pytest.mark.parametrize("sent", [None, {"q": "hello"}, {"q": True}, {"q": -1}, {"<b>": 0}])
def test_a_vote_is_a_number_and_never_text(sent):
    with pytest.raises(ParameterError):
        parse_votes(sent)


def test_of_too_many_votes_the_latest_are_kept():
    kept = parse_votes({f"q{n}": 0 for n in range(polls.MOST_VOTES + 1)})
    assert list(kept) == [f"q{n}" for n in range(1, polls.MOST_VOTES + 1)]
