"""Each ratio's score against the chance level."""

from typing import Any

import altair as alt
import pandas as pd

from heartdrum.charts.parts import layered
from heartdrum.methods.pattern_chance.words import why_unnamed
from heartdrum.palette import CHANCE, ratio_colour
from rhythm.chance.patterns import PatternTest

_TITLE = "Repeats above the surrogates' mean (SD)"


def ratios_against_chance(test: PatternTest) -> Any:
    level = test.chance_level or 0.0
    rows = pd.DataFrame(
        {
            "ratio": str(ratio),
            "score": test.scores[ratio] if ratio in test.frequent else None,
            "p": result.p if ratio in test.frequent else None,
            "chance_level": level,
            "colour": ratio_colour(ratio) if ratio in test.beyond_chance else CHANCE,
            "reason": why_unnamed(test, ratio).label
            if result.beyond_chance and ratio not in test.beyond_chance
            else "",
        }
        for ratio, result in test.by_ratio.items()
    )
    scores = [test.scores[ratio] for ratio in test.frequent]
    scale = alt.Scale(domain=[min([0, *scores]), 1.15 * max([1.5 * level, 1, *scores])])
    ratios = alt.X(
        "ratio:N",
        sort=None,
        scale=alt.Scale(domain=list(rows["ratio"])),
        title="Pattern, by its ratio of beats to breaths",
        axis=alt.Axis(labelAngle=0, labelOverlap=False),
    )
    base = alt.Chart(rows)
    chance = base.transform_aggregate(top="max(chance_level)").transform_calculate(zero="0")
    judged = base.transform_filter("isValid(datum.score)")
    faint = base.transform_filter("!isValid(datum.score)").transform_calculate(zero="0")
    return layered(
        chance.mark_rect(color=CHANCE, opacity=0.2).encode(
            alt.Y("zero:Q", scale=scale, title=_TITLE), y2=alt.Y2("top:Q")
        ),
        chance.mark_text(text="chance", color=CHANCE, align="left", x=4, dy=9).encode(
            y=alt.Y("top:Q")
        ),
        faint.mark_text(text="faint", color=CHANCE, dy=-8, fontSize=10).encode(
            ratios, y=alt.Y("zero:Q")
        ),
        judged.mark_text(color=CHANCE, dy=16, fontSize=10, lineBreak=" ").encode(
            ratios, y=alt.Y("score:Q"), text=alt.Text("reason:N")
        ),
        judged.mark_point(filled=True, size=170, opacity=1).encode(
            ratios,
            y=alt.Y("score:Q"),
            color=alt.Color("colour:N", scale=None),
            tooltip=[
                alt.Tooltip("ratio:N"),
                alt.Tooltip("score:Q", format=".1f"),
                alt.Tooltip("p:Q"),
            ],
        ),
        height=280,
    )
