"""Text into a table, and a table into plain values that can be compared."""

import numpy as np

from rhythm import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import load_table
from tests.support import real


def fault(name):
    return real(f"faults/{name}")[0]


def source_of(text):
    return Source.from_bytes("table.csv", text.encode() if isinstance(text, str) else text)


def loaded(text, **options):
    return load_table(source_of(text), ReadOptions(**options))


def numbers_of(table):
    """Each column's numbers by its name, without its empty cells."""
    return {c.name: c.values[np.isfinite(c.values)].tolist() for c in table.columns}


def everything(table):
    return (
        [
            (c.header, c.number, c.values[:].tobytes(), c.calendar, c.unreadable, c.lists, c.words)
            for c in table.columns + table.labels
        ],
        [table.line(row) for row in range(len(table))],
        None if table.blocks is None else table.blocks.tolist(),
    )
