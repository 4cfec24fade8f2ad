"""BIOPAC AcqKnowledge text."""

import re

from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.headers import stated_rate_hz
from rhythm.readers.tables.table import load_table
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Recording

_HEADER = re.compile(r"msec/sample\s*\n(\d+) channels?\s*\n")


def recognises(source: Source) -> bool:
    return _HEADER.search(source.head_text[:500]) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    top, count, rest = _HEADER.split(source.read_text(), maxsplit=1)
    # A name and a unit for each channel, the CH1... line, a line of sample counts, then data.
    *described, _, _, data = rest.split("\n", 2 * int(count) + 2)
    rate_hz = options.rate_hz or stated_rate_hz(top + "msec/sample") or 0.0
    columns = load_table(Source.from_bytes(source.name, data.encode()), options).columns
    channels = [
        Channel(name.strip(), rate_hz, column.load, unit.strip())
        for name, unit, column in zip(
            described[::2], described[1::2], columns[-int(count) :], strict=True
        )
    ]
    return [from_channels(channels, options, Draft("BIOPAC text"))]
