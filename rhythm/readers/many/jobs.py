"""Cutting a folder into jobs that can be read apart, and yet give what reading it whole gives."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from rhythm.readers.many.batch import Reader
from rhythm.readers.many.items import Item
from rhythm.readers.many.names import Whose, may_be_the_same, whose


@dataclass(frozen=True)
class Job:
    """Items that are read together, with their places in the folder's order.

    A `complete` job is the whole folder.
    """

    places: tuple[int, ...]
    items: tuple[Item, ...]
    complete: bool


def jobs_of(items: Sequence[Item], reader: Reader) -> list[Job]:
    """Split a folder's items into jobs that can be read apart.

    Files that may be a heart and its breathing stay in one job.
    """
    by_name: dict[Whose, list[int]] = defaultdict(list)
    for place, item in enumerate(items):
        by_name[whose(item.name)].append(place)
    related = any(may_be_the_same(*pair) for pair in pairwise(sorted(by_name)))
    # Read only as far as the second heart, which is usually in the second file.
    hearts = (reading for item in items for reading in reader.read_item(item) if reading.session)
    if len(by_name) == 1 or (related and len(list(islice(hearts, 2))) < 2):
        return [Job(tuple(range(len(items))), tuple(items), complete=True)]
    return [
        Job(tuple(places), tuple(items[place] for place in places), complete=False)
        for places in by_name.values()
    ]
