"""Binary files of equally long rows, in which the channels take turns."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.source import Source

_BYTES_AT_ONCE = 2**20


def blocks_of(source: Source, offset: int, rows: int, width: int) -> Iterator[NDArray[np.uint8]]:
    """`rows` of `width` bytes from `offset` on, a few at a time."""
    at_once = max(1, _BYTES_AT_ONCE // width)
    with source.open() as stream:
        stream.seek(offset)
        for done in range(0, rows, at_once):
            count = min(at_once, rows - done)
            yield np.frombuffer(stream.read(count * width), np.uint8).reshape(count, width)
