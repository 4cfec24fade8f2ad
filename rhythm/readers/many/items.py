"""Sorting files into the units that are read: most alone, some devices' several together."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from rhythm.readers.formats.devices import empatica
from rhythm.readers.formats.labs import bids, bids_names
from rhythm.readers.many import hexoskin
from rhythm.readers.many.companions import is_health_export, without_companions
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_E4_WORD = re.compile(r"(?<![a-z])(ibi|bvp|eda|temp|hr|acc|tags|info)(?![a-z])")
_E4_START_SPREAD_S = 60  # HR.csv starts 10 s after the others

ReadTogether = Callable[[Sequence[Source], ReadOptions], tuple[Source, Recording]]


@dataclass(frozen=True)
class Item:
    """One file, or the files that `read_together` makes one recording of."""

    sources: tuple[Source, ...]
    read_together: ReadTogether | None = None

    @property
    def name(self) -> str:
        """The name of its first file."""
        return self.sources[0].name


def items_of(sources: Sequence[Source]) -> list[Item]:
    """Group files into the items that are read.

    They keep the order of the files, though a Health export goes before its ECGs.
    """
    kept = sorted(without_companions(sources), key=lambda source: not is_health_export(source))
    folders: dict[str, list[Source]] = defaultdict(list)
    for source in kept:
        folders[source.folder].append(source)
    sets: list[Item] = []
    for folder in folders.values():
        sets += [*_bids_runs(folder), *_e4_sessions(folder)]
        sets.append(Item(tuple(hexoskin.export_in(folder)), hexoskin.read_export))
    set_of = {id(source): item for item in sets if len(item.sources) > 1 for source in item.sources}
    items = [set_of.get(id(source)) or Item((source,)) for source in kept]
    return [item for item, source in zip(items, kept, strict=True) if item.sources[0] is source]


def _bids_runs(folder: list[Source]) -> Iterator[Item]:
    runs: dict[str, list[Source]] = defaultdict(list)
    for source in folder:
        if bids_names.has_bids_name(source):
            runs[bids_names.run_of(source)].append(source)
    for run in runs.values():
        if len({source.name for source in run}) > 1:
            yield Item(tuple(filter(bids_names.sidecars, run)), bids.read_run)


def _e4_sessions(folder: list[Source]) -> Iterator[Item]:
    """Files that start together, and whose names differ only in the sensor."""
    by_name: dict[str, list[tuple[str, Source]]] = defaultdict(list)
    for source in folder:
        stem = source.stem.casefold()
        if words := list(_E4_WORD.finditer(stem)):
            word = words[-1]
            by_name[f"{stem[: word.start()]}/{stem[word.end() :]}"].append((word[1], source))
    for named in by_name.values():
        parts = [part for _, source in named if (part := empatica.part_of(source))]
        hearts = [part for sensor in ("IBI", "BVP") for part in parts if part.sensor == sensor]
        if not hearts:
            continue
        heart = hearts[0]
        together = [p for p in parts if abs(p.unix_s - heart.unix_s) <= _E4_START_SPREAD_S]
        if len({part.sensor for part in together}) < len(together):
            continue
        sensors = [part.source for part in together if part is not heart]
        extras = [
            source
            for word, source in named
            if (word in ("tags", "info") or not source.opening.strip())
            and empatica.part_of(source) is None
        ]
        yield Item((heart.source, *sensors, *extras), empatica.read_session)
