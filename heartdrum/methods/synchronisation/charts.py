"""The synchrogram, gamma and the epochs."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import (
    MOST_POINTS,
    colours,
    column_means,
    curve,
    layered,
    picture,
    shaded,
    span_of_times,
    time_axis,
    y_axis,
)
from heartdrum.palette import CHANCE, HEART, ratio_colour
from rhythm.coordination.gamma import THRESHOLD, Synchronisation
from rhythm.coordination.synchrogram import Synchrogram


def synchrogram(
    gram: Synchrogram,
    breaths: int,
    colour: str = HEART,
    found: Synchronisation | None = None,
) -> Any:
    """A dot for each beat or, when they are too many, their density."""
    span, psi = span_of_times(gram.times_s), gram.psi(breaths)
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
    return layered(*epochs, dots, height=250)


def gamma_map(found: Synchronisation) -> Any:
    span, count = span_of_times(found.times_s), len(found.ratios)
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
    span, y = span_of_times(found.times_s), y_axis("gamma_max", "γ max (0 to 1)", domain=[0, 1])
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
            tooltip=[alt.Tooltip("ratio:N"), alt.Tooltip("seconds_per_10_min:Q", format=".1f")],
        )
    )
