"""Kubios HRV reports: results first, then the beats of each sample beside its spectra."""

import csv
import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.parts import read_parts
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import numbers, tidy
from rhythm.readers.tables.load.stamps import read_stamps
from rhythm.recording import Event, Recording

_TITLE = re.compile(r"^[^\w\n]*HRV ANALYSIS RESULTS", re.MULTILINE)
_SECTION = re.compile(r"^[^\w\n]*RR INTERVAL DATA", re.MULTILINE | re.IGNORECASE)
_HEADER = re.compile(r"\bTime[ \"]*?([,;\t|]|  |\"? \"?)[ \"]*RR interval", re.IGNORECASE)
_HEADER_LINES = 8

Rows = list[list[str]]


def recognises(source: Source) -> bool:
    """Recognise a report by its title, or by the headings of its RR data."""
    text = source.head_text
    return bool(_TITLE.search(text[:500]) or (_SECTION.search(text) and _HEADER.search(text)))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read each sample's intervals as a recording. A report of results only is refused."""
    lines = [*_SECTION.split(source.read_text(), maxsplit=1), ""][1].split("\n")
    headers = ((at, _HEADER.search(line)) for at, line in enumerate(lines[:_HEADER_LINES]))
    at, header = next(((at, match) for at, match in headers if match), (0, None))
    if header is None and any("RR interval" in line for line in lines[:_HEADER_LINES]):
        raise ReadError(
            "In this Kubios report, no Time column stands before the RR intervals. Save the "
            "report from Kubios again, or put the intervals in a file of their own."
        )
    if header is None:
        raise ReadError(
            "It is a Kubios report with results only, and no beats. In Kubios, save the results "
            "as a text or CSV file with the RR data, or open the recording that Kubios was given."
        )
    names, *rows = _cells([line for line in lines[at:] if line.strip()], header[1])
    columns = [i for i, name in enumerate(names) if i and name.lower().startswith("rr interval")]
    samples = {f"sample {number}": column for number, column in enumerate(columns, 1)}
    found = read_parts(samples, partial(_read_sample, names, rows))
    return found if len(samples) == 1 else list(map(_labelled, found))


def _labelled(sample: Recording) -> Recording:
    """A report's samples are stretches of one person's recording."""
    seconds = math.ceil(sample.end_s) - sample.start_s
    return replace(sample, events=(Event(sample.start_s, sample.origin.name, seconds),))


def _cells(lines: list[str], separator: str) -> Rows:
    if separator not in (",", ";", "\t", "|") and '"' not in lines[0]:
        # Padded to the right, so each cell ends where its name does.
        ends = [name.end() for name in re.finditer(r"RR interval|\S+", lines[0])]
        spans = list(zip([0, *ends], ends, strict=False))
        return [[line[start:end].strip() for start, end in spans] for line in lines]
    if separator == "," and re.search(r" \d+,\d+, +\d+,\d", "\n".join(lines[:5])):
        # The comma is the decimal mark too, but only a separator is followed by padding.
        lines = [re.sub(r"(?<=\d),(?=\d)", ".", line) for line in lines]
    separator = separator if separator in ",;\t|" else " "
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        rows = [line.split(separator) for line in lines]
    return [[tidy(cell) for cell in row] for row in rows]


def _read_sample(names: list[str], rows: Rows, part: str, column: int) -> Recording:
    pairs = [row[column - 1 : column + 1] for row in rows if len(row) > column]
    has_units = bool(pairs) and "(" in pairs[0][1]
    unit = "ms" if "ms" in (pairs[0][1] if has_units else names[column]) else "s"
    times, lengths = ([pair[i].replace(",", ".") for pair in pairs[has_units:]] for i in (0, 1))
    times_s = read_stamps(times)[0] if ":" in "".join(times[:1]) else numbers(times, ".")
    intervals = numbers(lengths, ".")
    filled = ~(np.isnan(times_s) & np.isnan(intervals))
    times_s, intervals = times_s[filled], intervals[filled]
    draft = Draft("Kubios report", {"Unit": unit}, part=part)
    draft.notes.append("These are the beats as Kubios analysed them, after any correction there.")
    if unreadable := int(np.isnan(intervals).sum()):
        draft.notes.append(f"{unreadable:,} intervals are no numbers, and leave gaps.")
    is_clock = np.isfinite(times_s).all() and (np.diff(times_s) > 0).all()
    return draft.from_intervals(
        intervals * (1 if unit == "ms" else 1000), stamps_s=times_s if is_clock else None
    )
