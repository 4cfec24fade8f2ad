"""Choosing one of the recordings in a file, zip or folder, by its number or its name."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from rhythm.errors import AmbiguousFileError, ParameterError
from rhythm.readers.draft import with_notes
from rhythm.readers.many.reading import Reading

_MOST_LISTED = 20
_NO_FIT, _SOME_WORDS, _WITHOUT_SUFFIX, _END_OF_PATH, _WHOLE = range(5)


def chosen(path: str, readings: Iterable[Reading], part: int | str) -> Reading:
    """Choose the reading with this number, from 1, or the one whose name fits best.

    Refused files count. It says which it is, in `choice` and in a note. The others are not held in
    memory.
    """
    best, best_fit = None, _SOME_WORDS
    names: dict[int, str] = {}
    fitting: dict[int, str] = {}
    for number, reading in enumerate(readings, 1):
        names[number] = _name_in(path, reading)
        fit = _WHOLE if part in (number, reading.file) else _fit(part, names[number])
        if fit > best_fit:
            best_fit, fitting = fit, {}
        if fit == best_fit:
            best, fitting[number] = reading, names[number]
    if best is None:
        problem = (
            f"No part is named {part!r}"
            if isinstance(part, str)
            else f"The part must be from 1 to {len(names)}, not {part}"
        )
        raise ParameterError(f"{problem}. Choose from: {_listed(names)}.")
    if len(fitting) > 1:
        raise ParameterError(
            f"{part!r} fits {len(fitting)} parts. Choose from: {_listed(fitting)}."
        )
    number, name = fitting.popitem()
    choice, session = f"Chose part {number} of {len(names)}: {name}.", best.session
    noted = session and replace(session, recording=with_notes(session.recording, choice))
    return replace(best, session=noted, choice=choice)


def only_one(path: str, readings: Iterable[Reading]) -> tuple[Reading | None, list[Reading]]:
    """Return the one reading with a recording, if there is any, and the refused ones.

    Raises `AmbiguousFileError` if several have a recording.
    """
    found, refused, named = None, [], {}
    for number, reading in enumerate(readings, 1):
        if reading.session:
            found, named[number] = reading, _name_in(path, reading)
        else:
            refused.append(reading)
    if len(named) > 1:
        raise AmbiguousFileError(
            f"{path} holds {len(named)} recordings: {_listed(named)}. "
            "Choose one as the part, by its number or its name.",
            "part",
        )
    return found, refused


def _name_in(path: str, reading: Reading) -> str:
    """A member's path inside its zip or folder, or the name of a part of one file."""
    file = reading.file.replace("\\", "/")
    for whole in (path.replace("\\", "/"), Path(path).as_posix()):
        if inside := re.fullmatch(rf"{re.escape(whole)}(?:/+(.+)| \((.+)\))", file):
            return inside[1] or inside[2]
    return file


def _fit(wanted: int | str, name: str) -> int:
    if not isinstance(wanted, str):
        return _NO_FIT
    # macOS stores an accent apart from its letter.
    wanted, name = (
        unicodedata.normalize("NFC", text).casefold().replace("\\", "/") for text in (wanted, name)
    )
    words = re.escape(wanted)
    fits = {
        _WHOLE: wanted == name,
        _END_OF_PATH: name.endswith((f"/{wanted}", f" ({wanted})")),
        _WITHOUT_SUFFIX: re.search(rf"(^|/){words}\.\w+$", name),
        _SOME_WORDS: wanted and re.search(rf"(?<![^\W_]){words}(?![^\W_])", name),
    }
    return max((fit for fit, holds in fits.items() if holds), default=_NO_FIT)


def _listed(named: dict[int, str]) -> str:
    shown = ", ".join(f"{number} = {name}" for number, name in [*named.items()][:_MOST_LISTED])
    more = len(named) - _MOST_LISTED
    return f"{shown} and {more:,} more" if more > 0 else shown
