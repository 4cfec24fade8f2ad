"""BIDS physiological recordings: tables without a header, described by JSON files."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers import archive
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.labs.bids_names import entities, has_bids_name, sidecars
from rhythm.readers.limits import MAX_DURATION_S
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import read_grid
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_RATES_HZ = (1e-3, 1e6)


@dataclass(frozen=True)
class _Table:
    source: Source
    columns: list[str]
    rate_hz: float
    start_s: float | None

    @cached_property
    def grid(self) -> NDArray[np.float32]:
        headed = int(_has_header(self.source))
        grid = read_grid(self.source, "BIDS table", separator=_separator(self.source), skip=headed)
        # A tab at the end of each row adds an empty column.
        if grid.shape[1] < len(self.columns) or np.isfinite(grid[:, len(self.columns) :]).any():
            raise ReadError(
                f"The sidecar of {self.source.basename} names {len(self.columns)} columns, but the "
                f"table has {grid.shape[1]}. Add the sidecar that belongs to it."
            )
        return grid

    def column(self, index: int) -> NDArray[np.float32]:
        return self.grid[:, index]


def recognises(source: Source) -> bool:
    return bool(sidecars(source)) or (has_bids_name(source) and not _has_header(source))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    return [read_run([source], options)[1]]


def read_run(sources: Sequence[Source], options: ReadOptions) -> tuple[Source, Recording]:
    """The files of one run as a recording that starts with the earliest, and the heart's file."""
    tables = [
        _described(archive.gunzipped(source) if archive.is_gzip(source) else source, options)
        for source in sources
    ]
    zero_s = min(table.start_s or 0.0 for table in tables)
    draft = Draft("BIDS physio")
    if any(table.start_s is not None for table in tables):
        draft.starts_in_run(zero_s)
    if len(tables) > 1:
        names = ", ".join(table.source.basename for table in tables)
        draft.notes.append(f"The files of one run are aligned by their StartTime: {names}.")
        draft.notes += [
            f"{table.source.basename} has no StartTime, and is taken to start with the run."
            for table in tables
            if table.start_s is None
        ]
    channels = []
    files: dict[str, Source] = {}
    for table in tables:
        start_s = (table.start_s or 0.0) - zero_s
        for index, column in enumerate(table.columns):
            name = f"{column} ({len(files) + 1})" if column in files else column
            files[name] = table.source
            channels.append(
                Channel(name, table.rate_hz, partial(table.column, index), start_s=start_s)
            )
    recording = from_channels(channels, replace(options, rate_hz=None), draft)
    return files[draft.column], recording


def _described(source: Source, options: ReadOptions) -> _Table:
    about: dict[str, Any] = {}
    for sidecar in reversed(found := sidecars(source)):
        with parsing(f"file's sidecar, {sidecar.basename},"):
            about |= dict(json.loads(sidecar.read_text()).items())
    rate_hz = options.rate_hz or _number(about, "SamplingFrequency", *_RATES_HZ)
    if rate_hz is None:
        own = "_".join([*entities(source), "physio.json"])
        lack = (
            f"Its sidecar, {found[0].basename}, gives no SamplingFrequency. Add that"
            if found
            else f"Its sidecar is missing, which gives the sampling rate and the columns. Add {own}"
            " (it may lie in a folder above, under a shorter name)"
        )
        raise AmbiguousFileError(f"{lack}, or give the rate.", "rate_hz")
    columns = about.get("Columns")
    if not (isinstance(columns, list) and columns):
        first = source.head_text.partition("\n")[0].split()
        columns = first if _has_header(source) else [f"column {n + 1}" for n in range(len(first))]
    start_s = _number(about, "StartTime", -MAX_DURATION_S, MAX_DURATION_S)
    return _Table(source, list(map(str, columns)), rate_hz, start_s)


def _number(about: dict[str, Any], key: str, least: float, most: float) -> float | None:
    if about.get(key) in (None, "n/a"):
        return None
    try:
        value = float(about[key])
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not least <= value <= most:
        raise ReadError(
            f"{key} in its sidecar must be a number from {least:,.10g} to {most:,.10g}. Correct it."
        )
    return value


def _has_header(source: Source) -> bool:
    """The standard allows none, yet some files have one."""
    cells = source.head_text.partition("\n")[0].split()
    return bool(cells) and all(
        cell.strip('"')[:1].isalpha() and cell.casefold() not in ("n/a", "nan") for cell in cells
    )


def _separator(source: Source) -> str:
    return "\t" if "\t" in source.head_text else " "
