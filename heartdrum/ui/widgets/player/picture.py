"""What the player draws of a score: the stage's rows, engraved lines, and the overview."""

from itertools import pairwise
from typing import Any

import numpy as np

from heartdrum.cache import cached
from heartdrum.methods.method import rounded
from heartdrum.palette import class_colour
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.patterns.classes import MAX_PULSES, pattern_classes
from rhythm.patterns.symbols import INVALID
from sonify.notation import sheet
from sonify.notation.lines import bars
from sonify.score import Score, pattern_label

_OVERVIEW_CELLS = 240
_BREATH_POINTS_PER_BEAT = 5

_line_svg = cached(sheet.line_svg)


@cached
def rows(score: Score, first: int, stop: int) -> dict[str, Any]:
    inside, metre = slice(first, stop), score.metre
    intervals_ms = score.recording.intervals_ms[score.beats[inside]]
    compared = (score.symbols[inside] != INVALID).tolist()
    numbers = metre.number[inside].tolist()
    return {
        "pace": round(float(np.median(score.spans_s)), 4),
        "rate": rounded(np.where(score.valid[inside], 60_000 / intervals_ms, np.nan), 2),
        "stroke": [
            stroke if known else None
            for stroke, known in zip(score.strokes[inside].tolist(), compared, strict=True)
        ],
        "inverted": score.options.inverted,
        "value": score.values[inside].tolist(),
        "bars": [
            {
                "from": bar.start - first,
                "to": bar.stop - first,
                "colour": class_colour(number),
                "label": pattern_label(number) if len(bar) == metre.length[bar.start] else "",
            }
            for bar in bars(score, first, stop)
            if (number := int(metre.number[bar.start]))
        ],
        "number": numbers,
        "length": metre.length[inside].tolist(),
        "place": metre.place[inside].tolist(),
        "word": metre.word[inside].tolist(),
        "patterns": {str(number): describe_class(number) for number in set(numbers)},
    }


@cached
def breath(score: Score, first: int, stop: int) -> dict[str, Any] | None:
    if score.breathing is None:
        return None
    times_s, source_s = score.between_beats(_BREATH_POINTS_PER_BEAT, slice(first, stop))
    level = score.breathing.level(source_s)
    level[score.recording.after_gap[score.beats[first:stop]]] = np.nan
    by_hand = way_of_breathing(score.recording)
    recorded = "simulated" if score.recording.origin.simulated else by_hand or "recorded"
    return {
        "source": "estimated" if score.breathing.estimated else recorded,
        "time": rounded(times_s[:, ::-1].ravel(), 3),
        "level": rounded(level[:, ::-1].ravel(), 2),
    }


def engraved(score: Score, edges: tuple[int, ...], view: sheet.View) -> dict[str, Any]:
    lines = [_line_svg(score, start, stop, view) for start, stop in pairwise(edges)]
    return {"lines": lines, "legend": sheet.legend(score, view)}


@cached
def overview(score: Score) -> dict[str, Any]:
    """The whole score in cells of equal playing time: leading pattern, its share, mean pulse."""
    cells = min(_OVERVIEW_CELLS, max(1, len(score) // 2))
    cell = np.minimum((score.times_s / score.duration_s * cells).astype(int), cells - 1)
    width = int(score.metre.number.max()) + 1
    counts = np.bincount(cell * width + score.metre.number, minlength=cells * width).reshape(
        cells, width
    )
    total, counts[:, 0] = np.maximum(counts.sum(axis=1), 1), 0
    valid = np.bincount(cell, score.valid, cells)
    sums_ms = np.bincount(cell, score.valid * score.recording.intervals_ms[score.beats], cells)
    leading = counts.argmax(axis=1).tolist()
    return {
        "colour": [class_colour(number) for number in leading],
        "share": rounded(counts.max(axis=1) / total, 2),
        "rate": rounded(np.where(valid > 0, 60_000 * valid / np.maximum(sums_ms, 1), np.nan), 1),
        "key": {pattern_label(n): class_colour(n) for n in sorted(set(leading) - {0})},
        "duration": score.duration_s,
        "end": score.recording.end_s,
    }


def describe_class(number: int) -> dict[str, str]:
    ratio = pattern_classes(MAX_PULSES)[number - 1].ratio if number else None
    about = "no pattern just now"
    if ratio:
        breaths = "a breath" if ratio.breaths == 1 else f"{ratio.breaths} breaths"
        about = f"{ratio.beats} beats to {breaths}"
    return {"label": str(ratio or ""), "about": about, "colour": class_colour(number)}
