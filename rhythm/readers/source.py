"""A file to read, wherever it lives: on disk, in memory or inside an archive."""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO

from rhythm.errors import ParameterError, ReadError
from rhythm.readers.limits import MAX_WHOLE_BYTES, check_limit

_HEAD_BYTES = 2**17
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Source:
    """`sibling` finds another file of the same folder or upload by its bare name."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    sibling: Callable[[str], Source | None] = lambda name: None
    chosen_encoding: str | None = None

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> Source:
        return cls(name, len(data), lambda: io.BytesIO(data))

    @classmethod
    def from_path(cls, path: str | Path) -> Source:
        file = Path(path)

        def sibling(name: str) -> Source | None:
            other = file.parent / PurePosixPath(name).name
            return cls.from_path(other) if other.is_file() else None

        if not file.is_file():
            raise ReadError("There is no such file. Check the name and the folder.")
        return cls(str(path), file.stat().st_size, lambda: file.open("rb"), sibling)

    @property
    def basename(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/")).name

    @property
    def stem(self) -> str:
        return PurePosixPath(self.basename).stem

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(_HEAD_BYTES)

    @cached_property
    def encoding(self) -> str:
        if self.chosen_encoding is None:
            return _guess_encoding(self.head)
        try:
            "".encode(self.chosen_encoding)
        except LookupError:
            raise ParameterError(
                f"{self.chosen_encoding!r} is no text encoding. Try utf-8, utf-16 or cp1252."
            ) from None
        return self.chosen_encoding

    @cached_property
    def head_lines(self) -> list[str]:
        """The first whole lines, decoded."""
        text = self.head.decode(self.encoding, errors="replace").replace("\ufeff", "")
        lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        return lines[:-1] if len(self.head) == _HEAD_BYTES and len(lines) > 1 else lines

    @cached_property
    def head_text(self) -> str:
        return "\n".join(self.head_lines).lstrip()

    @property
    def is_text(self) -> bool:
        start = self.head[:4096].decode(self.encoding, errors="replace").rstrip("\0\x1a")
        return sum(c < " " and c not in "\t\r\n\f" for c in start) <= len(start) // 100

    def open_text(self) -> IO[str]:
        return io.TextIOWrapper(self.open(), self.encoding, errors="replace")

    def read_bytes(self) -> bytes:
        check_limit(self.size, MAX_WHOLE_BYTES, "bytes")
        with self.open() as stream:
            return stream.read()

    def read_text(self) -> str:
        check_limit(self.size, MAX_WHOLE_BYTES, "bytes")
        with self.open_text() as stream:
            return stream.read().replace("\ufeff", "")


def _guess_encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside every digit.
    even, odd = head[0:4096:2], head[1:4096:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.05 * len(others):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _legacy_encoding(head)
    return "utf-8"


def _legacy_encoding(head: bytes) -> str:
    """Only headers depend on this guess, as digits are the same in every code page."""
    words = b"\n".join(line for line in head.splitlines()[:50] if not line.isascii())
    high = sum(byte > 127 for byte in words)
    if high < 0.3 * sum(byte > 64 for byte in words):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=["cp1251", "cp932", "gbk", "cp949", "cp1253"]).best()
    return best.encoding if best else "cp1252"
