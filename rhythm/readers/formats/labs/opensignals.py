"""OpenSignals text, from BITalino and biosignalsplux devices."""

import json
from contextlib import suppress
from datetime import datetime
from typing import Any

from rhythm.errors import AmbiguousFileError
from rhythm.readers.damage import checked_rate_hz, damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_WHAT = "OpenSignals file"


def recognises(source: Source) -> bool:
    """Recognise the format's name on the first line."""
    return source.head_text.startswith("# OpenSignals Text File Format")


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats among the sensors of all the devices that the JSON header lists."""
    with parsing(_WHAT):
        described = next(line for line in source.head_lines if "{" in line)
        listed, _ = json.JSONDecoder().raw_decode(described[described.index("{") :])
        devices = sorted(listed.values(), key=lambda device: device.get("position", 0))
        first = devices[0]
    columns = {column.number - 1: column for column in load_table(source, options).columns}
    draft = Draft("OpenSignals")
    with suppress(KeyError, ValueError):
        started = f"{first['date']} {first['time']}".partition(".")[0]
        draft.starts_at(datetime.strptime(started, "%Y-%m-%d %H:%M:%S"))
    channels, offset = [], 0
    for device in devices:
        with parsing(_WHAT):
            # Without a list of columns, the devices are taken to have equally many.
            width = len(device.get("column", ())) or (max(columns) + 1) // len(devices)
            places = _sensor_places(device, width)
            stated = device.get("sampling rate")
            rate_hz = options.rate_hz or (stated and checked_rate_hz(float(stated), _WHAT))
        if not rate_hz:
            raise AmbiguousFileError(
                "The OpenSignals header gives no sampling rate. Give the rate in Hz.", "rate_hz"
            )
        for name, place in places:
            if place < 0 or offset + place not in columns:
                raise damaged(_WHAT, f"it has no column for {name}")
            channels.append(Channel(name, rate_hz, columns[offset + place].load))
        offset += width
    return [from_channels(channels, options, draft)]


def _sensor_places(device: dict[str, Any], width: int) -> list[tuple[str, int]]:
    """Each sensor's name and its column among the device's. Unlabelled sensors are the last."""
    labels, listed = device.get("label", []), device.get("column", [])
    sensors = device.get("sensor") or [""] * len(
        labels or device.get("channels") or range(width - 1)
    )
    if len(labels) < len(sensors):
        labels = [f"channel {number}" for number in range(1, len(sensors) + 1)]
    return [
        (
            printable(f"{sensor} {label}"),
            listed.index(label) if label in listed else width - len(sensors) + position,
        )
        for position, (sensor, label) in enumerate(zip(sensors, labels, strict=False))
    ]
