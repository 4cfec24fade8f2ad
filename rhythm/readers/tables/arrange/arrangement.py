"""A loaded table as the recordings that it holds: the one way into this stage."""

from dataclasses import replace

from rhythm.readers.options import ReadOptions
from rhythm.readers.tables.arrange.clock import find_clock, with_ramps_as_data
from rhythm.readers.tables.arrange.order import in_order
from rhythm.readers.tables.arrange.packets import unpacked
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.arrange.people import by_person
from rhythm.readers.tables.columns import Table


def arranged(table: Table, options: ReadOptions) -> list[Part]:
    """Split a table into its recordings, each with its rows in order, once each and unpacked.

    May raise `WhoseRowsError`.
    """
    parts = []
    for name, rows in by_person(table, options):
        rows = with_ramps_as_data(rows, options)
        parts += in_order(Part(name, rows, find_clock(rows, options)), options)
    # Stamps a second apart pass for row numbers until a packet's intervals share them.
    return [replace(p, clock=p.clock or find_clock(p.table, options)) for p in map(unpacked, parts)]
