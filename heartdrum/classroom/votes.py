"""A class's votes, and what each side may know of them."""

import random
from collections.abc import Hashable, Mapping
from dataclasses import asdict
from typing import Any

from heartdrum.classroom import scores
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.polls import Poll
from heartdrum.game import ROUNDS

Votes = Mapping[str, int]

_THINKING_S = (0.5, 4.0)  # how long a simulated student takes


class BallotBox:
    """The polls of the teacher's plan, and each phone's votes. `now` is in seconds."""

    def __init__(self) -> None:
        self._polls: Mapping[str, Poll] = {}
        self._shown: str | None = None
        self._shown_at = 0.0
        self._votes: dict[Hashable, Votes] = {}
        # The polls of the first plan. They are older than this box, which missed their votes.
        self._restored: frozenset[str] | None = None

    def steer(self, polls: Mapping[str, Poll], shown: str | None, now: float) -> None:
        if self._restored is None:
            self._restored = frozenset(polls)
        if shown != self._shown:
            self._shown_at = now
        self._polls, self._shown = polls, shown if shown in polls else None

    def cast(self, voter: Hashable, votes: Votes) -> None:
        """Take all of a phone's votes. Those on a closed poll stay as they were."""
        final = {name for name, poll in self._polls.items() if poll.closed}
        if voter not in self._votes:
            final -= self._restored or set()
        held = self._votes.get(voter, {})
        self._votes[voter] = {name: place for name, place in votes.items() if name not in final} | {
            name: place for name, place in held.items() if name in final
        }

    def forget(self, voter: Hashable) -> None:
        self._votes.pop(voter, None)

    def for_phone(self) -> dict[str, Any] | None:
        """The same for every phone, which works out its own score from `rounds`."""
        if self._shown is None:
            return None
        poll, rounds = self._polls[self._shown], self._rounds(self._shown)
        solved = {name: solution.right for name, p in rounds.items() if (solution := p.solution)}
        return {
            "id": self._shown,
            "question": poll.question,
            "answers": poll.answers,
            "closed": poll.closed,
            "solution": poll.solution and asdict(poll.solution),
            "game": {"round": len(rounds), "of": ROUNDS, "solved": solved} if rounds else None,
        }

    def for_teacher(self, now: float, simulated_students: int = 0) -> dict[str, Any] | None:
        """Until the poll is closed, nothing but how many have answered."""
        if self._shown is None:
            return None
        name, poll, rounds = self._shown, self._polls[self._shown], self._rounds(self._shown)
        voters = list(self._votes.values())
        if poll.simulated:
            voters = _guesses(rounds or {name: poll}, simulated_students, now - self._shown_at)
        given = [place for votes in voters if (place := _answer(votes, name, poll)) is not None]
        told = poll.closed and len(given) >= FEWEST_HEARTS
        is_over = len(rounds) == ROUNDS and poll.solution is not None
        return {
            "id": name,
            "closed": poll.closed,
            "answered": len(given),
            "counts": [given.count(place) for place in range(len(poll.answers))] if told else None,
            "scores": _scores(rounds, voters) if is_over else None,
        }

    def _rounds(self, name: str) -> dict[str, Poll]:
        """Those of this poll's game; none for a lesson's question."""
        game = self._polls[name].game
        return {other: poll for other, poll in self._polls.items() if game and poll.game == game}


def _answer(votes: Votes, name: str, poll: Poll) -> int | None:
    place = votes.get(name)
    return place if place is not None and place < len(poll.answers) else None


def _mark(votes: Votes, name: str, poll: Poll) -> bool | None:
    place = _answer(votes, name, poll)
    return None if place is None or poll.solution is None else place in poll.solution.right


def _scores(rounds: Mapping[str, Poll], voters: list[Votes]) -> dict[str, Any]:
    found = scores.scores_of([[_mark(votes, *one) for one in rounds.items()] for votes in voters])
    return {
        "players": found.players,
        "coins": found.coins,
        "verdict": scores.verdict(found),
        "notes": scores.notes(found),
    }


def _guesses(polls: Mapping[str, Poll], students: int, waited_s: float) -> list[Votes]:
    """Simulated students know no answer. They guess, and guess the same after a restart."""
    voters: list[dict[str, int]] = [{} for _ in range(students)]
    for name, poll in polls.items():
        draw = random.Random(name)
        for votes in voters:
            place, thinking_s = draw.randrange(len(poll.answers)), draw.uniform(*_THINKING_S)
            if poll.closed or thinking_s <= waited_s:
                votes[name] = place
    return [*voters]
