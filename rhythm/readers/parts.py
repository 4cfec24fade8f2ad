"""Files that hold several recordings, of which some may be unusable."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.draft import with_notes
from rhythm.recording import Recording

Part = TypeVar("Part")
_MOST_NOTES = 5


def read_parts(
    parts: Mapping[str, Part], read: Callable[[str, Part], Recording]
) -> list[Recording]:
    """Read each named part as a recording, and add a note on each part that gives none."""
    recordings, failures = [], {}
    for name, part in parts.items():
        try:
            recordings.append(read(name, part))
        except ReadError as error:
            if isinstance(error, AmbiguousFileError) and error.rivals:
                raise  # an answer would open this part too
            failures[name] = error
    if not recordings:
        raise next(iter(failures.values()), ReadError("It holds no recording. Export it again."))
    return with_left_out(recordings, failures)


def with_left_out(
    recordings: list[Recording], failures: Mapping[str, ReadError]
) -> list[Recording]:
    """The recordings, with a note on each part of their file that gave none."""
    notes = [f"{name[:1].upper()}{name[1:]} is left out. {why}" for name, why in failures.items()]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"{len(notes):,} parts are left out in all."]
    return [with_notes(recording, *notes) for recording in recordings]
