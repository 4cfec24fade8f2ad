"""How each uncompressed WFDB format packs whole numbers into bytes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Packing:
    """Samples come in groups. `ends` tells how many bytes hold a group's first, second, ..."""

    bits: int
    ends: tuple[int, ...]
    unpack_groups: Callable[[bytes], Counts]

    def bytes_for(self, samples: int) -> int:
        groups, rest = divmod(samples, len(self.ends))
        return groups * self.ends[-1] + (0, *self.ends)[rest]

    def samples_in(self, size: int) -> int:
        groups, rest = divmod(size, self.ends[-1])
        return groups * len(self.ends) + sum(end <= rest for end in self.ends)

    def unpack(self, data: bytes, samples: int) -> Counts:
        """A file may end inside its last group."""
        return self.unpack_groups(data + bytes(-len(data) % self.ends[-1]))[:samples]


def _plain(dtype: str, zero: int = 0) -> Packing:
    def unpack(data: bytes) -> Counts:
        counts: Counts = np.frombuffer(data, dtype)
        return counts.astype(np.int32) - zero if zero else counts

    size = np.dtype(dtype).itemsize
    return Packing(8 * size, (size,), unpack)


def _columns(data: bytes, dtype: str, count: int) -> Counts:
    return np.frombuffer(data, dtype).reshape(-1, count).T.astype(np.int32, order="C")


def _signed(bits: int, *columns: Counts) -> Counts:
    """The lowest `bits` of each column as two's complement, row by row."""
    spare = 32 - bits
    return np.column_stack(columns).ravel() << spare >> spare


def _unpack_24(data: bytes) -> Counts:
    low, middle, high = _columns(data, "u1", 3)
    return _signed(24, low | middle << 8 | high << 16)


def _unpack_212(data: bytes) -> Counts:
    first, shared, second = _columns(data, "u1", 3)
    return _signed(12, first | shared << 8, second | shared >> 4 << 8)


def _unpack_310(data: bytes) -> Counts:
    first, second = _columns(data, "<u2", 2)
    return _signed(10, first >> 1, second >> 1, first >> 11 | second >> 11 << 5)


def _unpack_311(data: bytes) -> Counts:
    words = np.frombuffer(data, "<i4")
    return _signed(10, words, words >> 10, words >> 20)


PACKINGS = {
    8: _plain("i1"),
    16: _plain("<i2"),
    24: Packing(24, (3,), _unpack_24),
    32: _plain("<i4"),
    61: _plain(">i2"),
    80: _plain("u1", zero=2**7),
    160: _plain("<u2", zero=2**15),
    212: Packing(12, (2, 3), _unpack_212),
    310: Packing(10, (2, 4, 4), _unpack_310),
    311: Packing(10, (2, 3, 4), _unpack_311),
}
