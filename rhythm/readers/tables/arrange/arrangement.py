"""A loaded table as the recordings that it holds: the one way into this stage."""

from dataclasses import dataclass

from rhythm.readers.options import ReadOptions
from rhythm.readers.tables.arrange.clock import find_clock
from rhythm.readers.tables.arrange.packets import unpacked
from rhythm.readers.tables.arrange.people import parts_of
from rhythm.readers.tables.columns import Column, Table


@dataclass(frozen=True)
class Part:
    """One recording's rows. `clock` is a column of `table`; `notes` say what was done to them."""

    name: str
    table: Table
    clock: Column | None
    notes: tuple[str, ...]


def arranged(table: Table, options: ReadOptions) -> list[Part]:
    """Each recording with its rows in order, once each and unpacked. May raise `WhoseRowsError`."""
    parts = []
    for part in parts_of(table, options):
        rows = unpacked(part.table, find_clock(part.table, options))
        parts.append(Part(part.name, rows, find_clock(rows, options), part.notes))
    return parts
