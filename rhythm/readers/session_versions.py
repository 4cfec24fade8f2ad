"""Working out what a session of format version 1 left unsaid.

It kept some facts only in the words that it showed. The words here are those that releases 0.1.0
and 0.2.0 wrote: they stay as they are, however today's readers put things.
"""

import re
from datetime import datetime
from typing import Any

from rhythm.sensor import sensor_named_by

_BY_HAND = {"Breathing (tapped)": "tapped", "Breathing (paced)": "paced"}
_PACED = re.compile(r"paced at (\d+(?:\.\d+)?) a minute")
_CAMERA = "Fingertip on a camera"
_OPTICAL_FORMATS = ("Empatica E4", "Apple Health")


def completed(manifest: dict[str, Any]) -> dict[str, Any]:
    """Add the keys of today's format version to an older manifest. Its own keep their values."""
    origin = manifest["origin"]
    return {
        **manifest,
        "origin": origin if "sensor" in origin else _origin_from_words(origin) | origin,
        "events": [_event_from_label(event["label"]) | event for event in manifest["events"]],
        "signals": [_signal_from_name(signal["name"]) | signal for signal in manifest["signals"]],
    }


def _event_from_label(label: str) -> dict[str, Any]:
    paced = _PACED.fullmatch(str(label))
    return {"paced_per_min": paced and float(paced[1]), "is_step": False}


def _signal_from_name(name: str) -> dict[str, Any]:
    by_hand = _BY_HAND.get(name)
    return {"measures": "marks" if by_hand else "volume", "turned": False, "by_hand": by_hand}


def _origin_from_words(origin: dict[str, Any]) -> dict[str, Any]:
    details = {str(what): str(value) for what, value in origin["details"]}
    utc, in_run = details.get("Start (UTC)"), details.get("Start in the run")
    return {
        "doubts": [],
        "sensor": _sensor(origin["format"], details),
        "columns": details["Columns"].split(" | ") if "Columns" in details else [],
        "column": details.get("Column", ""),
        "start_unix_s": datetime.fromisoformat(utc).timestamp() if utc else None,
        "start_in_run_s": float(in_run.removesuffix(" s")) if in_run else None,
    }


def _sensor(format_name: str, details: dict[str, str]) -> str:
    if format_name == _CAMERA:
        return "camera"
    if details.get("Content") in ("ecg", "pulse"):
        return details["Content"]
    if format_name in _OPTICAL_FORMATS:
        return "pulse"
    return sensor_named_by(details.get("Column", ""))
