"""What `inspect` and `analyze` print for each recording."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from heartdrum.cli.messages import complain, complaint, remarks, status_of
from heartdrum.cli.streams import say
from rhythm.readers.many.reading import Reading
from rhythm.stretches import Stretch


@dataclass(frozen=True)
class Outcome:
    """Kept small: the long lists of a result live only in `text`."""

    text: str
    row: dict[str, Any] = field(default_factory=dict)
    complaint: str = ""
    status: int = 0
    remarks: Sequence[str] = ()
    stretch: Stretch | None = None  # with `--by-label`, the one that it is of


def failure(reading: Reading, arguments: Namespace) -> Outcome:
    assert reading.error
    row = {"file": reading.file, "error": str(reading.error)}
    text = json.dumps(row) if arguments.json else ""
    return Outcome(text, row, complaint(reading), status_of(reading.error), remarks(reading))


def show(outcomes: list[Outcome], *, among_others: bool) -> int:
    """Print one file's outcomes, and give the exit status that they call for."""
    for outcome in outcomes:
        for message in filter(None, (*outcome.remarks, outcome.complaint)):
            complain(message)
        if outcome.text and (among_others or len(outcomes) > 1 or not outcome.complaint):
            say(outcome.text)
    return max((outcome.status for outcome in outcomes), default=0)
