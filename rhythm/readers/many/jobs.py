"""Cutting a folder into jobs that can be read apart, and yet give what reading it whole gives."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rhythm.readers.many.batch import Reader
from rhythm.readers.many.items import Item
from rhythm.readers.many.names import Whose, may_be_the_same, whose


@dataclass(frozen=True)
class Job:
    """Items with their places in the folder's order. A `complete` job is the whole folder."""

    places: tuple[int, ...]
    items: tuple[Item, ...]
    complete: bool


def jobs_of(items: Sequence[Item], reader: Reader) -> list[Job]:
    """Files that may be a heart and its breathing stay in one job."""
    by_name: dict[Whose, list[int]] = defaultdict(list)
    for place, item in enumerate(items):
        by_name[whose(item.name)].append(place)
    related = any(may_be_the_same(*pair) for pair in pairwise(sorted(by_name)))
    if len(by_name) == 1 or (related and not _has_several_hearts(items, reader)):
        return [Job(tuple(range(len(items))), tuple(items), complete=True)]
    return [
        Job(tuple(places), tuple(items[place] for place in places), complete=False)
        for places in by_name.values()
    ]


def _has_several_hearts(items: Sequence[Item], reader: Reader) -> bool:
    """Reads only as far as it must, which is usually two files."""
    hearts = 0
    for item in items:
        hearts += sum(reading.session is not None for reading in reader.read_item(item))
        if hearts > 1:
            return True
    return False
