"""BIDS physiological recordings: a table without a header, described by a JSON file."""

import json
import re
from dataclasses import replace

from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.table import load_table
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Recording


def recognises(source: Source) -> bool:
    return (
        source.stem.endswith("_physio")
        and source.basename.endswith(".tsv")
        and _sidecar(source) is not None
    )


def read(source: Source, options: ReadOptions) -> list[Recording]:
    about = json.loads((_sidecar(source) or source).read_text())
    rate_hz = options.rate_hz or float(about["SamplingFrequency"])
    channels = [
        Channel(str(about["Columns"][column.number - 1]), rate_hz, column.load)
        for column in load_table(source, replace(options, separator="\t")).columns
    ]
    return [from_channels(channels, options, Draft("BIDS physio"))]


def _sidecar(source: Source) -> Source | None:
    """A sidecar shared by many recordings drops the subject, session and run from its name."""
    shared = re.sub(r"(sub|ses|run)-[^_]+_", "", source.stem)
    return source.sibling(f"{source.stem}.json") or source.sibling(f"{shared}.json")
