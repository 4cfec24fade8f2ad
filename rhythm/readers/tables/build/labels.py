"""Events from a table's column of stages or markers."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.damage import printable
from rhythm.readers.draft import with_origin
from rhythm.readers.headers import words
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.columns import Column
from rhythm.recording import Event, Recording

RowTimes = Callable[[IntArray], FloatArray]  # the seconds at which these rows begin

_NAMED = re.compile(
    r"\b(stage|phase|condition|activity|event|marker|trigger|label|state|segment|block|lap|posture"
    r"|task|annotation|comment|note)s?\b"
)
_MOST_CHANGES = 20_000
_BRIEF_S = 3.0  # a marker fills a packet's rows, or a trigger pulse's
_FLICKERING_SHARE = 0.3  # of the runs are brief where a column labels single beats, as N and V do


def with_labels(recording: Recording, candidate: Candidate, times_of: RowTimes) -> Recording:
    """Add the events from the column that is likeliest to tell what happened when, if one does."""
    table = candidate.table
    named = [c for c in (*table.labels, *table.columns) if _is_named(c, candidate)]
    unnamed = [c for c in table.labels if c.hint in (None, "group") and c not in named]
    found = [(c, _events(c, times_of, is_named=c in named)) for c in (*named, *unnamed)]
    # The first that tells two things apart, or else the first that says anything.
    column, events = max(
        found, key=lambda own: min(2, len({event.label for event in own[1]})), default=(None, [])
    )
    if column is None or not events:
        return recording
    details = (*recording.origin.details, ("Label column", column.name))
    return replace(with_origin(recording, details=details), events=(*recording.events, *events))


def _is_named(column: Column, candidate: Candidate) -> bool:
    is_taken = column is candidate.column or column is candidate.clock
    may_label = bool(column.words) or (column.hint in ("stage", None) and column.is_whole)
    return not is_taken and may_label and _NAMED.search(words(column.header)) is not None


def _events(column: Column, times_of: RowTimes, *, is_named: bool) -> list[Event]:
    if not len(firsts := _changes(column)):
        return []
    values = np.asarray(column.values[firsts], dtype=float)
    edges_s = times_of(np.r_[firsts, len(column.values)])
    filled, brief = np.isfinite(values), np.diff(edges_s) < _BRIEF_S
    if not column.words and 2 * np.sum(brief & filled & (values != 0)) > np.sum(values > 0):
        filled &= values != 0  # between triggers, 0 is no stage
    is_moment = brief & ~np.r_[filled[1:], False]
    flickers = np.sum(brief & filled & ~is_moment) > _FLICKERING_SHARE * filled.sum()
    if flickers and filled.mean() > 1 - _FLICKERING_SHARE:
        return []
    events = [
        _event(_label(column, values[at]), edges_s[at], edges_s[at + (not brief[at])])
        for at in np.flatnonzero(filled)
    ]
    labels = {event.label for event in events}
    # A unit, a device's name or the N of a normal beat stands in every row too.
    says_nothing = len(labels) == 1 and not (is_named and column.words and len(min(labels)) > 1)
    return [] if says_nothing and (filled.all() or not is_named) else events


def _changes(column: Column) -> IntArray:
    """The first row of each run of equal cells; none if there are too many to be labels."""
    firsts, last = list[int](), -math.inf
    for start, block in blocks(column.values):
        cells = np.r_[last, np.where(np.isnan(block), math.inf, block)]
        firsts += (start + np.flatnonzero(cells[1:] != cells[:-1])).tolist()
        last = cells[-1]
        if len(firsts) > _MOST_CHANGES:
            return np.zeros(0, np.intp)
    return np.array(firsts, np.intp)


def _label(column: Column, value: float) -> str:
    return printable(column.words[int(value)] if column.words else f"{column.name} {value:g}")


def _event(label: str, start_s: float, end_s: float) -> Event:
    seconds = float(end_s - start_s)
    # Rounding must not put the end before the last beat.
    reaches = start_s + seconds >= end_s
    return Event(float(start_s), label, seconds if reaches else math.nextafter(seconds, math.inf))
