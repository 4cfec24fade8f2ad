"""The part of a score that the browser needs next; `shared/playback.js` is the other end.

The browser never holds a whole recording, so a day's heartbeat starts as fast as a minute's.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from heartdrum.cache import cached
from heartdrum.methods.method import rounded
from heartdrum.ui.kit import state
from heartdrum.ui.widgets.mount import sent
from sonify.kits import kit
from sonify.notation import lines
from sonify.score import Score

# From a score and the first beat of each line, then the end of the last: what a widget draws.
Picture = Callable[[Score, tuple[int, ...]], dict[str, Any]]

_LINES_BEHIND, _LINES_AHEAD = 2, 7

_line_starts = cached(lines.line_starts)


def feed(
    key: str,
    scores: Mapping[str, Score],
    picture: Picture,
    beats_per_line: int,
    start_beat: int = 0,
    carry_on: bool = False,
) -> dict[str, Any]:
    """The lines that the widget `key` last asked for. One score is named "original".

    Mount the widget in a fragment, with `request=ignore`. With `carry_on` the playhead keeps its
    beat when the recording changes.
    """
    original = scores["original"]
    piece = key if carry_on else f"{original.recording.digest}/{start_beat}"
    request = sent(key, "request") or {}
    request = request if request.get("piece") == piece else {}
    beat = int(request.get("beat", start_beat))
    if "share" in request:
        asked = scores.get(request["version"], original)
        place = np.searchsorted(asked.times_s, request["share"] * asked.duration_s)
        beat = int(asked.beats[min(place, len(asked) - 1)])
    versions = {}
    for name, score in scores.items():
        starts = _line_starts(score, beats_per_line)
        line = int(np.searchsorted(starts, _place_of_beat(score, beat), side="right")) - 1
        edges = tuple(starts[max(0, line - _LINES_BEHIND) : line + _LINES_AHEAD + 1].tolist())
        versions[name] = _passage(score, edges, state.setting("kit")) | picture(score, edges)
    sound = original.options
    return {
        "piece": piece,
        "timing": f"{sound.timing}/{sound.speed}/{sound.skip_gaps}/{original.recording.digest}",
        "answers": request.get("number", 0),
        "beat": beat,
        "versions": versions,
        "levels": dict.fromkeys(sound.voices, 1.0),
    }


@cached
def _passage(score: Score, edges: tuple[int, ...], kit_name: str) -> dict[str, Any]:
    first, stop = edges[0], edges[-1]
    beats = score.beats[first:stop]
    from_s = float(score.times_s[first - 1]) if first else 0.0
    until_s = float(score.times_s[stop]) if stop < len(score) else score.duration_s
    times_s, instruments, gains = kit(kit_name).strokes(
        score.notes, slice(*np.searchsorted(score.notes.times_s, [from_s, until_s]))
    )
    return {
        "first": first,
        "last": stop == len(score),
        "from": from_s,
        "until": until_s,
        "time": rounded(score.times_s[first:stop], 5),
        "clock": rounded(score.recording.end_times_s[beats], 2),
        "beat": beats.tolist(),
        "drone": rounded(score.drone[first:stop] ** 2, 3),
        "strokes": {
            "time": rounded(times_s, 5),
            "instrument": instruments.tolist(),
            "gain": rounded(gains, 3),
        },
        "lines": [{"from": a - first, "to": b - first} for a, b in pairwise(edges)],
    }


def _place_of_beat(score: Score, beat: int) -> int:
    """Where the score plays this interval of the recording, or the next one that it does play."""
    return min(int(np.searchsorted(np.maximum.accumulate(score.beats), beat)), len(score) - 1)
