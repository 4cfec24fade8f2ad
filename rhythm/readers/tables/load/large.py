"""Tables of millions of rows, read in chunks."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import IntArray
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.source import Source
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column
from rhythm.readers.tables.load import cells
from rhythm.readers.tables.load.chunks import chunks
from rhythm.readers.tables.load.layout import Layout
from rhythm.readers.tables.load.parsing import column_of

_SAMPLED = ("ecg", "pulse", "breathing", "sensor")


def load_large(
    source: Source, layout: Layout, decimal: str | None
) -> tuple[list[Column], IntArray | None]:
    """The columns, and each row's block if the header repeats."""
    texts = [
        [row[i] if i < len(row) else "" for row in layout.sample] for i in range(len(layout.names))
    ]
    probes = [column_of(name, i, texts[i], decimal) for i, name in enumerate(layout.names)]
    used = [p for p in probes if len(p.sample)]
    plain = [p for p in used if not (p.calendar or p.words)]
    # Millions of written stamps are slow to read, and needless beside a numeric clock.
    if any(p.direction and not p.counts_rows for p in plain):
        used = [p for p in used if not p.calendar]
    decimal = decimal or cells.decimal_mark([t for p in plain for t in texts[p.number - 1]])
    worded: dict[int, list[str]] = {p.number - 1: [] for p in used if p.calendar or p.words}
    numeric = {p.number - 1: _Numbers(p) for p in used if p.number - 1 not in worded}
    unreadable: dict[int, dict[int, str]] = {index: {} for index in numeric}
    rows = 0
    for chunk in chunks(source, layout, decimal, numeric=not worded):
        for index, found in worded.items():
            found += _texts(chunk[index])
        for index, numbers in numeric.items():
            if (values := chunk[index]).dtype == object:
                words = _texts(values)
                values = cells.numbers(words, decimal)
                bad = np.flatnonzero(~np.isfinite(values)).tolist()
                unreadable[index] |= {rows + row: words[row] for row in bad if words[row]}
            elif len(layout.names) == 1:
                # Blank lines never come here, and no other column shows that the row was written.
                missing = rows + np.flatnonzero(np.isnan(values))
                unreadable[index] |= dict.fromkeys(missing.tolist(), "NaN")
            numbers.extend(values)
        check_limit(rows := rows + len(chunk[0]), MAX_SAMPLES, "rows or more")
    headers = _take_headers(unreadable, layout)
    columns = [
        column_of(p.header, index, worded.pop(index), None)
        if (index := p.number - 1) in worded
        else Column(p.header, p.number, numeric[index].values, unreadable=unreadable[index])
        for p in used
    ]
    for column in columns:
        column.values[headers] = np.nan
        column.values.flags.writeable = False  # so that a `Signal` can share them
    return columns, np.searchsorted(headers, np.arange(rows)) if headers else None


class _Numbers:
    """A column that grows in place. Once it has shown itself to be a wave, it keeps only the
    single precision that its `Signal` will have."""

    def __init__(self, probe: Column) -> None:
        self._probe, self._store = probe, array("d")

    @property
    def values(self) -> NDArray[Any]:
        return np.frombuffer(self._store, self._store.typecode)

    def extend(self, values: NDArray[Any]) -> None:
        before = len(self._store)
        self._store.frombytes(values.astype(self._store.typecode).tobytes())
        if before < SAMPLE_ROWS <= len(self._store) and self._is_wave():
            self._store = array("f", self.values.astype(np.float32).tobytes())

    def _is_wave(self) -> bool:
        column = Column(self._probe.header, self._probe.number, self.values)
        if column.direction:
            return False
        return column.hint in _SAMPLED or (column.hint is None and bool(column.rows_per_beat))


def _texts(cells_read: NDArray[Any]) -> list[str]:
    # Only NaN differs from itself.
    return [cells.tidy(str(cell)) if cell == cell else "" for cell in cells_read.tolist()]


def _take_headers(unreadable: dict[int, dict[int, str]], layout: Layout) -> list[int]:
    """The rows that repeat the header, which are then no longer listed as unreadable."""
    headers = {
        row
        for index, texts in unreadable.items()
        for row, text in texts.items()
        if text and layout.names[index].startswith(text)
    }
    for texts in unreadable.values():
        for row in headers:
            texts.pop(row, None)
    return sorted(headers)
