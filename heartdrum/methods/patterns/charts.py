"""Which classes lead in which hour."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.palette import HEAT
from rhythm.patterns.predominance import Predominance

_MOST_CLASSES = 42


def hour_map(found: Predominance) -> Any:
    f, s = found.statistics.f, found.statistics.s
    has_ratio = np.array([pattern.ratio is not None for pattern in found.classes])
    shown = np.sort(
        np.argsort(
            -(f.max(axis=0) + 1e3 * found.predominant.any(axis=0) + 1e6 * has_ratio), kind="stable"
        )[:_MOST_CLASSES]
    )
    classes = [found.classes[i] for i in shown]
    names = [f"{c.number} ({c.ratio})" if c.ratio else str(c.number) for c in classes]
    frame = pd.DataFrame(
        {
            "hour": np.repeat(np.arange(1, len(f) + 1), len(shown)),
            "class": names * len(f),
            "f": f[:, shown].ravel().round(2),
            "s": s[:, shown].ravel().round(2),
            "predominant": found.predominant[:, shown].ravel(),
        }
    )
    base = alt.Chart(frame).encode(
        alt.X(
            "class:O",
            sort=names,
            title="Class (and its ratio)",
            axis=alt.Axis(labelAngle=-90, labelOverlap=False),
        ),
        alt.Y(
            "hour:O",
            title="Hour" if found.hourly else None,
            axis=alt.Axis(labels=found.hourly, labelOverlap=True),
        ),
        tooltip=[
            alt.Tooltip("hour:O"),
            alt.Tooltip("class:O"),
            alt.Tooltip("f:Q"),
            alt.Tooltip("s:Q"),
            alt.Tooltip("predominant:N"),
        ],
    )
    heat = alt.Color(
        "f:Q",
        scale=alt.Scale(domain=[0, 6], range=list(HEAT), clamp=True, interpolate="rgb"),
        title="f",
    )
    dots = base.mark_point(
        filled=True, color="#fff", stroke="#000", strokeWidth=1, size=55, opacity=1
    ).transform_filter("datum.predominant")
    return (base.mark_rect().encode(heat) + dots).properties(
        height=int(min(640, max(190, 120 + 22 * len(f))))
    )
