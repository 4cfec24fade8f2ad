"""A column's values while they grow, in as little memory as its length calls for."""

from array import array
from typing import cast

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.limits import MAX_BEATS
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column
from rhythm.readers.tables.packed import Packed

_SAMPLED = ("ecg", "pulse", "breathing", "sensor")
_MOST_UNPACKED = MAX_BEATS  # a longer table holds samples, which are worked on in blocks


class Store:
    """A growing column of numbers, kept in little memory.

    Once a column shows itself to be a wave, it keeps only the single precision of a `Signal`. Any
    other is packed when it gets long. `header` is None for one that cannot be a wave.
    """

    def __init__(self, header: str | None = None, *, single: bool = False) -> None:
        self._header = header
        self._kept: array[float] | Packed = array("f" if single else "d")

    def __len__(self) -> int:
        return len(self._kept)

    @property
    def values(self) -> FloatArray:
        """The values so far, without a copy."""
        if isinstance(self._kept, Packed):
            return cast(FloatArray, self._kept)
        return np.frombuffer(self._kept, self._kept.typecode)

    def put(self, rows: IntArray, values: FloatArray) -> None:
        """Add values at rising rows, with NaN for the rows that are passed over."""
        self.fill(rows[0])
        if len(rows) < (span := rows[-1] + 1 - rows[0]):
            values, given = np.full(span, np.nan), values
            values[rows - rows[0]] = given
        self.extend(values)

    def fill(self, length: int) -> None:
        """Pad with NaN up to `length` rows."""
        while len(self) < length:
            self.extend(np.full(min(length - len(self), SAMPLE_ROWS), np.nan))

    def extend(self, values: FloatArray) -> None:
        """Append values, and change to a smaller form once the column is long."""
        if isinstance(self._kept, Packed):
            self._kept.extend(values)
            return
        self._kept.frombytes(np.asarray(values, self._kept.typecode).view(np.uint8).data)
        if len(self) - len(values) < SAMPLE_ROWS <= len(self) and self._is_wave():
            self._kept = array("f", self.values.astype(np.float32).tobytes())
        if self._kept.typecode == "d" and len(self) > _MOST_UNPACKED:
            unpacked, self._kept = self.values, Packed()  # type: ignore[abstract]
            self._kept.extend(unpacked)

    def _is_wave(self) -> bool:
        column = Column(self._header or "", 0, self.values)
        if self._header is None or column.direction:
            return False
        return column.hint in _SAMPLED or (column.hint is None and bool(column.rows_per_beat))
