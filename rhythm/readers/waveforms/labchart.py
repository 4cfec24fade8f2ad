"""LabChart text. Its header repeats for each block, and each block is a recording of its own."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

from rhythm.errors import ReadError
from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.table import load_table
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_EXCEL_EPOCH = datetime(1899, 12, 30)


def recognises(source: Source) -> bool:
    return source.head_text.startswith("Interval=") and "ChannelTitle=" in source.head_text


def read(source: Source, options: ReadOptions) -> list[Recording]:
    recordings, failures = [], []
    blocks = re.split(r"^(?=Interval=)", source.read_text(), flags=re.MULTILINE)[1:]
    for number, block in enumerate(blocks, 1):
        try:
            recordings.append(
                _read_block(block, options, Draft("LabChart text", part=f"block {number}"))
            )
        except ReadError as error:
            failures.append((number, error))
    if not recordings:
        raise failures[0][1]
    left_out = tuple(f"Block {number} is left out. {error}" for number, error in failures)
    return [
        replace(r, origin=replace(r.origin, notes=r.origin.notes + left_out)) for r in recordings
    ]


def _read_block(block: str, options: ReadOptions, draft: Draft) -> Recording:
    header = {
        key: value.split("\t")
        for key, value in re.findall(r"^(\w+)=[\t ]*(.*)", block[:20_000], re.MULTILINE)
    }
    step, _, unit = header["Interval"][0].replace(",", ".").partition(" ")
    rate_hz = options.rate_hz or (1000 if unit.strip() == "ms" else 1) / float(step)
    if "ExcelDateTime" in header:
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
    titles = [title.strip() for title in header["ChannelTitle"] if title.strip()]
    # The titles leave out the time column, which an export may or may not have.
    first = len(rows[0].partition("#")[0].rstrip().split("\t")) - len(titles) if rows else 0
    channels = [
        Channel(titles[column.number - 1 - first], rate_hz, column.load)
        for column in load_table(data, replace(options, separator="\t")).columns
        if column.number > first
    ]
    return from_channels(channels, options, draft)
