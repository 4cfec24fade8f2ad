"""A question on the projector, which the open class answers on its phones.

The tab keeps the polls, and says how far it has got. A solution is sent to it only once it has
closed the vote, or the page itself tells the answer.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal

from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.polls import LONGEST_TEXT, MOST_POLLS, Solution
from heartdrum.game import ROUNDS
from heartdrum.ui.widgets.mount import ignore, mount_module, sent

# "told" is a prediction on the screen that answers it.
Kind = Literal["prediction", "told", "check", "game"]

_KEY = "votes"


@dataclass(frozen=True)
class Progress:
    """The tab's latest poll on a topic. In a game it follows `played` rounds drawn from `seed`."""

    topic: str
    id: str
    closed: bool
    played: int
    seed: int
    at_scores: bool


def progress(topic: str) -> Progress | None:
    """None until the tab has said."""
    told = sent(_KEY, "told")
    return Progress(**told["progress"]) if told and told["progress"]["topic"] == topic else None


def put_to_vote(
    topic: str, kind: Kind, question: str, answers: Sequence[str], solution: Solution | None
) -> None:
    """A `topic` names the question, and finds its votes again."""
    heard = progress(topic)
    given_away = kind == "told" or (heard is not None and heard.closed)
    data = {
        "topic": topic,
        "kind": kind,
        "question": _shortened(question),
        "answers": list(map(_shortened, answers)),
        "solution": {"right": solution.right, "feedback": list(map(_shortened, solution.feedback))}
        if solution and given_away
        else None,
        "heard": heard and asdict(heard),
        "limits": {"voters": FEWEST_HEARTS, "polls": MOST_POLLS, "rounds": ROUNDS},
    }
    mount_module("votes", data, _KEY, told=ignore)


def _shortened(text: str) -> str:
    text = text.strip()
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…"
