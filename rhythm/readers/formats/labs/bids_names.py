"""What BIDS says by a file's name and place: its run, and the sidecars that describe it."""

import re
from itertools import combinations

from rhythm.readers.source import Source

DESCRIPTION = "dataset_description.json"
_PHYSIO = re.compile(r"(.+)_physio\.tsv(\.gz)?")
_ENTITY = re.compile(r"[a-zA-Z]+-[^_]+")
_DEEPEST_FOLDER = 3  # sub-01/ses-1/func
_MOST_ENTITIES = 10


def entities(source: Source) -> list[str]:
    """The parts of a physio file's name, such as "sub-01"; none for any other file."""
    named = _PHYSIO.fullmatch(source.basename)
    return named[1].split("_") if named else []


def has_bids_name(source: Source) -> bool:
    """Whether it is a physio file whose name consists of parts such as "sub-01"."""
    return bool(parts := entities(source)) and all(map(_ENTITY.fullmatch, parts))


def run_of(source: Source) -> str:
    """The folder and the parts of the name that all files of one run share."""
    return source.folder + "_".join(e for e in entities(source) if not e.startswith("recording-"))


def sidecars(source: Source) -> list[Source]:
    """The physio.json files that apply to this file."""
    return _applying(source, "physio.json")


def event_tables(source: Source) -> list[Source]:
    """The events.tsv files that apply to this file."""
    return _applying(source, "events.tsv")


def _applying(source: Source, ending: str) -> list[Source]:
    """The files with this ending that apply, the nearest and most specific first.

    One applies if it lies in the file's folder or above, and has no entity that the file lacks.
    """
    if not (own := entities(source)):
        return []
    shared = has_bids_name(source) and len(own) <= _MOST_ENTITIES
    sizes = range(len(own), -1, -1) if shared else [len(own)]
    names = ["_".join((*some, ending)) for size in sizes for some in combinations(own, size)]
    found: list[Source] = []
    for up in range(_DEEPEST_FOLDER + 1 if shared else 1):
        found += filter(None, (source.nearby(up, name) for name in names))
        if source.nearby(up, DESCRIPTION):
            break
    return found
