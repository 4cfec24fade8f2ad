"""Synchrograms, gamma and PRQ."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import (
    MOST_POINTS,
    Span,
    brush,
    colours,
    column_means,
    curve,
    histogram,
    layered,
    picture,
    shaded,
    time_axis,
    y_axis,
)
from heartdrum.palette import BREATH, CHANCE, FOUND, HEART, ratio_colour
from rhythm.breathing.breaths import Breaths
from rhythm.coordination.gamma import THRESHOLD, Synchronisation
from rhythm.coordination.synchrogram import Synchrogram


def _span(times_s: Any) -> Span:
    return float(times_s[0]), float(times_s[-1])


def synchrogram(
    gram: Synchrogram,
    breaths: int,
    colour: str = HEART,
    found: Synchronisation | None = None,
    brushable: bool = False,
) -> Any:
    """A dot for each beat or, when they are too many, their density."""
    span, psi = _span(gram.times_s), gram.psi(breaths)
    y = y_axis(
        "psi",
        f"{'Estimated phase' if gram.estimated else 'Phase'} (breaths)",
        domain=[0, breaths],
        nice=False,
    )
    if len(psi) <= MOST_POINTS:
        frame = pd.DataFrame({"time_s": gram.times_s, "psi": psi})
        dots = (
            alt.Chart(frame)
            .mark_circle(color=colour, opacity=0.9, size=22 if len(psi) < 900 else 8, aria=False)
            .encode(time_axis(span), y)
        )
    else:
        counts = np.histogram2d(
            psi, gram.times_s, (70, min(700, len(psi) // 14)), ((0, breaths), span)
        )[0]
        dots = picture(
            counts / np.percentile(counts[counts > 0], 95),
            span,
            y,
            (0, breaths),
            (f"{colour}00", colour),
        )
    epochs = [shaded(((e.start_s, e.end_s) for e in found.epochs), span)] if found else []
    return layered(*epochs, dots, *[brush(span)] * brushable, height=250)


def gamma_map(found: Synchronisation) -> Any:
    span, count = _span(found.times_s), len(found.ratios)
    names = [str(ratio) for ratio in found.ratios]
    ticks = [row for row, ratio in enumerate(found.ratios) if count <= 16 or ratio.breaths == 1]
    y = y_axis("row", "Ratio n:m", domain=[-0.5, count - 0.5], nice=False).axis(
        values=ticks, labelExpr=f"{names}[datum.value]", grid=False
    )
    return layered(
        picture(column_means(found.gamma, found.times_s, span), span, y, (-0.5, count - 0.5)),
        height=290,
    )


def gamma_max(found: Synchronisation) -> Any:
    span, y = _span(found.times_s), y_axis("gamma_max", "γ max (0 to 1)", domain=[0, 1])
    threshold = (
        alt.Chart(pd.DataFrame({"gamma_max": [THRESHOLD]}))
        .mark_rule(color=CHANCE, strokeDash=[5, 4])
        .encode(y)
    )
    return layered(
        shaded(((e.start_s, e.end_s) for e in found.epochs), span),
        curve(found.times_s, found.gamma_max, span, y, HEART),
        threshold,
    )


def length_by_ratio(found: Synchronisation) -> Any:
    ratios = sorted(found.seconds_by_ratio, key=lambda ratio: ratio.value)
    frame = pd.DataFrame(
        {
            "ratio": map(str, ratios),
            "seconds_per_10_min": [
                found.seconds_by_ratio[r] * 600 / found.analysed_s for r in ratios
            ],
        }
    )
    return (
        alt.Chart(frame, height=250)
        .mark_bar()
        .encode(
            alt.X(
                "ratio:N",
                sort=None,
                title="Ratio n:m",
                axis=alt.Axis(labelAngle=0, labelOverlap=True),
            ),
            alt.Y("seconds_per_10_min:Q", title="In epochs (s per 10 min)"),
            colours("ratio", {str(r): ratio_colour(r) for r in ratios}).legend(None),
            tooltip=["ratio:N", alt.Tooltip("seconds_per_10_min:Q", format=".1f")],
        )
    )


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
    span = _span(next(iter(groups.values()))[0].curve.times_s)
    colour = colours("source", {name: colour for name, (_, colour) in groups.items()})
    layers = alt.Chart(pd.concat(frames[::-1])).mark_circle(
        size=22, opacity=0.75, clip=True, aria=False
    )
    return layered(layers.encode(time_axis(span), y_axis(field, title), colour), height=250)


def prq_over_time(found: Breaths, shuffled: Breaths) -> Any:
    return _dots(
        {"original": (found, HEART), "shuffled": (shuffled, CHANCE)},
        "prq",
        "PRQ (beats per breath)",
    )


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
        .encode(time_axis(span), x2="end_s:Q", tooltip=["prq:Q"])
    )
    values = np.where(found.curve.known, found.curve.values, np.nan)
    return layered(
        bars, curve(times_s[inside], values[inside], span, y, HEART if found.estimated else BREATH)
    )
