"""Array types, and the few array operations that several methods share."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.integer[Any]]
BoolArray = NDArray[np.bool_]

_BLOCK = 2**16


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Return a read-only array, copied first if the caller could still write to the values."""
    array = np.asarray(values, dtype=dtype)
    if array.flags.writeable:
        array = array.copy()
        array.flags.writeable = False
    return array


def true_runs(flags: BoolArray) -> tuple[IntArray, IntArray]:
    """Start and stop (exclusive) of each run of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]


def blocks(values: NDArray[Any], overlap: int = 0) -> Iterator[tuple[int, NDArray[Any]]]:
    """Yield short views of an array, each with its first index.

    A day's samples then need no day-long temporary. Each reaches `overlap` values into the next.
    """
    for start in range(0, len(values) - overlap, _BLOCK):
        yield start, values[start : start + _BLOCK + overlap]


def all_finite(values: NDArray[Any]) -> bool:
    """Whether no value is NaN or infinite, checked a block at a time to save memory."""
    return all(np.isfinite(block).all() for _, block in blocks(values))


def missing_runs(values: NDArray[Any]) -> tuple[IntArray, IntArray]:
    """Start and stop (exclusive) of each run of values that are not finite."""
    found, was_missing = [], False
    for start, block in blocks(values):
        missing = ~np.isfinite(block)
        found.append(start + np.flatnonzero(np.diff(missing, prepend=was_missing)))
        was_missing = missing[-1]
    edges = np.concatenate([*found, np.full(int(was_missing), len(values))])
    return edges[::2], edges[1::2]
