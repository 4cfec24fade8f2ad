"""Any text table, the device exports that are plain tables among them."""

import re

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.draft import Draft
from rhythm.readers.headers import stated_rate_hz, words
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import numbers, tidy
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.tables.load.upright import upright
from rhythm.readers.tables.reader import read_columns
from rhythm.recording import Recording

_KNOWN_HEADERS = {
    r"phone timestamp": "Polar Sensor Logger",
    r"duration offline": "Polar Flow",
    r"(timestamp|date) rr since start": "HRV Logger",
    r"time ecg hr rr": "ECG Logger",
    r"time s (rr|nn) interval s 256": "Hexoskin",
    r".*timestamp.* (un)?cal\b": "Shimmer",
}
# Elite HRV writes bare milliseconds, and their start as the file's name.
_ELITE_NAME = re.compile(r"\d{4}-\d\d-\d\d \d\d-\d\d-\d\d")


def recognises(source: Source) -> bool:
    """Accept any text. Formats that can tell their own files must be asked first."""
    return source.is_text


def read(source: Source, options: ReadOptions) -> list[Recording]:
    return read_table(source, options, Draft("Table"))


def read_table(source: Source, options: ReadOptions, draft: Draft) -> list[Recording]:
    """Read a text table into `draft`, which another format may have begun."""
    table = load_table(upright(source, options), options)
    header = words(" ".join(column.header for column in table.columns))
    for pattern, device in _KNOWN_HEADERS.items():
        if re.match(pattern, header):
            draft.format = device
    if not header and len(table.columns) == 1 and _ELITE_NAME.fullmatch(source.stem):
        draft.format = "Elite HRV"
        table.columns[0].header = "RR (ms)"
        draft.starts_as_written(source.stem, "%Y-%m-%d %H-%M-%S")
    draft.simulated = table.preamble.startswith("# Simulated")
    return read_columns(table, source, options, draft, stated_rate_hz(table.preamble))


def pairs_in(source: Source) -> FloatArray:
    """Read the times and the values of an export that has only those, below a header.

    NaN stands for a cell without a number.
    """
    separator = next((mark for mark in ";\t" if mark in source.opening), ",")
    lines = source.read_text().strip().split("\n")[1:]
    cells = [cell for line in lines if separator in line for cell in line.split(separator)[:2]]
    return np.reshape(numbers([tidy(cell).replace(",", ".") for cell in cells], "."), (-1, 2)).T
