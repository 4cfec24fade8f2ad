"""Breathing from a table with one row for each breath."""

import numpy as np

from rhythm.breathing.by_hand import FEWEST_BREATHS
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.tables.arrange.clock import find_clock, is_even, known_unit_s, set_start
from rhythm.readers.tables.columns import Table
from rhythm.readers.waves.breathing_channel import how_it_is_read, marked_breathing

_BREATH_S = (1.25, 30.0)  # between rows; a wave has them closer together
_OWN_STAMPS = 0.9  # of the rows; a wave's samples may share a stamp


def breath_marks(table: Table, options: ReadOptions, draft: Draft) -> BreathingOnlyError | None:
    """Read breathing from a table that is about nothing else, and has its rows a breath apart."""
    named = [column for column in table.columns if column.hint == "breathing"]
    only_breathing = named and all(c.hint in ("breathing", "time", "index") for c in table.columns)
    if options.content != "breathing" and (options.content or options.column or not only_breathing):
        return None
    clock = find_clock(table, options)
    if clock is None or len(stamps := np.unique(clock.sample)) <= FEWEST_BREATHS:
        return None
    if clock.direction < 1 or len(stamps) < _OWN_STAMPS * len(clock.sample):
        return None
    if is_even(stamps) and len(table.columns) > 1:
        return None  # values at fixed times
    unit_s = known_unit_s(clock, options)
    if not unit_s and clock.is_whole:  # they count samples, at any rate unless one is given
        if not options.rate_hz:
            return None
        unit_s = 1 / options.rate_hz
    times_s = stamps * (unit_s or 1.0)
    if not _BREATH_S[0] < np.median(np.diff(times_s)) < _BREATH_S[1]:
        return None
    if set_start(clock, float(times_s[0]), draft) or clock.calendar:
        times_s = times_s - times_s[0]
    name = (named[0] if named else clock).name.partition("](")[0]
    name += "]" * (name.count("[") - name.count("]"))
    signal = marked_breathing(name, times_s)
    note = how_it_is_read(name, signal, among_others=False)
    return BreathingOnlyError(signal, draft.start, note=note)
