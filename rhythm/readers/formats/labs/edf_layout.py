"""Where the bytes of an EDF or BDF file lie, so that one signal can be read without the rest.

edfio's lazy loading maps a whole file into memory, and takes neither BDF, nor a stream, nor a
header with NULs. So it is handed small files, each with a mended header and some of one signal.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.damage import damaged, parsing, printable
from rhythm.readers.formats.labs.interleaved import blocks_of
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.source import Source

WHAT = "EDF file"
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
_LIMITS = [f"{scale} {end}" for scale in ("physical", "digital") for end in ("minimum", "maximum")]
_ONE_SIGNAL = {"header bytes": b"512", "signals": b"1"}

Fields = dict[str, bytes]


@dataclass(frozen=True)
class Layout:
    source: Source
    about: Fields
    signals: tuple[Fields, ...]

    @classmethod
    def read(cls, source: Source) -> Layout:
        """Raises `ValueError` for a header that describes no file."""
        with source.open() as stream:
            (about,) = _read_fields(stream, _FILE_FIELDS, 1)
            layout = cls(source, about, _read_fields(stream, _SIGNAL_FIELDS, int(about["signals"])))
        if min(layout._widths) < 0 or not sum(layout._widths) or layout._header_bytes < 0:
            raise ValueError("The records have no size.")
        promised = layout._header_bytes + max(1, int(about["records"])) * sum(layout._widths)
        if source.size < promised:
            raise damaged(
                WHAT, f"its header promises {promised:,} bytes and it has {source.size:,}"
            )
        return layout

    @property
    def format(self) -> str:
        return "BDF" if self.about["version"].startswith(b"\xff") else "EDF"

    def blocks(self, signal: int) -> Iterator[NDArray[np.uint8]]:
        """One signal's bytes, with a row for each record."""
        start, width = sum(self._widths[:signal]), self._widths[signal]
        for block in blocks_of(self.source, self._header_bytes, self._records, sum(self._widths)):
            yield block[:, start : start + width]

    def samples(self, signal: int) -> NDArray[np.float32]:
        length = self._records * int(self.signals[signal]["samples"])
        check_limit(length, MAX_SAMPLES, "samples")
        samples, filled = np.empty(length, np.float32), 0
        with parsing(WHAT):
            for block in self.blocks(signal):
                (part,) = self.parsed(self.signals[signal], block.tobytes(), len(block)).signals
                values = part.data if _is_calibrated(self.signals[signal]) else part.digital
                samples[filled : filled + len(values)] = values
                filled += len(values)
        return samples

    def parsed(self, signal: Fields | None = None, data: bytes = b"", records: int = 0) -> Any:
        """edfio's reading of the header, with only this signal."""
        import edfio

        about = self.about | _ONE_SIGNAL | {"records": b"%d" % records}
        fields = ((about, _FILE_FIELDS), (signal or {"samples": b"1"}, _SIGNAL_FIELDS))
        header = [part.get(n, b"").ljust(w) for part, widths in fields for n, w in widths.items()]
        parse = edfio.read_bdf if self.format == "BDF" else edfio.read_edf
        return parse(b"".join([*header, data]), header_encoding="latin-1")

    @property
    def _header_bytes(self) -> int:
        return int(self.about["header bytes"])

    @property
    def _widths(self) -> list[int]:
        """Each signal's bytes in a record."""
        return [int(s["samples"]) * (3 if self.format == "BDF" else 2) for s in self.signals]

    @property
    def _records(self) -> int:
        """The header's own count is -1 or too low where the recorder did not close the file."""
        return (self.source.size - self._header_bytes) // sum(self._widths)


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


def _is_calibrated(signal: Fields) -> bool:
    """edfio warns of a range without width."""
    try:
        low, high, least, most = (float(signal[limit]) for limit in _LIMITS)
    except ValueError:
        return False
    return low != high and least != most
