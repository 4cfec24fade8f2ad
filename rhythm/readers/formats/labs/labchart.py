"""LabChart text. Its header repeats for each block, and each block is a recording of its own."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from rhythm.readers.damage import checked_rate_hz, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.parts import read_parts
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_WHAT = "LabChart export"
_EXCEL_EPOCH = datetime(1899, 12, 30)
_PER_SECOND = {"s": 1.0, "ms": 1e3, "µs": 1e6, "μs": 1e6, "us": 1e6}


def recognises(source: Source) -> bool:
    """Recognise a header that starts with "Interval=" and titles its channels."""
    return source.head_text.startswith("Interval=") and "ChannelTitle=" in source.head_text


def read(source: Source, options: ReadOptions) -> list[Recording]:
    blocks = re.split(r"^ *(?=Interval=)", source.read_text(), flags=re.MULTILINE)[1:]
    named = {f"block {number}": block for number, block in enumerate(blocks, 1)}
    return read_parts(named, partial(_read_block, options))


def _read_block(options: ReadOptions, part: str, block: str) -> Recording:
    draft = Draft("LabChart text", part=part)
    header = {
        key: value.split("\t")
        for key, value in re.findall(r"^(\w+)=[\t ]*(.*)", block[:20_000], re.MULTILINE)
    }
    with parsing(_WHAT):
        step, *unit = header["Interval"][0].replace(",", ".").split()
        stated_hz = _PER_SECOND[unit[0] if unit else "s"] / float(step)
        titles = [printable(title) for title in header["ChannelTitle"] if title.strip()]
    rate_hz = options.rate_hz or checked_rate_hz(stated_hz, _WHAT)
    with suppress(KeyError, ValueError, OverflowError):
        days = float(header["ExcelDateTime"][0].replace(",", "."))
        draft.starts_at(_EXCEL_EPOCH + timedelta(days=days))
    rows = [line for line in block.split("\n") if line and not re.match(r"\w+=", line)]
    draft.events = [
        Event(row / rate_hz, line.partition("#")[2].lstrip("*0123456789").strip())
        for row, line in enumerate(rows)
        if "#" in line
    ]
    data = Source.from_bytes(
        "block", "\n".join(line.partition("#")[0].rstrip() for line in rows).encode()
    )
    # The titles leave out the time column, which an export may or may not have.
    first = len(rows[0].partition("#")[0].rstrip().split("\t")) - len(titles) if rows else 0
    channels = [
        Channel(titles[column.number - 1 - first], rate_hz, column.load)
        for column in load_table(data, replace(options, separator="\t")).columns
        if 0 < column.number - first <= len(titles)
    ]
    return from_channels(channels, options, draft)
