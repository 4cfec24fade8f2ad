"""BIOPAC AcqKnowledge text."""

import re

from rhythm.readers.damage import checked_rate_hz, damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_WHAT = "BIOPAC export"
_HEADER = re.compile(
    r"((?:\d*+[.,])?\d++(?:[eE][-+]?\d+)?)\s*msec/sample\W*\n\W*(\d+) channels?\W*?\n"
)


def recognises(source: Source) -> bool:
    """Recognise the header's lines on the sample length and the number of channels."""
    return _HEADER.search(source.head_text[:500]) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the heart's channel, named and timed as the header says."""
    with parsing(_WHAT):
        _, sample_ms, count, rest = _HEADER.split(source.read_text(), maxsplit=1)
        rate_hz = options.rate_hz or checked_rate_hz(
            1000 / float(sample_ms.replace(",", ".")), _WHAT
        )
        # A name and a unit for each channel, the CH1... line, a line of sample counts, then data.
        *described, _, _, data = rest.split("\n", 2 * int(count) + 2)
    columns = load_table(Source.from_bytes(source.name, data.encode()), options).columns
    if not 0 < 2 * int(count) == len(described) <= 2 * len(columns):
        raise damaged(_WHAT, f"it lists {count} channels and has {len(columns)} columns")
    labels = [printable(line).strip(',;"') for line in described]
    channels = [
        Channel(name, rate_hz, column.load, unit)
        for name, unit, column in zip(
            labels[::2], labels[1::2], columns[-int(count) :], strict=True
        )
    ]
    return [from_channels(channels, options, Draft("BIOPAC text"))]
