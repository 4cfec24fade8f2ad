"""Named arrays sorted into groups of equally long columns, each with its sampling rate."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.limits import MAX_SAMPLES, check_limit

Variables = Mapping[str, NDArray[Any]]

_MOST_COLUMNS = 300  # the largest EEG caps; anything wider is a picture or a stack of epochs
_RATE = re.compile(
    r"\b(fs|sr|sfreq|srate|fsamp\w*|samp\w*? ?(rate|freq\w*)|(?<!heart )(?<!pulse )rate hz"
    r"|^(rate|freq|frequency|hz)$)\b( hz)?"
)
_PERIOD = re.compile(r"^(dt|ts|samp\w*? ?(period|interval))$")
_STATED = (1e-9, 1e9)  # a rate in Hz, or a period in s
_LABELS = re.compile(r"label|name|column|channel|title|lead")


@dataclass
class Group:
    """Equally long arrays that make one table, with their sampling rate if the file states it."""

    columns: dict[str, NDArray[Any]] = field(default_factory=dict)
    rate_hz: float | None = None

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


def grouped(variables: Variables) -> list[Group]:
    """Sort arrays into tables: those of one struct that share a length and a rate make one."""
    arrays = {name: np.squeeze(array) for name, array in variables.items()}
    rates = _stated_rates(arrays)
    groups: dict[tuple[str, int, float | None], Group] = {}
    for name, array in arrays.items():
        if array.dtype.kind in "mM":
            array = _in_seconds(array)
        if array.dtype.kind not in "iuf" or array.ndim not in (1, 2) or array.size < 2:
            continue
        if array.ndim == 2 and min(array.shape) > _MOST_COLUMNS:
            continue
        check_limit(max(array.shape), MAX_SAMPLES, "samples")
        rate_hz = _rate_of(name, rates)
        key = (name.rpartition(".")[0], max(array.shape), rate_hz)
        columns = groups.setdefault(key, Group(rate_hz=rate_hz)).columns
        if array.ndim == 1:
            columns[name] = array
        else:
            rows = array.T if array.shape[0] >= array.shape[1] else array
            labels = _labels(arrays, len(rows))
            if not labels or not columns.keys().isdisjoint(labels):
                labels = [f"{name or 'column'} {n}" for n in range(1, len(rows) + 1)]
            columns.update(zip(labels, rows, strict=True))
    return list(groups.values())


def _in_seconds(array: NDArray[Any]) -> NDArray[Any]:
    since = array - np.datetime64(0, "s") if array.dtype.kind == "M" else array
    # Months and years have no length in seconds, and are no heart's.
    if np.datetime_data(since.dtype)[0] in ("Y", "M", "generic"):
        return np.empty(0)
    return np.asarray(since / np.timedelta64(1, "s"))


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()))


def _stated_rates(arrays: Variables) -> list[tuple[set[str], float]]:
    """Each rate, with the other words of its name: `ecg_fs` and `ecg.fs` belong to `ecg`."""
    rates = []
    for name, array in arrays.items():
        if array.ndim or array.dtype.kind not in "iuf" or not _STATED[0] < array < _STATED[1]:
            continue
        parent, _, own = name.rpartition(".")
        owners = set(_words(parent).split())
        if _RATE.search(_words(own)):
            rates.append((owners | set(_RATE.sub("", _words(own)).split()), float(array)))
        elif _PERIOD.search(_words(own)) and array < 1:
            rates.append((owners, 1 / float(array)))
    return rates


def _rate_of(name: str, rates: list[tuple[set[str], float]]) -> float | None:
    """The rate that is named most like the array. None if that leaves a choice."""
    own = set(_words(name).split())
    fitting = [(len(owners), rate_hz) for owners, rate_hz in rates if owners <= own]
    closest = {rate_hz for shared, rate_hz in fitting if shared == max(fitting)[0]}
    candidates = closest or {rate_hz for _, rate_hz in rates}
    return candidates.pop() if len(candidates) == 1 else None


def _labels(arrays: Variables, count: int) -> list[str]:
    """The names of a matrix's columns, from a list or a cell array of as many texts."""
    lists: dict[str, list[str]] = {}
    for name, array in arrays.items():
        own = name.rpartition(".")[2].casefold()
        if array.dtype.kind in "US" and array.size <= count and _LABELS.search(own):
            texts = [
                text.decode("latin-1") if isinstance(text, bytes) else text
                for text in array.ravel().tolist()
            ]
            lists.setdefault(re.sub(r"[({]\d+[)}]", "", name), []).extend(map(str.strip, texts))
    fitting = (texts for texts in lists.values() if len(texts) == len(set(texts)) == count)
    return next((texts for texts in fitting if "".join(texts).isprintable()), [])
