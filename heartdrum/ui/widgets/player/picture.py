"""The part of a score that the browser needs next: a few lines, their strokes and their notation.

The browser never holds a whole recording, so a day's heartbeat starts as fast as a minute's.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from heartdrum.cache import cached
from heartdrum.palette import class_colour
from rhythm.arrays import FloatArray
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.patterns.classes import MAX_PULSES, pattern_classes
from sonify.kits import kit
from sonify.notation import lines, sheet
from sonify.score import Score

_LINES_BEHIND, _LINES_AHEAD = 1, 7
_OVERVIEW_CELLS = 240

line_starts = cached(lines.line_starts)
line_svg = cached(sheet.line_svg)


@cached
def passage(
    score: Score,
    line: int,
    per_line: int,
    kit_name: str,
    view: sheet.View | None,
    gram: Synchrogram | None,
    breaths: int,
) -> dict[str, Any]:
    """The lines around `line`. The plot shows intervals or, given `gram`, the breathing phase."""
    edges = line_starts(score, per_line)[
        max(0, line - _LINES_BEHIND) : line + _LINES_AHEAD + 1
    ].tolist()
    first, stop = edges[0], edges[-1]
    inside, beats = slice(first, stop), score.beats[first:stop]
    from_s = float(score.times_s[first - 1]) if first else 0.0
    until_s = float(score.times_s[stop]) if stop < len(score) else score.duration_s
    times_s, instruments, gains = kit(kit_name).strokes(
        score.notes, slice(*np.searchsorted(score.notes.times_s, [from_s, until_s]))
    )
    values = np.where(score.valid[inside], score.recording.intervals_ms[beats], np.nan)
    if gram is not None:
        place = np.minimum(np.searchsorted(gram.beat, beats), len(gram.beat) - 1)
        values = np.where(gram.beat[place] == beats, gram.psi(breaths)[place], np.nan)
    numbers = score.metre.number[inside].tolist()
    return {
        "first": first,
        "last": stop == len(score),
        "from": from_s,
        "until": until_s,
        "time": _rounded(score.times_s[inside], 5),
        "clock": _rounded(score.recording.end_times_s[beats], 2),
        "beat": beats.tolist(),
        "value": _rounded(values, 3),
        "symbol": score.symbols[inside].tolist(),
        "stroke": score.strokes[inside].tolist(),
        "number": numbers,
        "length": score.metre.length[inside].tolist(),
        "place": score.metre.place[inside].tolist(),
        "word": score.metre.word[inside].tolist(),
        "drone": _rounded(score.drone[inside] ** 2, 3),
        "patterns": {str(number): describe_class(number) for number in set(numbers)},
        "strokes": {
            "time": _rounded(times_s, 5),
            "instrument": instruments.tolist(),
            "gain": _rounded(gains, 3),
        },
        "lines": [
            {"from": a - first, "to": b - first, "svg": line_svg(score, a, b, view) if view else ""}
            for a, b in pairwise(edges)
        ],
        "legend": sheet.legend(score, view) if view else "",
    }


@cached
def overview(score: Score) -> dict[str, Any]:
    """The whole score in cells of equal playing time: leading pattern, its share, mean interval."""
    cells = min(_OVERVIEW_CELLS, max(1, len(score) // 2))
    cell = np.minimum((score.times_s / score.duration_s * cells).astype(int), cells - 1)
    width = int(score.metre.number.max()) + 1
    counts = np.bincount(cell * width + score.metre.number, minlength=cells * width).reshape(
        cells, width
    )
    total, counts[:, 0] = np.maximum(counts.sum(axis=1), 1), 0
    valid = np.bincount(cell, score.valid, cells)
    sums = np.bincount(cell, score.valid * score.recording.intervals_ms[score.beats], cells)
    return {
        "colour": [class_colour(number) for number in counts.argmax(axis=1).tolist()],
        "share": _rounded(counts.max(axis=1) / total, 2),
        "interval": _rounded(np.where(valid > 0, sums / np.maximum(valid, 1), np.nan), 0),
        "duration": score.duration_s,
        "end": score.recording.end_s,
    }


def describe_class(number: int) -> dict[str, str]:
    ratio = pattern_classes(MAX_PULSES)[number - 1].ratio if number else None
    about = "no pattern at this beat"
    if ratio:
        breaths = "a breath" if ratio.breaths == 1 else f"{ratio.breaths} breaths"
        about = f"class {number}: {ratio.beats} beats to {breaths}"
    return {"label": str(ratio or ""), "about": about, "colour": class_colour(number)}


def place_of_beat(score: Score, beat: int) -> int:
    """Where the score plays this interval of the recording, or the next one that it does play."""
    return min(int(np.searchsorted(np.maximum.accumulate(score.beats), beat)), len(score) - 1)


def _rounded(values: FloatArray, digits: int) -> list[float | None]:
    return [None if value != value else value for value in np.round(values, digits).tolist()]
