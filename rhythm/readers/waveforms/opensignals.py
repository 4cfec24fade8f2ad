"""OpenSignals text, from BITalino and biosignalsplux devices."""

import json
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.table import load_table
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Recording


def recognises(source: Source) -> bool:
    return source.head_text.startswith("# OpenSignals Text File Format")


def read(source: Source, options: ReadOptions) -> list[Recording]:
    described = next(line for line in source.head_lines if "{" in line)
    devices = sorted(
        json.loads(described.lstrip("# ")).values(), key=lambda d: d.get("position", 0)
    )
    columns = {
        c.number - 1: c for c in load_table(source, replace(options, separator="\t")).columns
    }
    draft = Draft("OpenSignals")
    with suppress(KeyError, ValueError):
        started = f"{devices[0]['date']} {devices[0]['time'].partition('.')[0]}"
        draft.starts_at(datetime.strptime(started, "%Y-%m-%d %H:%M:%S"))
    channels, offset = [], 0
    for device in devices:
        for sensor, label in zip(device["sensor"], device["label"], strict=False):
            column = columns[offset + device["column"].index(label)]
            rate_hz = options.rate_hz or float(device["sampling rate"])
            channels.append(Channel(f"{sensor} {label}", rate_hz, column.load))
        offset += len(device["column"])
    return [from_channels(channels, options, draft)]
