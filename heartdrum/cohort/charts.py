"""Many recordings in one picture. A point knows which recording it is."""

from typing import Any

import altair as alt
import pandas as pd

from heartdrum.charts.parts import histogram, layered, users_labels
from heartdrum.cohort.design import Point
from heartdrum.palette import CHANCE, HEART, SERIES


def _clickable(chart: alt.Chart, *tooltips: str) -> Any:
    group = alt.Color(
        "group:N",
        scale=alt.Scale(range=list(SERIES)),
        legend=alt.Legend(title=None, orient="top", columns=4, **users_labels()),
    )
    pick = alt.selection_point(name="member", fields=["member"], toggle=False)
    marks = chart.mark_point(filled=True, size=95, opacity=0.85, cursor="pointer")
    return marks.encode(
        group, alt.Shape("group:N"), tooltip=[alt.Tooltip("recording:N"), *tooltips]
    ).add_params(pick)


def agreement(points: tuple[Point, ...], across: str, up: str) -> Any:
    """Two measures that should be equal, around the diagonal."""
    frame = pd.DataFrame(points, columns=["member", "recording", "group", "x", "y"]).round(3)
    low, high = frame[["x", "y"]].min().min() - 0.3, frame[["x", "y"]].max().max() + 0.3
    scale = alt.Scale(domain=[low, high], nice=False)
    x, y = alt.X("x:Q", title=across, scale=scale), alt.Y("y:Q", title=up, scale=scale)
    line = pd.DataFrame({"x": [low, high], "y": [low, high]})
    line.attrs["table"] = pd.DataFrame
    diagonal = (
        alt.Chart(line)
        .mark_line(color=CHANCE, strokeDash=[4, 4], strokeWidth=1, aria=False)
        .encode(x, y)
    )
    return layered(diagonal, _clickable(alt.Chart(frame).encode(x, y), "x:Q", "y:Q"), height=310)


def spread(values: tuple[float, ...]) -> Any:
    four = (
        alt.Chart(pd.DataFrame({"mean_prq": [4.0]}))
        .mark_rule(color=CHANCE, strokeDash=[4, 4], strokeWidth=2)
        .encode(x=alt.X("mean_prq:Q"))
    )
    return layered(
        histogram(
            pd.Series(values).to_numpy(),
            "mean_prq",
            "Beats per breath (meanPRQ)",
            HEART,
            0.25,
            "Recordings",
        ),
        four,
        height=310,
    )


def by_condition(
    rows: tuple[tuple[int, str, str, str, str, float], ...], conditions: tuple[str, ...], title: str
) -> Any:
    frame = pd.DataFrame(
        rows, columns=["member", "recording", "group", "subject", "condition", "value"]
    ).round(3)
    x = alt.X(
        "condition:N",
        sort=list(conditions),
        title=None,
        axis=alt.Axis(labelAngle=0, **users_labels()),
    )
    base = alt.Chart(frame).encode(x, alt.Y("value:Q", title=title, scale=alt.Scale(zero=False)))
    lines = base.mark_line(color=CHANCE, opacity=0.45, strokeWidth=1, aria=False).encode(
        detail=[alt.Detail("group:N"), alt.Detail("subject:N")]
    )
    return layered(lines, _clickable(base, "value:Q"), height=320)
