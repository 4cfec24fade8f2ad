"""Polls as the teacher's tab sends them, and votes as a phone does, within limits."""

import re
from dataclasses import dataclass
from typing import Any

from rhythm.errors import ParameterError

MOST_POLLS = 64
MOST_VOTES = 200  # a phone's latest; it also holds those of polls that the teacher has dropped
MOST_ANSWERS = 12
LONGEST_TEXT = 600
_ID = re.compile(r"[\w.-]{1,32}", re.ASCII)


@dataclass(frozen=True)
class Solution:
    """The places of the right answers, and what is said to those who gave each answer."""

    right: tuple[int, ...]
    feedback: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Poll:
    """One question. It has no `solution` until the teacher gives it away.

    The rounds of one listening game share a `game`. Only simulated students count in a
    `simulated` poll, and they count in no other.
    """

    question: str
    answers: tuple[str, ...]
    closed: bool = False
    solution: Solution | None = None
    game: str | None = None
    simulated: bool = False


def parse_polls(sent: Any) -> dict[str, Poll]:
    """A plan's `polls`, oldest first."""
    if not isinstance(sent, dict) or len(sent) > MOST_POLLS:
        raise ParameterError(f"A plan holds up to {MOST_POLLS} polls, each under its id.")
    return {_id(name): _poll(poll) for name, poll in sent.items()}


def parse_votes(sent: Any) -> dict[str, int]:
    """A phone's `votes`: the place of its answer to each poll."""
    if not isinstance(sent, dict) or not all(_is_place(v, MOST_ANSWERS) for v in sent.values()):
        raise ParameterError(f"A vote is an answer's place, from 0 to {MOST_ANSWERS - 1}.")
    return {_id(name): place for name, place in list(sent.items())[-MOST_VOTES:]}


def _poll(sent: Any) -> Poll:
    if not isinstance(sent, dict):
        raise ParameterError("A poll has a question and answers.")
    answers, closed = _texts(sent.get("answers")), sent.get("closed") is True
    solution, game = sent.get("solution"), sent.get("game")
    if solution is not None and not closed:
        raise ParameterError("A poll that is still open may not hold its solution.")
    return Poll(
        question=_text(sent.get("question")),
        answers=answers,
        closed=closed,
        solution=None if solution is None else _solution(solution, len(answers)),
        game=None if game is None else _id(game),
        simulated=sent.get("simulated") is True,
    )


def _solution(sent: Any, answers: int) -> Solution:
    match sent:
        case {"right": [*right], "feedback": [*feedback]} if 0 < len(right) <= answers == len(
            feedback
        ) and all(_is_place(place, answers) for place in right):
            return Solution(tuple(right), _texts(feedback))
    raise ParameterError("A solution names the right answers, and has feedback for every answer.")


def _is_place(sent: Any, answers: int) -> bool:
    return type(sent) is int and 0 <= sent < answers


def _id(sent: Any) -> str:
    if not (isinstance(sent, str) and _ID.fullmatch(sent)):
        raise ParameterError("A poll's id is up to 32 letters and digits.")
    return sent


def _texts(sent: Any) -> tuple[str, ...]:
    if not (isinstance(sent, list) and 0 < len(sent) <= MOST_ANSWERS):
        raise ParameterError(f"A poll has from 1 to {MOST_ANSWERS} answers.")
    return tuple(map(_text, sent))


def _text(sent: Any) -> str:
    if not (isinstance(sent, str) and len(sent) <= LONGEST_TEXT):
        raise ParameterError(f"A question, answer or feedback has up to {LONGEST_TEXT} characters.")
    return sent
