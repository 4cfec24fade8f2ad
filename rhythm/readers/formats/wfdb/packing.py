"""How each uncompressed WFDB format packs whole numbers into bytes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.waves.interleaved import int24

BITS = {8: 8, 16: 16, 24: 24, 32: 32, 61: 16, 80: 8, 160: 16, 212: 12, 310: 10, 311: 10}
GROUP_BYTES = 12  # so many bytes hold whole samples in every format
_SIGNED = {8: "i1", 16: "<i2", 32: "<i4", 61: ">i2"}
_UNSIGNED = {80: "u1", 160: "<u2"}  # with zero in the middle of the range


def samples_in(size: int, format: int) -> int:
    """The number of whole samples that `size` bytes hold in this format."""
    return size * len(_groups(bytes(GROUP_BYTES), format)) // GROUP_BYTES


def unpacked(data: bytes, format: int) -> NDArray[Any]:
    """The whole samples in `data`, which may end inside a group."""
    return _groups(data + bytes(-len(data) % GROUP_BYTES), format)[: samples_in(len(data), format)]


def _groups(data: bytes, format: int) -> NDArray[Any]:
    if format in _SIGNED:
        return np.frombuffer(data, _SIGNED[format])
    if format in _UNSIGNED:
        return np.frombuffer(data, _UNSIGNED[format]).astype(np.int32) - 2 ** (BITS[format] - 1)
    if format == 24:
        return int24(data)
    if format == 212:
        first, shared, second = _columns(data, "u1", 3)
        parts = [first | shared << 8, second | shared >> 4 << 8]
    elif format == 310:
        first, second = _columns(data, "<u2", 2)
        parts = [first >> 1, second >> 1, first >> 11 | second >> 11 << 5]
    else:
        words = np.frombuffer(data, "<i4")
        parts = [words, words >> 10, words >> 20]
    spare = 32 - BITS[format]  # shifted out and back, which leaves two's complement
    return np.column_stack(parts).ravel() << spare >> spare


def _columns(data: bytes, dtype: str, count: int) -> NDArray[np.int32]:
    return np.frombuffer(data, dtype).reshape(-1, count).T.astype(np.int32, order="C")
