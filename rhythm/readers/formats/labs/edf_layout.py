"""The header of an EDF or BDF file, and the samples of one signal.

Decoded here, because edfio maps a whole file into memory, and loads lazily neither BDF, nor a
stream, nor a header with NULs. The tests hold the two equal.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.damage import damaged, printable
from rhythm.readers.source import Source
from rhythm.readers.waves.interleaved import columns_of, fill, int24, room_for

WHAT = "EDF file"
# The header's fields and their widths, in the order of the standard.
_FILE_FIELDS = "version patient recording date time header_bytes reserved records record_s signals"
_FILE_WIDTHS = (8, 80, 80, 8, 8, 8, 44, 8, 8, 4)
_SIGNAL_FIELDS = "label transducer unit low high low_count high_count filters samples reserved"
_SIGNAL_WIDTHS = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)
_WORDED_FIELDS = ("recording", "date", "time", "label", "unit")


class Layout:
    """The parsed header of an EDF or BDF file, which says where each signal's samples lie.

    Raises `ValueError` for a header that describes no file.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self.format = "BDF" if source.head.startswith(b"\xff") else "EDF"
        with source.open() as stream:
            (self.about,) = _fields(stream, _FILE_FIELDS, _FILE_WIDTHS, 1)
            count = int(self.about["signals"])
            self.signals = _fields(stream, _SIGNAL_FIELDS, _SIGNAL_WIDTHS, count)
        self._offset = int(self.about["header_bytes"])
        # Each signal's bytes in a record.
        self._widths = [
            int(s["samples"]) * (3 if self.format == "BDF" else 2) for s in self.signals
        ]
        if min(self._widths) < 0 or not sum(self._widths) or self._offset < 0:
            raise ValueError("The records have no size.")
        size = self._offset + max(1, int(self.about["records"])) * sum(self._widths)
        if source.size < size:
            raise damaged(WHAT, f"its header promises {size:,} bytes and it has {source.size:,}")

    def blocks(self, index: int) -> Iterator[NDArray[Any]]:
        """One signal's bytes, with a row for each record."""
        own = slice(sum(self._widths[:index]), sum(self._widths[: index + 1]))
        return columns_of(self._source, self._offset, sum(self._widths), own)

    def samples(self, index: int) -> NDArray[np.float32]:
        """Read all of one signal's samples, in its physical unit."""
        signal = self.signals[index]
        # The header's own count is -1 or too low where the recorder did not close the file.
        records = (self._source.size - self._offset) // sum(self._widths)
        gain, offset = _calibration(signal)
        blocks = ((self._counts(block.tobytes()) + offset) * gain for block in self.blocks(index))
        return fill(room_for(records * int(signal["samples"])), blocks, self._source)

    def _counts(self, data: bytes) -> NDArray[Any]:
        return int24(data) if self.format == "BDF" else np.frombuffer(data, "<i2")


def decoded(raw: bytes) -> str:
    """Decode a header's text as UTF-8, or else as Latin-1.

    The standard asks for ASCII, but recorders write "µV" in either.
    """
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def _fields(
    stream: IO[bytes], names: str, widths: tuple[int, ...], count: int
) -> list[dict[str, str]]:
    """Each field is written for all `count` signals before the next field begins."""
    parts: list[dict[str, str]] = [{} for _ in range(count)]
    for name, width in zip(names.split(), widths, strict=True):
        for part in parts:
            part[name] = _without_nuls(stream.read(width), worded=name in _WORDED_FIELDS)
    return parts


def _without_nuls(field: bytes, *, worded: bool) -> str:
    """A NUL stands for a space, unless it ends the text and stray bytes follow."""
    spaced = decoded(field.replace(b"\0", b" ").strip())
    if worded and printable(spaced) == spaced:
        return spaced
    return decoded(field.lstrip(b"\0 ").partition(b"\0")[0].strip())


def _calibration(signal: dict[str, str]) -> tuple[float, float]:
    """The gain and the offset. Without ranges that have a width, the counts stay as they are."""
    with suppress(ValueError, ZeroDivisionError):
        high, high_count = float(signal["high"]), float(signal["high_count"])
        gain = (high - float(signal["low"])) / (high_count - float(signal["low_count"]))
        return gain, high / gain - high_count
    return 1.0, 0.0
