"""Doing for file names what the Windows shells leave to the program."""

import glob
import os
import re
from argparse import Namespace
from pathlib import Path

from rhythm.errors import ParameterError
from rhythm.readers.source import is_clutter

NO_MATCH = "No file matches this pattern. Check it and the folder."


def expand_patterns(arguments: Namespace) -> None:
    """A pattern without a match stays, to be reported in its turn as a missing file is."""
    if "files" not in arguments:
        return
    if arguments.takes_many:
        arguments.files = [match for name in arguments.files for match in _matches(name)]
    else:
        arguments.files = [_only_match(arguments.files[0])]
    if arguments.breathing:
        arguments.breathing = Path(_only_match(str(arguments.breathing)))


def is_pattern(name: str) -> bool:
    return re.search(r"[*?]|\[.+\]", name) is not None and not os.path.lexists(name)


def _matches(name: str) -> list[str]:
    if os.path.lexists(name):
        return [name]
    # Windows reads "my study\" as a name that ends in a quote, and PowerShell completes it so.
    if name.endswith('"') and os.path.isdir(name[:-1]):  # noqa: PTH112
        return [name[:-1]]
    name = os.path.expanduser(name)  # noqa: PTH111
    if is_pattern(name):
        # Brackets are first taken as they stand, as in "study [2024]/*.txt".
        for pattern in (name.replace("[", "[[]"), name):
            found = glob.glob(pattern, recursive=True)  # noqa: PTH207
            if kept := sorted(match for match in found if not is_clutter(Path(match).name)):
                return kept
    return [name]


def _only_match(name: str) -> str:
    first, *others = _matches(name)
    if others:
        raise ParameterError(
            f"{name} matches {len(others) + 1} files, such as {first} and {others[0]}, "
            "where one is wanted. Name that one."
        )
    if is_pattern(first):
        raise ParameterError(f"{name}: {NO_MATCH}")
    return first
