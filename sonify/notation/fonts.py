"""A folder from which verovio can read its fonts.

It hands UTF-8 paths to C functions that on Windows expect the system's code page, so it finds
nothing below a user folder such as C:\\Users\\Zoë.
"""

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

_UNUSED = shutil.ignore_patterns("Gootville*", "Leland*", "Petaluma*")
# On Windows the temporary folder is below the user's too. These are not, and all may write there.
_SHARED_FOLDERS = ("PUBLIC", "PROGRAMDATA")


def reachable(fonts: Path) -> Path:
    """Return the folder `fonts`, or a copy of it if its path is not ASCII.

    The copy lasts until exit, as glyphs are read on use.
    """
    if str(fonts).isascii():
        return fonts
    for place in (tempfile.gettempdir(), *map(os.environ.get, _SHARED_FOLDERS)):
        if place and place.isascii():
            with suppress(OSError):
                folder = Path(tempfile.mkdtemp(prefix="heartdrum-fonts-", dir=place))
                atexit.register(shutil.rmtree, folder, ignore_errors=True)
                return shutil.copytree(fonts, folder / "data", ignore=_UNUSED)
    return fonts
