"""The events of a BIDS run."""

import csv
import math

from rhythm.errors import ReadError
from rhythm.readers.damage import printable
from rhythm.readers.draft import Draft
from rhythm.readers.formats.labs.bids_names import event_tables
from rhythm.readers.source import Source
from rhythm.recording import Event

_LABEL_COLUMNS = ("trial_type", "condition", "event_type", "value")


def add_events(source: Source, zero_s: float, draft: Draft) -> None:
    """Add the events of the nearest events table to the draft.

    Their onsets are on the run's clock, where the recording's 0 s is at `zero_s`.
    """
    for table in event_tables(source)[:1]:
        try:
            rows = list(csv.DictReader(table.read_text().split("\n"), delimiter="\t"))
        except (ReadError, csv.Error):
            draft.notes.append(f"{table.basename} is damaged, and its events are left out.")
            return
        timed = [row for row in rows if math.isfinite(_seconds(row, "onset"))]
        draft.events += [_event(row, zero_s) for row in timed]
        if len(timed) < len(rows):
            draft.notes.append(
                f"In {table.basename}, {len(rows) - len(timed):,} of {len(rows):,} events have "
                "no onset, and are left out."
            )


def _event(row: dict[str, str], zero_s: float) -> Event:
    labels = (row[name] for name in _LABEL_COLUMNS if row.get(name) not in (None, "", "n/a"))
    seconds = _seconds(row, "duration")
    return Event(
        round(_seconds(row, "onset") - zero_s, 9),
        printable(next(labels, "event")),
        seconds if 0 < seconds < math.inf else 0.0,
    )


def _seconds(row: dict[str, str], column: str) -> float:
    try:
        return float(row.get(column) or "nan")
    except ValueError:
        return math.nan
