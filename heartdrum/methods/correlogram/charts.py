"""The correlogram, with its periods marked."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import colours, layered, y_axis
from heartdrum.palette import BREATH, CHANCE, HEART
from rhythm.slow.correlogram import Correlogram


def correlogram(found: Correlogram) -> Any:
    lags = np.arange(min(len(found.r), max(41, 3 * (found.long_lag or 0))))
    curves = {"intervals": HEART, "after a 3-beat average": BREATH}
    frame = pd.concat(
        pd.DataFrame({"lag": lags, "r": r[lags], "of": name})
        for name, r in zip(curves, (found.r, found.smoothed), strict=True)
    )
    lowest = round(frame.r.min() - 0.1, 1) if frame.r.min() > 0.2 else -1
    x = alt.X("lag:Q", title=f"Lag (beats of {found.mean_rr_s:.2f} s)", scale=alt.Scale(nice=False))
    lines = (
        alt.Chart(frame)
        .mark_line(point=True, strokeWidth=1.6)
        .encode(
            x,
            y_axis("r", "Serial correlation", domain=[lowest, 1], clamp=True),
            colours("of", curves),
            tooltip=[alt.Tooltip("lag:Q"), alt.Tooltip("r:Q", format=".2f")],
        )
    )
    periods = pd.DataFrame(
        [
            {"lag": lag, "wave": name}
            for name, lag in (("breathing", found.breathing_lag), ("long", found.long_lag))
            if lag
        ],
        columns=["lag", "wave"],
    )
    marks = alt.Chart(periods).encode(x)
    labels = marks.mark_text(
        align="left",
        dx=4,
        dy=alt.ExprRef("datum.wave == 'long' ? -3 : -18"),
        y="height",
        baseline="bottom",
        color=CHANCE,
        fontSize=12,
    ).encode(text=alt.Text("wave:N"))
    return layered(marks.mark_rule(color=CHANCE, strokeDash=[4, 4]), labels, lines, height=300)
