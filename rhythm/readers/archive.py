"""Zip and gzip files, opened member by member and never onto the disk."""

import gzip
import io
import struct
import zipfile
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import IO, cast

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

_ZIP, _MEMBER_SIGNATURE = "zip file", b"PK\x03\x04"
_HARMLESS_BYTES = 16 * 2**20
_MEMBER_HEADER = struct.Struct("<4s22xHH")  # a signature, and the lengths of two fields that follow
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)


def is_zip(source: Source) -> bool:
    return source.head.startswith((_MEMBER_SIGNATURE, b"PK\x05\x06"))


def is_gzip(source: Source) -> bool:
    return source.head.startswith(b"\x1f\x8b")


def zip_members(source: Source) -> dict[str, Source]:
    """List the files of a zip by their name inside it, after checking that its size is harmless."""
    source = quick_to_reread(source)
    with source.open() as stream, parsing(_ZIP), zipfile.ZipFile(stream) as archive:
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
        name: Source(f"{source.name}/{name}", entry.file_size, partial(_open_member, source, entry))
        for name, entry in by_name.items()
        if not is_clutter(name)
    }


def gunzipped(source: Source) -> Source:
    """Open a gzip file's content as a source.

    The file's own size field can lie, so the content is counted, which also shows any damage.
    """
    size, unpack = 0, partial(_open_gzip, source)
    with unpack() as stream, parsing("gzip file"):
        while block := stream.read(2**22):
            size += len(block)
            _check_unpacked(size, source.size)
    return replace(source, name=source.name.removesuffix(".gz"), size=size, open=unpack)


def quick_to_reread(source: Source) -> Source:
    """Hold a compressed file in memory, if it is small enough; return any other as it is.

    Each seek in a compressed file would unpack it anew up to that place.
    """
    with source.open() as stream:
        if source.size <= MAX_WHOLE_BYTES and isinstance(stream, _Member | gzip.GzipFile):
            return replace(source, open=partial(io.BytesIO, stream.read()))
    return source


def _check_unpacked(unpacked: int, packed: int) -> None:
    if unpacked > max(_HARMLESS_BYTES, MAX_PACKING * packed):
        raise ReadError(
            f"The archive would swell from {packed:,} to {unpacked:,} bytes or more, which no "
            "recording does. If you trust it, unpack it yourself and open the files inside."
        )
    check_limit(unpacked, MAX_FILE_BYTES, "bytes when unpacked")


def _open_member(source: Source, entry: zipfile.ZipInfo) -> IO[bytes]:
    """Without a `ZipFile`, which would read the list of all members again for each of them."""
    with ExitStack() as on_failure, parsing(_ZIP):
        packed = on_failure.enter_context(source.open())
        packed.seek(entry.header_offset)
        signature, *lengths = _MEMBER_HEADER.unpack(packed.read(_MEMBER_HEADER.size))
        if signature != _MEMBER_SIGNATURE:
            raise damaged(_ZIP)
        packed.seek(sum(lengths), io.SEEK_CUR)
        on_failure.pop_all()
        return cast("IO[bytes]", _Member(packed, "r", entry, None, close_fileobj=True))


def _open_gzip(source: Source) -> IO[bytes]:
    stream = gzip.GzipFile(fileobj=source.open(), mode="rb")
    stream.myfileobj = cast("io.FileIO", stream.fileobj)  # the file that it closes with itself
    return cast("IO[bytes]", stream)


class _Member(zipfile.ZipExtFile):
    """Damage shows only while a member is read, and is then the zip's, whoever reads."""

    def read(self, n: int | None = -1) -> bytes:
        with parsing(_ZIP):
            return super().read(n)

    read1 = read  # every other way of reading calls one of the two
