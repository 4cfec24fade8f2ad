"""The original against its surrogates."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from heartdrum.charts.parts import colours, histogram, layered
from heartdrum.palette import CHANCE, HEART
from rhythm.chance.comparison import Comparison
from rhythm.chance.patterns import PatternTest

_WHO = {"original": HEART, "surrogates": CHANCE}


def distribution(result: Comparison, title: str) -> Any:
    whole = bool((result.surrogates % 1 == 0).all())
    reach = max(abs(result.observed - result.expected), float(np.ptp(result.surrogates)), 1e-3)
    bars = histogram(
        result.surrogates,
        "value",
        title,
        CHANCE,
        1.0 if whole and reach < 60 else reach / 60,
        "Surrogates",
    )
    frame = pd.DataFrame({"value": [result.observed], "who": ["original"]})
    return layered(
        bars,
        alt.Chart(frame)
        .mark_rule(strokeWidth=3)
        .encode(alt.X("value:Q", title=title), colours("who", _WHO)),
        height=230,
    )


def ratios_against_chance(test: PatternTest) -> Any:
    rows = [
        {"ratio": str(ratio), "original": result.observed, "low": low, "high": high, "p": result.p}
        for ratio, result in test.by_ratio.items()
        for low, high in [np.percentile(result.surrogates, [0, 100]).tolist()]
    ]
    base = alt.Chart(pd.DataFrame(rows)).encode(
        alt.X(
            "ratio:N",
            sort=None,
            title="Pattern, by its ratio of beats to breaths",
            axis=alt.Axis(labelAngle=0, labelOverlap=False),
        ),
        tooltip=["ratio:N", "original:Q", "low:Q", "high:Q", alt.Tooltip("p:Q", format=".3f")],
    )
    title = "Beats at which it repeats"
    spread = base.transform_calculate(who="'surrogates'").mark_rule(
        strokeWidth=14, strokeCap="round", opacity=0.55
    )
    own = base.transform_calculate(who="'original'").mark_point(filled=True, size=110, opacity=1)
    return layered(
        spread.encode(
            alt.Y("low:Q", title=title).axis(format=",d", tickMinStep=1),
            colours("who", _WHO),
            y2="high:Q",
        ),
        own.encode(alt.Y("original:Q", title=title), colours("who", _WHO)),
        height=280,
    )
