"""The class's pictures, in type for a projector. No mark tells whose it is."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import time_axis, y_axis
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.palette import CHANCE, FOUND, HEART
from rhythm.chance.together import RATE_HZ, Pulses

if TYPE_CHECKING:
    from heartdrum.classroom.findings.together import Verdict

_HEIGHT, _TYPE = 380, 17
_BIN_BEATS = 0.5


def mean_pulse(found: Sequence["Verdict"], simulated: bool) -> Any:
    frame = pd.concat(map(_step_rows, found), ignore_index=True).round(2)
    steps = pd.DataFrame(
        {
            "time_s": one.pulses.times_s[0] - 0.5 / RATE_HZ,
            "step": one.step.label,
            "verdict": "together" if one.is_together else "as by chance",
        }
        for one in found
    )
    reach = float(frame[["low", "high", "mean"]].abs().max().max())
    x = time_axis((float(steps["time_s"].min()), float(frame["time_s"].max())))

    def y(field: str) -> alt.Y:
        title = "Pulse against its own mean (per min)"
        return y_axis(field, title, domain=[-1.05 * reach, 1.4 * reach], nice=False)

    lines = alt.Chart(frame).encode(x, detail=alt.Detail("step:N"))
    broken: dict[str, Any] = {"invalid": "break-paths-show-domains", "aria": False}
    heads = alt.Chart(steps).encode(x)
    words: dict[str, Any] = {"align": "left", "dx": 8, "fontSize": _TYPE + 2}
    tone = alt.Scale(domain=["together", "as by chance"], range=[FOUND, CHANCE])
    return _projected(
        simulated,
        lines.mark_area(color=HEART, opacity=0.16, **broken).encode(y("low"), alt.Y2("high:Q")),
        lines.mark_line(color=CHANCE, strokeWidth=2, **broken).encode(y("by_chance")),
        lines.mark_line(color=HEART, strokeWidth=4, **broken).encode(y("mean")),
        heads.mark_rule(color=CHANCE, aria=False),
        heads.mark_text(y=12, color=CHANCE, **words).encode(text=alt.Text("step:N")),
        heads.mark_text(y=36, fontWeight="bold", **words).encode(
            alt.Color("verdict:N", scale=tone, legend=None), text=alt.Text("verdict:N")
        ),
    )


def _step_rows(one: "Verdict") -> pd.DataFrame:
    own = _where_enough(one.pulses)
    return pd.DataFrame(
        {
            "time_s": one.pulses.times_s,
            "step": one.step.label,
            "mean": own.mean(),
            "low": own.quantile(0.1),
            "high": own.quantile(0.9),
            "by_chance": _where_enough(one.by_chance).mean(),
        }
    )


def _where_enough(pulses: Pulses) -> pd.DataFrame:
    is_enough = np.isfinite(pulses.waves_bpm).sum(axis=0) >= FEWEST_HEARTS
    return pd.DataFrame(np.where(is_enough, pulses.waves_bpm, np.nan))


def heart_by_heart(
    values: tuple[tuple[float, ...], ...], conditions: tuple[str, ...], title: str, simulated: bool
) -> Any:
    wide = pd.DataFrame(values, columns=list(conditions))
    frame = wide.reset_index(names="line").melt("line", var_name="step").round(3)
    means = frame.groupby("step", as_index=False)[["value"]].mean().round(3)
    means.attrs["table"] = pd.DataFrame
    x = alt.X(
        "step:N",
        title=None,
        scale=alt.Scale(type="point", domain=list(conditions), padding=0.5),
        axis=alt.Axis(labelAngle=0, labelLimit=0),
    )
    y = y_axis("value", title)
    each = alt.Chart(frame).encode(x, y, detail=alt.Detail("line:N"))
    faint = float(np.clip(3 / np.sqrt(len(values)), 0.15, 0.6))
    return _projected(
        simulated,
        each.mark_line(color=HEART, opacity=faint, strokeWidth=1.5, aria=False),
        each.mark_circle(color=HEART, opacity=faint, size=70, aria=False),
        alt.Chart(means).mark_line(color=FOUND, strokeWidth=7, strokeCap="round").encode(x, y),
    )


def beside_the_paper(
    values: tuple[float, ...], usual: float, limits: tuple[float, float], simulated: bool
) -> Any:
    middles, counts = np.unique(np.round(np.divide(values, _BIN_BEATS)), return_counts=True)
    frame = pd.DataFrame({"from": middles - 0.45, "to": middles + 0.45}) * _BIN_BEATS
    frame["hearts"] = counts
    paper = pd.DataFrame({"from": limits[0], "to": limits[1], "usual": [usual]})
    paper.attrs["table"] = pd.DataFrame
    span = [min(limits[0], values[0]) - _BIN_BEATS, max(limits[1], values[-1]) + 2 * _BIN_BEATS]

    def x(field: str) -> alt.X:
        axis = alt.Axis(tickMinStep=1, format="d", grid=False)
        scale = alt.Scale(domain=span, nice=False)
        return alt.X(f"{field}:Q", title="Beats in one breath", scale=scale, axis=axis)

    y = y_axis("hearts", "Hearts", domain=[0, 1.15 * int(counts.max())], nice=False)
    sleepers = alt.Chart(paper)
    return _projected(
        simulated,
        sleepers.mark_rect(color=CHANCE, opacity=0.15).encode(x("from"), x2=alt.X2("to:Q")),
        alt.Chart(frame)
        .mark_rect(color=HEART)
        .encode(x("from"), y.axis(format="d", tickMinStep=1), alt.X2("to:Q"), alt.Y2Datum(0)),
        sleepers.mark_rule(color=CHANCE, strokeWidth=3, strokeDash=[8, 6]).encode(x("usual")),
        sleepers.mark_text(
            text="the study: 4:1", align="right", dx=-8, y=14, fontSize=_TYPE + 2, color=CHANCE
        ).encode(x("usual")),
    )


def _projected(simulated: bool, *layers: Any) -> Any:
    """The title stays in a picture that is saved."""
    chart = alt.layer(*layers, height=_HEIGHT)
    if simulated:
        chart = chart.properties(title=alt.Title("Simulated hearts", anchor="end", fontSize=_TYPE))
    return chart.configure_axis(labelFontSize=_TYPE, titleFontSize=_TYPE)
