"""Zip and gzip files, opened member by member and never onto the disk."""

import gzip
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO, cast

from rhythm.errors import ReadError
from rhythm.readers.limits import MAX_ARCHIVE_FILES, MAX_FILE_BYTES, MAX_PACKING, check_limit
from rhythm.readers.source import Source

_HARMLESS_BYTES = 16 * 2**20
_CLUTTER = {"__MACOSX", "Thumbs.db", "desktop.ini"}


def is_zip(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_gzip(source: Source) -> bool:
    return source.head.startswith(b"\x1f\x8b")


def is_clutter(name: str) -> bool:
    """Files that operating systems leave beside the real ones."""
    path = PurePosixPath(name)
    return path.name.startswith(".") or not _CLUTTER.isdisjoint(path.parts)


def zip_members(source: Source) -> dict[str, Source]:
    """The files of a zip by their name inside it, once its size is known to be harmless."""
    try:
        with source.open() as stream, zipfile.ZipFile(stream) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    except zipfile.BadZipFile:
        raise ReadError("The zip file is cut short or damaged. Copy or export it again.") from None
    check_limit(len(entries), MAX_ARCHIVE_FILES, "files")
    if any(entry.flag_bits & 1 for entry in entries):
        raise ReadError("The zip file has a password. Unpack it and open the files inside.")
    _check_unpacked(sum(entry.file_size for entry in entries), source.size)
    return {
        entry.filename: Source(
            f"{source.name}/{entry.filename}", entry.file_size, partial(_open_member, source, entry)
        )
        for entry in entries
        if not is_clutter(entry.filename)
    }


def gunzipped(source: Source) -> Source:
    def unpack() -> IO[bytes]:
        stream = source.open()
        return _closing_also(cast("IO[bytes]", gzip.GzipFile(fileobj=stream)), stream)

    # A gzip file's own size field can lie, so the content is counted.
    size = 0
    with unpack() as stream:
        while block := stream.read(2**22):
            size += len(block)
            _check_unpacked(size, source.size)
    return Source(source.name.removesuffix(".gz"), size, unpack, source.sibling)


def as_siblings(sources: Iterable[Source]) -> list[Source]:
    """Let files that arrived together find each other, those of their own folder first."""
    by_path: dict[str, Source] = {}
    by_name: dict[str, Source] = {}

    def find(of: Source, name: str) -> Source | None:
        beside = of.name.removesuffix(of.basename) + name
        return by_path.get(beside) or of.sibling(name) or by_name.get(name)

    linked = [replace(source, sibling=partial(find, source)) for source in sources]
    by_path.update((source.name, source) for source in linked)
    by_name.update((source.basename, source) for source in linked)
    return linked


def _check_unpacked(unpacked: int, packed: int) -> None:
    if unpacked > max(_HARMLESS_BYTES, MAX_PACKING * packed):
        raise ReadError(
            f"The archive would swell from {packed:,} to {unpacked:,} bytes or more, which no "
            "recording does. If you trust it, unpack it yourself and open the files inside."
        )
    check_limit(unpacked, MAX_FILE_BYTES, "bytes when unpacked")


def _open_member(source: Source, entry: zipfile.ZipInfo) -> IO[bytes]:
    stream = source.open()
    try:
        return _closing_also(zipfile.ZipFile(stream).open(entry), stream)
    except BaseException:
        stream.close()
        raise


def _closing_also(inner: IO[bytes], outer: IO[bytes]) -> IO[bytes]:
    close = inner.close

    def close_both() -> None:
        close()
        outer.close()

    inner.close = close_both  # type: ignore[method-assign]
    return inner
