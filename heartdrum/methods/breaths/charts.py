"""Breaths, and the beats in each."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import (
    MOST_POINTS,
    Span,
    colours,
    curve,
    histogram,
    layered,
    shaded,
    span_of_times,
    time_axis,
    y_axis,
)
from heartdrum.palette import BREATH, FOUND, HEART, MASKED
from rhythm.breathing.breaths import Breaths
from rhythm.breathing.recorded import LeftOut
from rhythm.recording import Signal


def _dots(groups: dict[str, tuple[Breaths, str]], field: str, title: str) -> Any:
    frames = []
    for name, (found, _) in groups.items():
        values = found.prq if field == "prq" else 60 / (found.ends_s - found.starts_s)
        # Runs of breaths give way to their median once single ones are too many to draw.
        size = -(-len(found) // (MOST_POINTS // 2)) or 1
        whole = len(found) // size * size
        frames.append(
            pd.DataFrame(
                {
                    "time_s": found.starts_s[:whole:size],
                    field: np.median(values[:whole].reshape(-1, size), axis=1),
                    "source": name,
                }
            )
        )
    span = span_of_times(next(iter(groups.values()))[0].curve.times_s)
    colour = colours("source", {name: colour for name, (_, colour) in groups.items()})
    layers = alt.Chart(pd.concat(frames[::-1])).mark_circle(
        size=22, opacity=0.75, clip=True, aria=False
    )
    return layered(layers.encode(time_axis(span), y_axis(field, title), colour), height=250)


def prq_over_time(found: Breaths) -> Any:
    return _dots({"counted breaths": (found, HEART)}, "prq", "PRQ (beats per breath)")


def breathing_rates(recorded: Breaths, estimated: Breaths) -> Any:
    return _dots(
        {"estimated from RR": (estimated, HEART), "recorded": (recorded, BREATH)},
        "rate",
        "Breaths per minute",
    )


def prq_histogram(found: Breaths) -> Any:
    return layered(
        histogram(found.prq, "prq", "PRQ (beats per breath)", HEART, 0.05, "Breaths"), height=250
    )


def left_out_of(signal: Signal, stretches: tuple[LeftOut, ...]) -> Any:
    times_s = signal.times_s
    span = span_of_times(times_s)
    return layered(
        shaded(((s.start_s, s.end_s) for s in stretches), span, MASKED),
        curve(times_s, signal.values, span, y_axis("value", "Breathing signal"), BREATH),
        height=180,
    )


def breath_curve(found: Breaths, span: Span) -> Any:
    times_s = found.curve.times_s
    inside = slice(*np.searchsorted(times_s, span))
    y = y_axis("curve", "Filtered RR (ms)" if found.estimated else "Filtered breathing")
    near = (found.ends_s > span[0]) & (found.starts_s < span[1])
    frame = pd.DataFrame(
        {
            "time_s": found.starts_s[near],
            "end_s": found.ends_s[near],
            "prq": found.prq[near].round(2),
        }
    )
    bars = (
        alt.Chart(frame)
        .mark_rect(color=FOUND, stroke=FOUND, fillOpacity=0.1, strokeOpacity=0.5, clip=True)
        .encode(time_axis(span), x2=alt.X2("end_s:Q"), tooltip=[alt.Tooltip("prq:Q")])
    )
    values = np.where(found.curve.known, found.curve.values, np.nan)
    return layered(
        bars, curve(times_s[inside], values[inside], span, y, HEART if found.estimated else BREATH)
    )
