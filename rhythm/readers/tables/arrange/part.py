"""One recording's rows on their way through this stage."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Column, Table


@dataclass(frozen=True)
class Part:
    """The rows of one recording in a table.

    `clock` is a column of `table`. `notes` say what was done to the rows.
    """

    name: str
    table: Table
    clock: Column | None
    notes: tuple[str, ...] = ()

    @property
    def key(self) -> Column:
        """The clock of a part that is being put in order, which always has one."""
        assert self.clock is not None
        return self.clock

    def with_table(self, table: Table) -> Part:
        """Replace the table, and take the clock from the same column of the new one."""
        return replace(self, table=table, clock=self.clock and table.column(self.clock.number))

    def take(self, rows: IntArray, *notes: str) -> Part:
        """Keep these rows, in this order, and add the notes."""
        return replace(self.with_table(self.table.take(rows)), notes=self.notes + notes)

    def with_stamps(self, stamps: FloatArray, *notes: str) -> Part:
        """Replace the clock's values, and add the notes."""
        table = self.table.with_column(replace(self.key, values=stamps))
        return replace(self.with_table(table), notes=self.notes + notes)
