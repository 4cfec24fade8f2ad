"""One channel out of a binary file in which the channels take turns, a block at a time."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.damage import damaged, parsing
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.source import Source

_BYTES_AT_ONCE = 2**17  # so that the arrays made of a block stay in the processor's cache


def blocks_of(source: Source, offset: int, width: int) -> Iterator[bytes]:
    """Yield the file from `offset` on. Each block but the last is a multiple of `width` bytes."""
    step = width * max(1, _BYTES_AT_ONCE // width)
    with source.open() as stream:
        stream.seek(offset)
        for start in range(offset, source.size, step):
            yield stream.read(min(step, source.size - start))


def columns_of(source: Source, offset: int, width: int, columns: slice) -> Iterator[NDArray[Any]]:
    """Yield the bytes at `columns` of each row of `width` bytes, a block of rows at a time."""
    for block in blocks_of(source, offset, width):
        yield whole_rows(np.frombuffer(block, np.uint8), width)[:, columns]


def whole_rows(values: NDArray[Any], width: int) -> NDArray[Any]:
    """The values in rows of `width`, without those that are left over."""
    return values[: len(values) // width * width].reshape(-1, width)


def int24(data: bytes) -> NDArray[np.int32]:
    """Decode little-endian integers of three bytes.

    Each is read with the byte before it, and then shifted.
    """
    return np.ndarray(len(data) // 3, "<i4", b"\0" + data, strides=3) >> 8


def room_for(samples: int) -> NDArray[np.float32]:
    """Allocate an unfilled array for a channel, or refuse the file if it has too many samples."""
    check_limit(samples, MAX_SAMPLES, "samples")
    return np.empty(samples, np.float32)


def fill(values: NDArray[Any], blocks: Iterable[NDArray[Any]], file: Source) -> NDArray[Any]:
    """Fill `values` from the first blocks, or call the file damaged if it has too few."""
    filled = 0
    for block in blocks:
        values[filled : filled + len(block)] = block[: len(values) - filled]
        filled += len(block)
        if filled >= len(values):
            return values
    lack = f"{file.basename} lacks some of the {len(values):,} samples in its header"
    raise damaged("recording", lack)


@contextmanager
def sound_file(source: Source, what: str) -> Iterator[Any]:
    """Open a WAV or FLAC file with soundfile, and report any failure as damage."""
    import soundfile

    # The decoder seeks to and fro, which in a zip would unpack the file anew each time.
    with source.open() as stream:
        data = io.BytesIO(stream.read())
    with parsing(what), soundfile.SoundFile(data) as sound:
        yield sound
