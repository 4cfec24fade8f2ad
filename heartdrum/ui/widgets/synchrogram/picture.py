"""The phases and epochs that the browser draws. Its scores play every beat, in order."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from heartdrum.cache import cached
from heartdrum.methods import synchronisation
from heartdrum.methods.method import rounded
from heartdrum.methods.synchronisation.spells import Spell, spells
from heartdrum.text import duration
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.errors import NotEnoughDataError
from sonify.score import Score

_OVERVIEW_BARS = 240
_BEATS_TO_FILL_THE_WHEEL = 36


@dataclass(frozen=True, eq=False)
class Row:
    gram: Synchrogram
    epochs: tuple[Spell, ...]


@cached
def row(gram: Synchrogram, window_s: float | None) -> Row:
    """Without a window, or too short for one, it has no epochs."""
    with suppress(NotEnoughDataError):
        if window_s:
            found = synchronisation.of_synchrogram(gram, window_s=window_s)
            return Row(gram, spells(gram, found))
    return Row(gram, ())


def opening_beat(own: Row) -> int:
    """Far enough into the longest epoch, or the recording, for the wheel to have marks."""
    longest = max(own.epochs, key=lambda epoch: epoch.seconds, default=None)
    first, last = (longest.first, longest.last) if longest else own.gram.beat[[0, -1]].tolist()
    return int(min(first + _BEATS_TO_FILL_THE_WHEEL, (first + last) // 2))


def picture(rows: Mapping[str, Row], _: Score, edges: tuple[int, ...]) -> dict[str, Any]:
    first, stop = edges[0], edges[-1]
    starts = [epoch.first for epoch in rows["own"].epochs]
    return {
        "rows": {name: _part_of(shown, first, stop) for name, shown in rows.items()},
        # After the last epoch comes the first again.
        "laterEpoch": next((beat for beat in starts if beat >= stop), next(iter(starts), None)),
    }


def _part_of(shown: Row, first: int, stop: int) -> dict[str, Any]:
    inside = slice(*np.searchsorted(shown.gram.beat, [first, stop]))
    phase = np.full(stop - first, np.nan)
    phase[shown.gram.beat[inside] - first] = shown.gram.phase[inside] / (2 * np.pi)
    epochs = [
        {
            "first": epoch.first,
            "last": epoch.last,
            "beats": epoch.ratio.beats,
            "breaths": epoch.ratio.breaths,
            "isNamed": epoch.is_named,
            "length": duration(epoch.seconds),
        }
        for epoch in shown.epochs
        if epoch.last >= first and epoch.first < stop
    ]
    return {"phase": rounded(phase, 3), "epochs": epochs}


@cached
def overview(own: Row, score: Score) -> dict[str, Any]:
    """For each slice of the playing time, the share of its beats that lie in an epoch."""
    in_epoch = np.zeros(len(score))
    for epoch in own.epochs:
        in_epoch[epoch.first : epoch.last + 1] = 1
    edges_s = np.linspace(0, score.duration_s, min(_OVERVIEW_BARS, len(score) // 2) + 1)
    inside, beats = (np.histogram(score.times_s, edges_s, weights=w)[0] for w in (in_epoch, None))
    return {
        "shares": rounded(inside / np.maximum(beats, 1), 2),
        "duration": score.duration_s,
        "beats": len(score),
        "clock": [score.recording.start_s, score.recording.end_s],
    }
