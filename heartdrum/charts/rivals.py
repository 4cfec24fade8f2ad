"""A glimpse of what one way of reading a file would give."""

from typing import Any

import altair as alt
import pandas as pd

from heartdrum.palette import HEART

_HEIGHT = 140


def glimpse(times_s: tuple[float, ...], values: tuple[float, ...], is_wave: bool) -> Any:
    frame = pd.DataFrame({"time_s": times_s, "value": values}, dtype=float)
    x = alt.X("time_s:Q", title="Time (s)").scale(nice=False)
    y = alt.Y("value:Q", title="Wave (file units)" if is_wave else "Interval (ms)")
    return (
        alt.Chart(frame, height=_HEIGHT, padding={"top": 6, "right": 4, "bottom": 0, "left": 0})
        .mark_line(color=HEART, strokeWidth=1.2, aria=False)
        .encode(
            x.axis(grid=False, tickCount=4, titlePadding=2, labelPadding=4),
            y.scale(zero=False).axis(format=".5~r", tickCount=3, titlePadding=4, labelPadding=4),
        )
    )
