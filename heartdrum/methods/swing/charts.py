"""The breaths laid over one another, with their mean."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import Span, layered, y_axis
from heartdrum.palette import BREATH, CHANCE, HEART
from rhythm.sway.overlay import PLACES, Overlay


def laid_over(shown: Overlay, share_in: float, limits_bpm: Span, is_real: bool) -> Any:
    colour = HEART if is_real else CHANCE
    x = alt.X(
        "place:Q",
        title="Share of the breath (blue: breathing in)",
        scale=alt.Scale(domain=[0, 1]),
        axis=alt.Axis(format="%", grid=False, tickCount=4),
    )
    y = y_axis("pulse_bpm", "Pulse (beats a minute)", domain=list(limits_bpm), nice=False)
    count = len(shown.breaths_bpm)
    breaths = pd.DataFrame(
        {
            "breath": np.repeat(np.arange(1, count + 1), len(PLACES)),
            "place": np.tile(PLACES, count),
            "pulse_bpm": shown.breaths_bpm.ravel().round(2),
        }
    )
    thin: dict[str, Any] = {"strokeWidth": 1, "invalid": "break-paths-show-domains", "aria": False}
    return layered(
        alt.Chart(pd.DataFrame({"place": [0.0], "in_until": [share_in]}))
        .mark_rect(color=BREATH, opacity=0.15, aria=False)
        .encode(x, x2=alt.X2("in_until:Q")),
        alt.Chart(breaths)
        .mark_line(color=colour, opacity=0.25, clip=True, **thin)
        .encode(x, y, alt.Detail("breath:N")),
        alt.Chart(pd.DataFrame({"place": PLACES, "pulse_bpm": shown.mean_bpm}))
        .mark_line(color=colour, strokeWidth=4, interpolate="monotone")
        .encode(x, y),
        height=250,
    )
