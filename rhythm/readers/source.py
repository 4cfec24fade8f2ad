"""A file to read, wherever it lives: on disk, in memory or inside an archive."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO

from rhythm.errors import ParameterError, ReadError
from rhythm.readers.encoding import likeliest_code_page, marked_encoding, unicode_encoding
from rhythm.readers.limits import MAX_WHOLE_BYTES, check_limit

_HEAD_BYTES = 2**17
_OPENING_BYTES = 512
_SAMPLE_BYTES = 4096
_STRAY_CONTROLS = 0.01  # the share of control characters that a text may have
_CLUTTER = (
    *("__macosx", "icon\r"),
    *("thumbs.db", "desktop.ini", "$recycle.bin", "system volume information"),
)
_HIDDEN = (".", "~$")  # Office keeps the second beside a document while it is open


def _nothing_nearby(up: int, name: str) -> Source | None:
    return None


@dataclass(frozen=True)
class Source:
    """A named file that can be opened for reading.

    `nearby(up, name)` finds another file by its bare name, so many folders above this one's.
    """

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    nearby: Callable[[int, str], Source | None] = _nothing_nearby
    chosen_encoding: str | None = None

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> Source:
        """Wrap a file that is held in memory."""
        return cls(name, len(data), lambda: io.BytesIO(data))

    @classmethod
    def from_path(cls, path: str | Path) -> Source:
        """Wrap a file on disk, in a form that can be sent to another process."""
        file = Path(path)
        if not _is_file(file):
            raise ReadError("There is no such file. Check the name and the folder.")
        return cls(str(path), file.stat().st_size, partial(_open, file), partial(_on_disk, file))

    def sibling(self, name: str) -> Source | None:
        """Another file of the same folder or upload."""
        return self.nearby(0, name)

    @property
    def basename(self) -> str:
        """The name without its folders."""
        return basename(self.name)

    @property
    def folder(self) -> str:
        """The name without `basename`."""
        return self.name.removesuffix(self.basename)

    @property
    def stem(self) -> str:
        """`basename` without its last suffix."""
        return PurePosixPath(self.basename).stem

    @cached_property
    def opening(self) -> str:
        """The first lines, cheaply decoded for sorting many files; empty if it cannot be read."""
        try:
            with self.open() as stream:
                start = stream.read(_OPENING_BYTES)
        except (ReadError, OSError):
            return ""
        encoding = marked_encoding(start) or "latin-1"
        return start.decode(encoding, "replace").replace("\r\n", "\n").replace("\r", "\n").lstrip()

    @cached_property
    def head(self) -> bytes:
        """The first bytes, by which formats recognise the file."""
        with self.open() as stream:
            return stream.read(_HEAD_BYTES)

    @cached_property
    def encoding(self) -> str:
        """The text encoding that the user chose, or else the one that `head` suggests."""
        if self.chosen_encoding is None:
            return unicode_encoding(self.head) or likeliest_code_page(self.head)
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
        """`head_lines` as one text, without leading white space."""
        return "\n".join(self.head_lines).lstrip()

    @property
    def is_text(self) -> bool:
        """Whether the file starts with hardly any control characters."""
        start = self.head[:_SAMPLE_BYTES].decode(self.encoding, "replace").rstrip("\0\x1a")
        return sum(c < " " and c not in "\t\r\n\f" for c in start) <= _STRAY_CONTROLS * len(start)

    def open_text(self) -> IO[str]:
        """Open the file as text, with a replacement for any byte that cannot be decoded."""
        return io.TextIOWrapper(self.open(), self.encoding, errors="replace")

    def read_bytes(self) -> bytes:
        """Read the whole file, or refuse it if it is too large to hold in memory."""
        check_limit(self.size, MAX_WHOLE_BYTES, "bytes")
        with self.open() as stream:
            return stream.read()

    def read_text(self) -> str:
        """Read the whole text without byte-order marks, or refuse it if it is too large."""
        check_limit(self.size, MAX_WHOLE_BYTES, "bytes")
        with self.open_text() as stream:
            return stream.read().replace("\ufeff", "")


def basename(name: str) -> str:
    """The last part of a path, whichever kind of slash it has."""
    return PurePosixPath(name.replace("\\", "/")).name


def is_clutter(name: str) -> bool:
    """Whether a path is hidden, or one that an operating system leaves beside the real files."""
    parts = PurePosixPath(name).parts
    return any(p.lower() in _CLUTTER or (p.startswith(_HIDDEN) and p != "..") for p in parts)


def sources_at(path: str | Path) -> list[Source]:
    """A file, or all the files in and below a folder, in order of their names."""
    if not (path and Path(path).is_dir()):
        return [Source.from_path(path)]
    files = [
        file
        for file in Path(path).rglob("*")
        if not is_clutter(file.relative_to(path).as_posix()) and _is_file(file)
    ]
    if not files:
        raise ReadError("The folder is empty. Check its name.")
    return [Source.from_path(file) for file in sorted(files, key=lambda file: file.parts)]


def linked(sources: Iterable[Source]) -> list[Source]:
    """Let files that arrived together find each other, as they would on a disk."""
    by_place: dict[tuple[str, ...], Source] = {}

    def find(of: Source, up: int, name: str) -> Source | None:
        folder = _place(of)[:-1]
        among = by_place.get((*folder[: len(folder) - up], name)) if up <= len(folder) else None
        return among or of.nearby(up, name)

    found = [replace(source, nearby=partial(find, source)) for source in sources]
    by_place.update((_place(source), source) for source in found)
    return found


def _place(source: Source) -> tuple[str, ...]:
    return PurePosixPath(source.name.replace("\\", "/")).parts


def _open(file: Path) -> IO[bytes]:
    return file.open("rb")


def _on_disk(file: Path, up: int, name: str) -> Source | None:
    folders = (file if up == 0 else Path(os.path.normpath(file.absolute()))).parents
    other = folders[up] / basename(name) if up < len(folders) else None
    return Source.from_path(other) if other and _is_file(other) else None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
