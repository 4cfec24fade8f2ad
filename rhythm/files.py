"""Writing a file without risk to the one it replaces."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from rhythm.errors import HeartdrumError


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A stream that becomes `path` only once it has been written whole."""
    # A device or a pipe, such as /dev/stdout, must be written to and never replaced.
    special = path.exists() and not path.is_file()
    draft = path if special else path.resolve().with_name(f".heartdrum-{os.getpid()}.part")
    try:
        with draft.open("wb") as stream:
            yield stream
        if not special:
            draft.replace(path.resolve())
    except OSError as error:
        raise HeartdrumError(
            f"{path} cannot be written ({error.strerror}). Choose another place."
        ) from None
    finally:
        if not special and draft.exists():
            draft.unlink()
