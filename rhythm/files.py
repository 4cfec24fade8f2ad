"""Writing a file without risk to the one it replaces."""

import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from rhythm.errors import HeartdrumError

_DEVICE_FOLDERS = (Path("/dev"), Path("/dev/fd"))
_ON_WINDOWS = sys.platform == "win32"


@contextmanager
def replacing(path: Path, way_out: str = "Choose another place.") -> Iterator[IO[bytes]]:
    """Open a stream that replaces `path` only once it has been written whole."""
    try:
        with path.open("ab") if _is_device(path) else _draft_of(path) as stream:
            yield stream
    except OSError as error:
        cause = f" ({error.strerror})" if error.strerror else ""
        raise HeartdrumError(f"{path} cannot be written{cause}. {way_out}") from None


def _is_device(path: Path) -> bool:
    """A device or a pipe, such as /dev/stdout, must be written to and never replaced."""
    return path.exists() and (not path.is_file() or path.parent in _DEVICE_FOLDERS)


@contextmanager
def _draft_of(path: Path) -> Iterator[IO[bytes]]:
    final = Path(os.path.realpath(path))
    if final.exists() and not os.access(final, os.W_OK):
        raise PermissionError(errno.EACCES, "it is write-protected")
    if _ON_WINDOWS and (forbidden := re.search(r'[<>:"|?*]', path.name)):
        raise OSError(errno.EINVAL, f"Windows allows no {forbidden[0]} in a name")
    with _folder_beside(final) as folder:
        draft = folder / "draft"
        with draft.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        # There may be no old file, or a file system without permissions.
        with suppress(OSError):
            shutil.copymode(final, draft)
        try:
            draft.replace(final)
        except PermissionError:
            if not _ON_WINDOWS:
                raise
            raise HeartdrumError(
                f"{path} cannot be replaced, probably because another program has it open. "
                "Close it there, or choose another name."
            ) from None


@contextmanager
def _folder_beside(final: Path) -> Iterator[Path]:
    """In a folder of its own a draft is private, and yet has the permissions of any new file.

    On Windows a file from a private folder would stay private, even on a shared drive.
    """
    folder = final.with_name(f".heartdrum-{secrets.token_hex(6)}")
    folder.mkdir(mode=0o777 if _ON_WINDOWS else 0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
