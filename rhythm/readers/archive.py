"""Zip and gzip files, opened member by member and never onto the disk."""

import gzip
import io
import struct
import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import IO, Any, cast

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.limits import (
    MAX_ARCHIVE_FILES,
    MAX_FILE_BYTES,
    MAX_PACKING,
    MAX_WHOLE_BYTES,
    check_limit,
)
from rhythm.readers.source import Source, is_clutter

_HARMLESS_BYTES = 16 * 2**20
_MEMBER_HEADER = struct.Struct("<4s22xHH")  # a signature, and the lengths of two fields that follow
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)


def is_zip(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_gzip(source: Source) -> bool:
    return source.head.startswith(b"\x1f\x8b")


def zip_members(source: Source) -> dict[str, Source]:
    """The files of a zip by their name inside it, once its size is known to be harmless."""
    source = quick_to_reread(source)
    with source.open() as stream, parsing("zip file"), zipfile.ZipFile(stream) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    check_limit(len(entries), MAX_ARCHIVE_FILES, "files")
    if any(entry.flag_bits & 1 for entry in entries):
        raise ReadError("The zip file has a password. Unpack it and open the files inside.")
    if any(entry.compress_type not in _ZIP_METHODS for entry in entries):
        raise ReadError(
            "The zip file is packed in an unusual way. Unpack it and open the files inside."
        )
    _check_unpacked(sum(entry.file_size for entry in entries), source.size)
    # Some Windows programs write their own separator.
    by_name = {entry.filename.replace("\\", "/"): entry for entry in entries}
    return {
        name: Source(
            f"{source.name}/{name}",
            entry.file_size,
            partial(_unpacking, source, "zip file", partial(_open_member, entry)),
        )
        for name, entry in by_name.items()
        if not is_clutter(name)
    }


def gunzipped(source: Source) -> Source:
    unpack = partial(_unpacking, source, "gzip file", _open_gzip)
    # A gzip file's own size field can lie, so the content is counted.
    size = 0
    with unpack() as stream:
        while block := stream.read(2**22):
            size += len(block)
            _check_unpacked(size, source.size)
    return replace(source, name=source.name.removesuffix(".gz"), size=size, open=unpack)


def quick_to_reread(source: Source) -> Source:
    """Each jump in a packed file unpacks it anew up to there, so one is held in memory instead."""
    with source.open() as stream:
        if source.size > MAX_WHOLE_BYTES or not isinstance(getattr(stream, "raw", None), _Unpacked):
            return source
        return replace(source, open=partial(io.BytesIO, stream.read()))


def _check_unpacked(unpacked: int, packed: int) -> None:
    if unpacked > max(_HARMLESS_BYTES, MAX_PACKING * packed):
        raise ReadError(
            f"The archive would swell from {packed:,} to {unpacked:,} bytes or more, which no "
            "recording does. If you trust it, unpack it yourself and open the files inside."
        )
    check_limit(unpacked, MAX_FILE_BYTES, "bytes when unpacked")


def _open_member(entry: zipfile.ZipInfo, packed: IO[bytes]) -> IO[bytes]:
    """Without a `ZipFile`, which would read the list of all members again for each of them."""
    packed.seek(entry.header_offset)
    signature, *lengths = _MEMBER_HEADER.unpack(packed.read(_MEMBER_HEADER.size))
    if signature != b"PK\x03\x04":
        raise damaged("zip file")
    packed.seek(sum(lengths), io.SEEK_CUR)
    return cast("IO[bytes]", zipfile.ZipExtFile(packed, "r", entry))


def _open_gzip(packed: IO[bytes]) -> IO[bytes]:
    return cast("IO[bytes]", gzip.GzipFile(fileobj=packed, mode="rb"))


def _unpacking(source: Source, what: str, unpack: Callable[[IO[bytes]], IO[bytes]]) -> IO[bytes]:
    with ExitStack() as streams:
        packed = streams.enter_context(source.open())
        with parsing(what):
            unpacked = streams.enter_context(unpack(packed))
        return io.BufferedReader(_Unpacked(unpacked, what, streams.pop_all()))


class _Unpacked(io.RawIOBase):
    """Damage shows only while a member is read, and is then the archive's, whoever reads."""

    def __init__(self, stream: IO[bytes], what: str, streams: ExitStack) -> None:
        self._stream, self._what, self._streams = stream, what, streams

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with parsing(self._what):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def readall(self) -> bytes:
        with parsing(self._what):
            return self._stream.read()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        with parsing(self._what):
            return self._stream.seek(offset, whence)

    def tell(self) -> int:
        return self._stream.tell()

    def close(self) -> None:
        self._streams.close()
        super().close()
