"""Where the bytes of an EDF or BDF file lie, so that one signal can be read without the rest.

edfio decodes a file only whole, and only with a header that keeps to the standard. It is therefore
handed small files, each with a mended header and some records of some signals.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.damage import printable

# The widths of the header's fields, in the order of the standard.
_FILE_FIELDS = {
    "version": 8,
    "patient": 80,
    "recording": 80,
    "date": 8,
    "time": 8,
    "header bytes": 8,
    "reserved": 44,
    "records": 8,
    "record seconds": 8,
    "signals": 4,
}
_SIGNAL_FIELDS = {
    "label": 16,
    "transducer": 80,
    "unit": 8,
    "physical minimum": 8,
    "physical maximum": 8,
    "digital minimum": 8,
    "digital maximum": 8,
    "filters": 80,
    "samples": 8,
    "reserved": 32,
}
_WORDED_FIELDS = ("recording", "date", "time", "label", "unit")
_PART_BYTES = 256  # of the header, for the file and for each signal
_BYTES_AT_ONCE = 2**20

Fields = dict[str, bytes]
Records = NDArray[np.uint8]  # a row of bytes for each record


@dataclass(frozen=True)
class Layout:
    about: Fields
    signals: tuple[Fields, ...]

    @classmethod
    def read(cls, stream: IO[bytes]) -> Layout:
        """Raises `ValueError` for a header that describes no file."""
        (about,) = _read_fields(stream, _FILE_FIELDS, 1)
        layout = cls(about, _read_fields(stream, _SIGNAL_FIELDS, int(about["signals"])))
        if min(layout.widths) < 0 or not layout.record_bytes or layout.header_bytes < 0:
            raise ValueError("The records have no size.")
        return layout

    @property
    def is_bdf(self) -> bool:
        return self.about["version"].startswith(b"\xff")

    @property
    def sample_bytes(self) -> int:
        return 3 if self.is_bdf else 2

    @property
    def header_bytes(self) -> int:
        return int(self.about["header bytes"])

    @property
    def widths(self) -> list[int]:
        """Each signal's bytes in a record."""
        return [int(signal["samples"]) * self.sample_bytes for signal in self.signals]

    @property
    def record_bytes(self) -> int:
        return sum(self.widths)

    def records_in(self, file_bytes: int) -> int:
        """The header's own count is -1 or too low where the recorder did not close the file."""
        return max(0, file_bytes - self.header_bytes) // self.record_bytes

    def records(self, stream: IO[bytes], count: int, signal: int) -> Iterator[Records]:
        """One signal's share of the first `count` records, a few at a time."""
        start, width = sum(self.widths[:signal]), self.widths[signal]
        size = self.record_bytes
        at_once = max(1, _BYTES_AT_ONCE // size)
        stream.seek(self.header_bytes)
        for done in range(0, count, at_once):
            rows = min(at_once, count - done)
            block = np.frombuffer(stream.read(rows * size), np.uint8).reshape(rows, size)
            yield block[:, start : start + width]

    def file_of(self, signals: dict[int, Records]) -> bytes:
        """A file that holds only these records of these signals."""
        records = np.hstack(list(signals.values()))
        about = self.about | {
            "header bytes": b"%d" % (_PART_BYTES * (1 + len(signals))),
            "records": b"%d" % len(records),
            "signals": b"%d" % len(signals),
        }
        kept = tuple(
            self.signals[signal] | {"samples": b"%d" % (own.shape[1] // self.sample_bytes)}
            for signal, own in signals.items()
        )
        return _written([about], _FILE_FIELDS) + _written(kept, _SIGNAL_FIELDS) + records.tobytes()


def decoded(raw: bytes) -> str:
    """The standard asks for ASCII, but recorders write "µV" in UTF-8 or in Latin-1."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def _read_fields(stream: IO[bytes], widths: dict[str, int], count: int) -> tuple[Fields, ...]:
    """Each field is written for all `count` signals before the next field begins."""
    parts: tuple[Fields, ...] = tuple({} for _ in range(count))
    for name, width in widths.items():
        for part in parts:
            part[name] = _without_nuls(stream.read(width), worded=name in _WORDED_FIELDS)
    return parts


def _without_nuls(field: bytes, *, worded: bool) -> bytes:
    """A NUL stands for a space, unless it ends the text and stray bytes follow."""
    spaced = field.replace(b"\0", b" ").strip()
    if worded and printable(text := decoded(spaced)) == text:
        return spaced
    return field.lstrip(b"\0 ").partition(b"\0")[0].strip()


def _written(parts: Sequence[Fields], widths: dict[str, int]) -> bytes:
    return b"".join(part[name].ljust(width) for name, width in widths.items() for part in parts)
