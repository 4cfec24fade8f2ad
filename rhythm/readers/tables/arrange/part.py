"""One recording's rows on their way through this stage."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Column, Table


@dataclass(frozen=True)
class Part:
    """`clock` is a column of `table`. `notes` say what was done to the rows."""

    name: str
    table: Table
    clock: Column | None
    notes: tuple[str, ...] = ()

    def with_table(self, table: Table) -> Part:
        return replace(self, table=table, clock=self.clock and table.column(self.clock.number))

    def take(self, rows: IntArray) -> Part:
        return self.with_table(self.table.take(rows))

    def with_stamps(self, stamps: FloatArray) -> Part:
        assert self.clock is not None
        return self.with_table(self.table.with_column(replace(self.clock, values=stamps)))

    def noted(self, note: str) -> Part:
        return replace(self, notes=(*self.notes, note))
