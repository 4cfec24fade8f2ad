"""BIDS physiological recordings: tables without a header, described by JSON files."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers import archive
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.labs.bids_events import add_events
from rhythm.readers.formats.labs.bids_names import entities, has_bids_name, sidecars
from rhythm.readers.limits import MAX_DURATION_S
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import read_grid
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_RATES_HZ = (1e-3, 1e6)


def recognises(source: Source) -> bool:
    """Recognise a table that has a physio sidecar, or a BIDS name and no header."""
    return bool(sidecars(source)) or (has_bids_name(source) and not _has_header(source))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read one file as a run of its own."""
    return [read_run([source], options)[1]]


def read_run(sources: Sequence[Source], options: ReadOptions) -> tuple[Source, Recording]:
    """Read the files of one run as one recording, and say which file gave its beats.

    The recording starts with the earliest of them.
    """
    tables = [archive.gunzipped(s) if archive.is_gzip(s) else s for s in sources]
    abouts = [_about(table) for table in tables]
    starts_s = [_number(about, "StartTime", -MAX_DURATION_S, MAX_DURATION_S) for about in abouts]
    draft, zero_s = Draft("BIDS physio"), min(start_s or 0.0 for start_s in starts_s)
    if any(start_s is not None for start_s in starts_s):
        draft.starts_in_run(zero_s)
    if len(tables) > 1:
        names = ", ".join(table.basename for table in tables)
        draft.notes.append(f"The files of one run are aligned by their StartTime: {names}.")
    add_events(tables[0], zero_s, draft)
    channels = []
    files: dict[str, Source] = {}
    for table, about, start_s in zip(tables, abouts, starts_s, strict=True):
        if start_s is None and len(tables) > 1:
            draft.notes.append(
                f"{table.basename} has no StartTime, and is taken to start with the run."
            )
        for channel in _channels(table, about, options):
            name = f"{channel.name} ({len(files) + 1})" if channel.name in files else channel.name
            files[name] = table
            channels.append(replace(channel, name=name, start_s=(start_s or 0.0) - zero_s))
    recording = from_channels(channels, options, draft)
    return files[draft.column], recording


def _about(source: Source) -> dict[str, Any]:
    """The keys of all its sidecars. The nearest wins."""
    about: dict[str, Any] = {}
    for sidecar in reversed(sidecars(source)):
        with parsing(f"file's sidecar, {sidecar.basename},"):
            about |= dict(json.loads(sidecar.read_text()).items())
    return about


def _channels(source: Source, about: dict[str, Any], options: ReadOptions) -> list[Channel]:
    rate_hz = options.rate_hz or _number(about, "SamplingFrequency", *_RATES_HZ)
    if rate_hz is None:
        found, own = sidecars(source), "_".join([*entities(source), "physio.json"])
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
    grid = cache(partial(_grid, source, len(columns)))

    def load(index: int) -> NDArray[np.float32]:
        return grid()[:, index]

    return [Channel(str(name), rate_hz, partial(load, n)) for n, name in enumerate(columns)]


def _grid(source: Source, columns: int) -> NDArray[np.float32]:
    separator = "\t" if "\t" in source.head_text else " "
    grid = read_grid(source, "BIDS table", separator=separator, skip=int(_has_header(source)))
    # A tab at the end of each row adds an empty column.
    if grid.shape[1] < columns or np.isfinite(grid[:, columns:]).any():
        raise ReadError(
            f"The sidecar of {source.basename} names {columns} columns, but the table has "
            f"{grid.shape[1]}. Add the sidecar that belongs to it."
        )
    return grid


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
