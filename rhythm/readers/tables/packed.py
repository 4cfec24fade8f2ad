"""A column of millions of rows, compressed in memory without loss."""

import zlib
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import DTypeLike, NDArray

from rhythm.arrays import FloatArray

_BLOCK = 2**16
_SCALES = (10**3, 10**6)
_LARGEST_SCALED = 2.0**63 / _SCALES[-1]


class Packed(NDArrayOperatorsMixin):
    """A compressed stand-in for a read-only float64 array, such as a day's 250 MB of stamps.

    Indexing unpacks only the blocks that it touches, so `rhythm.arrays.blocks` needs little memory.
    NumPy's functions and operators work too, but unpack the whole column.
    """

    dtype = np.dtype(np.float64)

    def __init__(self) -> None:
        self._blocks: list[tuple[bytes, bytes, int]] = []
        self._tail: FloatArray = np.zeros(0)  # the rows that do not fill a block yet
        self._latest = (-1, self._tail)  # the block that was last unpacked, with its number

    def extend(self, values: NDArray[Any]) -> None:
        """Append values, and compress each block as it fills."""
        self._tail = np.concatenate([self._tail, values])
        while len(self._tail) >= _BLOCK:
            self._blocks.append(_packed(self._tail[:_BLOCK]))
            self._tail = self._tail[_BLOCK:]

    def __len__(self) -> int:
        return len(self._blocks) * _BLOCK + len(self._tail)

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            start, stop, step = rows.indices(len(self))
            return self._run(start, stop) if step == 1 else self[np.arange(start, stop, step)]
        rows = np.asarray(rows)
        if rows.dtype == bool:
            return self[:][rows]
        numbers, places = np.divmod(np.where(rows < 0, rows + len(self), rows).ravel(), _BLOCK)
        found, order = np.empty(rows.size), np.argsort(numbers, kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(numbers[order], prepend=-1)))[1:]:
            found[own] = self._block(int(numbers[own[0]]))[places[own]]
        return found.reshape(rows.shape)[()]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def astype(self, dtype: DTypeLike, copy: bool = True) -> NDArray[Any]:
        """An ordinary array, made without a float64 copy of the whole."""
        return self._run(0, len(self), dtype)

    def _run(self, start: int, stop: int, dtype: DTypeLike = float) -> NDArray[Any]:
        found = np.empty(max(0, stop - start), dtype)
        for first in range(start - start % _BLOCK, stop, _BLOCK):
            part = self._block(first // _BLOCK)[max(0, start - first) : stop - first]
            found[max(0, first - start) :][: len(part)] = part
        return found

    def _block(self, number: int) -> FloatArray:
        if number == len(self._blocks):
            return self._tail
        if self._latest[0] != number:
            self._latest = (number, _unpacked(*self._blocks[number]))
        return self._latest[1]


def _packed(block: FloatArray) -> tuple[bytes, bytes, int]:
    """A clock has few different steps, counted in its last decimal or else in its bit patterns."""
    known = ~np.isnan(block)
    values = block[known]
    scales = _SCALES if (np.abs(values) < _LARGEST_SCALED).all() else ()
    scale = next((own for own in scales if (np.rint(values * own) / own == values).all()), 0)
    counts = np.rint(values * scale).astype(np.int64) if scale else values.view(np.int64)
    steps = np.diff(counts, prepend=0)
    return zlib.compress(np.packbits(known).data, 1), zlib.compress(steps.data, 1), scale


def _unpacked(known: bytes, steps: bytes, scale: int) -> FloatArray:
    counts = np.cumsum(np.frombuffer(zlib.decompress(steps, bufsize=8 * _BLOCK), np.int64))
    rows = np.unpackbits(np.frombuffer(zlib.decompress(known), np.uint8), count=_BLOCK)
    block = np.full(_BLOCK, np.nan)
    block[rows.view(bool)] = counts / scale if scale else counts.view(np.float64)
    return block
