"""The intervals, what was masked, and the beats on their trace."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import (
    brush,
    colours,
    curve,
    histogram,
    layered,
    shaded,
    shortened,
    time_axis,
    y_axis,
)
from heartdrum.palette import BREATH, CHANCE, HEART, MASKED
from rhythm.cleaning import REASONS
from rhythm.recording import Recording

_MOST_MARKS = 1500
_MOST_EVENTS = 12
_SIGNAL_TITLES = {"ecg": "ECG", "pulse": "Pulse wave", "breathing": "Breathing", "other": "Signal"}
_SHAPES = ("square", "triangle-down", "triangle-up", "triangle-right", "diamond", "cross", "circle")


def span_of(recording: Recording) -> tuple[float, float]:
    return recording.start_s, recording.end_s


def tachogram(recording: Recording, brushable: bool = False) -> Any:
    span, valid, times_s = span_of(recording), recording.valid, recording.end_times_s
    good = recording.intervals_ms[valid] if valid.any() else recording.intervals_ms
    typical = float(np.median(good))
    # An interval of a minute must not flatten the rest, so far-off ones sit at the edge.
    shown = np.clip(
        recording.intervals_ms, min(good.min(), 0.45 * typical), max(good.max(), 1.6 * typical)
    )
    gaps = np.flatnonzero(recording.after_gap)
    y = y_axis("rr_ms", "RR interval (ms)")
    line = curve(
        np.insert(times_s, gaps, times_s[gaps - 1]),
        np.insert(np.where(valid, shown, np.nan), gaps, np.nan),
        span,
        y,
        HEART,
    )
    holes = zip(
        times_s[gaps - 1].tolist(),
        (times_s[gaps] - recording.intervals_ms[gaps] / 1000).tolist(),
        strict=True,
    )
    layers = [shaded(holes, span, CHANCE), line, *_event_marks(recording)]
    if len(masked := np.flatnonzero(~valid)):
        masked = masked[:: -(-len(masked) // _MOST_MARKS)]
        why = [REASONS[reason] for reason in recording.mask[masked]]
        frame = pd.DataFrame(
            {
                "time_s": times_s[masked],
                "rr_ms": shown[masked],
                "read_ms": recording.intervals_ms[masked],
                "masked": why,
            }
        )
        shapes = {
            reason: shape
            for reason, shape in zip(REASONS.values(), _SHAPES, strict=True)
            if reason in why
        }
        columns = alt.ExprRef("width < 620 ? 1 : 3")
        legend = alt.Legend(title=None, orient="top", columns=columns, labelLimit=220)
        shape = alt.Shape(
            "masked:N",
            scale=alt.Scale(domain=list(shapes), range=list(shapes.values())),
            legend=legend,
        )
        layers.append(
            alt.Chart(frame)
            .mark_point(color=MASKED, size=36, filled=True, opacity=1)
            .encode(
                time_axis(span),
                y,
                shape,
                tooltip=[alt.Tooltip("read_ms:Q"), alt.Tooltip("masked:N")],
            )
        )
    return layered(*layers, *[brush(span)] * brushable, height=250 if valid.all() else 310)


def _event_marks(recording: Recording) -> list[Any]:
    if not 0 < len(recording.events) <= _MOST_EVENTS:
        return []
    frame = pd.DataFrame(
        {"time_s": max(event.time_s, recording.start_s), "event": event.label}
        for event in recording.events
    )
    marks = alt.Chart(frame).encode(time_axis(span_of(recording)))
    label = marks.mark_text(
        align="left", baseline="top", dx=4, y=0, color=BREATH, fontWeight="bold"
    )
    return [
        marks.mark_rule(color=BREATH, strokeDash=[3, 3], aria=False),
        label.transform_calculate(short=shortened("datum.event")).encode(text=alt.Text("short:N")),
    ]


def trace(recording: Recording, name: str) -> Any:
    """A channel with a mark on each beat."""
    signal, span = recording.signals[name], span_of(recording)
    y = y_axis(
        "value",
        f"{_SIGNAL_TITLES[signal.kind]} ({signal.unit or 'as recorded'})",
    )
    frame = pd.DataFrame(
        {
            "time_s": recording.end_times_s,
            "value": np.interp(recording.end_times_s, signal.times_s, signal.values),
            "beat": np.where(recording.valid, "beat", "masked beat"),
        }
    )
    marks = (
        alt.Chart(frame)
        .mark_point(filled=True, size=55, opacity=1)
        .encode(time_axis(span), y, colours("beat", {"beat": HEART, "masked beat": MASKED}))
    )
    return layered(
        curve(
            signal.times_s, signal.values, span, y, BREATH if signal.kind == "breathing" else CHANCE
        ),
        marks,
    )


def interval_histogram(recording: Recording) -> Any:
    good = recording.intervals_ms[recording.valid]
    return layered(
        histogram(good, "rr_ms", "RR interval (ms)", HEART, recording.resolution_ms, "Beats"),
        height=250,
    )
