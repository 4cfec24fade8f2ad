"""Many recordings in one picture. A point knows which recording it is."""

from typing import Any

import altair as alt
import pandas as pd

from heartdrum.charts.parts import histogram, layered, users_labels
from heartdrum.cohort.design import Point
from heartdrum.cohort.members import COLUMNS
from heartdrum.cohort.paired_words import READING
from heartdrum.cohort.pairing import Dot, Pairing
from heartdrum.methods.method import Figure
from heartdrum.palette import CHANCE, FOUND, HEART, SERIES

_MOST_LEVEL = 3  # conditions whose names fit side by side on a phone


def _group_colour() -> alt.Color:
    return alt.Color(
        "group:N",
        scale=alt.Scale(range=list(SERIES)),
        legend=alt.Legend(title=None, orient="top", columns=4, **users_labels()),
    )


def _clickable(chart: alt.Chart, *tooltips: str) -> Any:
    pick = alt.selection_point(name="member", fields=["member"], toggle=False)
    marks = chart.mark_point(filled=True, size=95, opacity=0.85, cursor="pointer")
    return marks.encode(
        _group_colour(), alt.Shape("group:N"), tooltip=[alt.Tooltip("recording:N"), *tooltips]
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


def paired(pairing: Pairing) -> Figure:
    """The picture of a pairing, for a page or a report."""
    arguments = (pairing.dots, tuple(pairing.conditions), COLUMNS[pairing.measure])
    return Figure("Each person", person_by_person, arguments, READING)


def person_by_person(dots: tuple[Dot, ...], conditions: tuple[str, ...], title: str) -> Any:
    """A thin line for each person, and a thick one for the mean of those with every condition."""
    frame = pd.DataFrame(dots, columns=["member", "subject", "group", "condition", "value"])
    x = alt.X(
        "condition:N",
        title=None,
        scale=alt.Scale(type="point", domain=list(conditions), padding=0.35),
        axis=alt.Axis(labelAngle=0 if len(conditions) <= _MOST_LEVEL else -35, **users_labels()),
    )
    y = alt.Y("value:Q", title=title, scale=alt.Scale(zero=False))
    base = alt.Chart(frame.round(3)).encode(x, y)
    lines = base.mark_line(color=CHANCE, opacity=0.55, strokeWidth=1, aria=False).encode(
        detail=[alt.Detail("group:N"), alt.Detail("subject:N")]
    )
    is_whole = frame.groupby(["group", "subject"])["value"].transform("size") == len(conditions)
    means = frame[is_whole].groupby("condition", as_index=False)[["value"]].mean().round(3)
    means.attrs["table"] = pd.DataFrame
    mean = alt.Chart(means).mark_line(color=FOUND, strokeWidth=5, aria=False).encode(x, y)
    points = (
        base.mark_point(filled=True, size=60, opacity=0.75, color=HEART, cursor="pointer")
        .encode(tooltip=["subject:N", "condition:N", "value:Q"])
        .add_params(alt.selection_point(name="member", fields=["member"], toggle=False))
    )
    if 1 < frame["group"].nunique() <= len(SERIES):
        points = points.encode(_group_colour(), alt.Shape("group:N"))
    return layered(lines, mean, points, height=290)
