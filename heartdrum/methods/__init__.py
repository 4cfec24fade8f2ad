"""The methods, in the order in which `analyze`, the report and Compare go through them."""

from collections.abc import Iterable
from functools import partial

from heartdrum.methods import (
    breaths,
    correlogram,
    event_scan,
    hrv,
    pattern_chance,
    patterns,
    resonance,
    selection,
    slow_band,
    swing,
    synchronisation,
    transinformation,
    wavelet,
)
from heartdrum.methods.method import Method, Numbers, or_none
from heartdrum.methods.options import Options
from rhythm.recording import Recording

# These need no `--all`.
MAIN: tuple[Method, ...] = (selection, swing, patterns, breaths, pattern_chance, hrv)
METHODS: tuple[Method, ...] = (
    *MAIN,
    synchronisation,
    correlogram,
    resonance,
    wavelet,
    slow_band,
    event_scan,
    transinformation,
)
# Programs may read a table's columns by their places, so new ones go last, in this order.
_NEWER_KEYS = (swing.KEY, "doubts", "label")


def numbers(recording: Recording, options: Options, methods: Iterable[Method] = METHODS) -> Numbers:
    """The JSON of `heartdrum analyze`, with None for a method that lacks what it needs."""
    found: Numbers = {}
    for method in methods:
        compute = partial(method.numbers, recording, options)
        found |= {method.KEY: or_none(compute)} if method.KEY else compute()
    return found


def table_row(found: Numbers) -> Numbers:
    """The single numbers, with nested keys joined by dots."""
    row: Numbers = {}
    for key, value in found.items():
        if isinstance(value, dict):
            row |= {f"{key}.{inner}": item for inner, item in table_row(value).items()}
        elif key == "classes":
            row |= {f"class_{c['number']}.{name}": c[name] for c in value for name in "fs"}
        elif isinstance(value, list):
            row[key] = " ".join(value) if key == "patterns_beyond_chance" else len(value)
        else:
            row[key] = value
    return {key: row[key] for key in in_column_order(row)}


def in_column_order(keys: Iterable[str]) -> list[str]:
    places = {key: place for place, key in enumerate(_NEWER_KEYS, 1)}
    return sorted(keys, key=lambda key: places.get(key.partition(".")[0], 0))
