"""The papers' tables and figures for a data set."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from heartdrum.cohort import charts
from heartdrum.cohort.design import SYNCHROGRAM_COLUMNS, Design, Point, point_correlation
from heartdrum.cohort.members import COLUMNS
from heartdrum.methods import pattern_chance, patterns
from heartdrum.methods.pattern_chance.tables import predominant_hour_rows
from heartdrum.text import listed
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, notice, progress, table
from heartdrum.ui.kit.chart import chart
from heartdrum.ui.kit.subject import Subject
from rhythm.errors import NotEnoughDataError

MANY_MEASURES = "These p-values do not allow for the number of measures that you look at."


def open_member(design: Design, index: int) -> None:
    member = design.members[index]
    part = member.part(state.setting("compare_night"))
    session = (
        member.session
        if part is member.session.selected
        else replace(member.session, selection=(part.start_s + 0.01, part.end_s))
    )
    state.open_session(session, replaceable=True)
    state.go_to("listen")


def pattern_paper(design: Design) -> None:
    aside("Each point is a recording; click one to hear it. On the dashed diagonal, the two agree.")
    left, right = st.columns(2)
    with left:
        _agreement(
            design, design.pcr_against_prq(), "Beats per breath (meanPRQ)", "Pattern's ratio (PCR)"
        )
    with right:
        if values := tuple(row["mean_prq"] for row in design.rows if row["mean_prq"] is not None):
            chart("Spread of meanPRQ", charts.spread, values, of=Subject.data_set())
            aside(
                f"Around 4:1 (dashed): median {np.median(values):.1f}, "
                f"from {min(values):.1f} to {max(values):.1f}. "
                "The paper found 4.0, from 2.5 to 6."
            )
    if len(design.conditions) > 1:
        first, second = design.conditions[:2]
        for column, measure in zip(st.columns(2), ("pcr", "mean_prq"), strict=True):
            with column:
                _agreement(
                    design,
                    design.repeated(measure, first, second),
                    f"{COLUMNS[measure]}, {first}",
                    f"{COLUMNS[measure]}, {second}",
                    f"{COLUMNS[measure]} twice",
                )
    st.header("Hours with a predominant pattern", anchor=False)
    pairs, options = [], state.options()
    with progress("Shuffling") as report:
        for done, member in enumerate(design.members, 1):
            part = member.part(state.setting("compare_night"))
            with suppress(NotEnoughDataError):
                test = pattern_chance.test(part, options)
                pairs.append((patterns.hours(part, options), test))
            report(done / len(design.members))
    table(predominant_hour_rows(pairs), "Predominant hours", of=Subject.data_set())
    short = sum(not row["hourly"] for row in design.rows)
    aside("The pattern paper's Table 2.")
    if short:
        aside(
            f"{short} recordings are under an hour and count as one stretch each; "
            "there, noise passes the thresholds too."
        )


def choose_comparison(design: Design, usual: str | None) -> tuple[str, list[str]]:
    """The measure, and the conditions across which it is compared."""
    conditions, keys = design.conditions, design.measures
    with st.container(horizontal=True, vertical_alignment="center"):
        measure = st.selectbox(
            "Measure",
            keys,
            index=keys.index(usual or SYNCHROGRAM_COLUMNS[-1]),
            format_func=COLUMNS.__getitem__,
            label_visibility="collapsed",
            width=260,
        )
        if len(conditions) > 2:
            conditions = st.multiselect("Conditions", conditions, conditions[:2]) or conditions[:1]
        aside("Each point is a recording, and a line joins one person's. Click a point to hear it.")
    return measure, conditions


def synchrogram_paper(design: Design, measure: str, conditions: list[str]) -> None:
    estimated = any(row.get("synchronisation.phase") == "estimated" for row in design.rows)
    _each_subject(design, measure)
    groups = design.complete(measure, conditions)
    if len(groups) > 1 and len(conditions) > 1:
        aside(
            f"Group × session ANOVA for {listed(groups)}, "
            "with the subjects that have every condition. Cells are mean ± SD."
        )
    elif groups and len(conditions) > 1:
        aside(
            "One group, so each subject is compared with themselves "
            "(for two conditions, F is the paired t squared)."
        )
    elif len(groups) > 1:
        aside("One condition, so only the groups are compared.")
    else:
        notice(
            "Nothing can be compared yet. Under the files above, give subjects two conditions, "
            "or make two groups of two or more."
        )
    shown = dict.fromkeys((measure, *SYNCHROGRAM_COLUMNS)) if groups else {}
    table([design.means(key, conditions) for key in shown], "Means", of=Subject.data_set())
    table([design.effects(key, conditions) for key in shown], "Effects", of=Subject.data_set())
    aside(f"The synchrogram paper's Table 1. {MANY_MEASURES}")
    if estimated:
        aside("Where the breathing phase is estimated from RR, epochs are no evidence of coupling.")


def _each_subject(design: Design, measure: str) -> None:
    rows = tuple(
        (
            index,
            m.name,
            m.labels.group,
            m.labels.subject,
            m.labels.condition or "no condition",
            row[measure],
        )
        for index, (m, row) in enumerate(zip(design.members, design.rows, strict=True))
        if row.get(measure) is not None
    )
    if rows:
        clickable(
            design,
            "Each subject",
            charts.by_condition,
            rows,
            tuple(design.conditions),
            COLUMNS[measure],
        )


def _agreement(
    design: Design, points: list[Point], across: str, up: str, name: str = "PCR against meanPRQ"
) -> None:
    if not points:
        notice(f"No recording has both values for {name}. PCR needs a predominant pattern.")
        return
    clickable(design, name, charts.agreement, tuple(points), across, up)
    found = point_correlation(points)
    strength = f"r = {found.r:.3f}" if found else "too few for r"
    aside(f"{up} against {across}: {strength}, n = {len(points)}.")


def clickable(design: Design, name: str, build: Callable[..., Any], *arguments: Hashable) -> None:
    if picked := chart(name, build, *arguments, key=name, of=Subject.data_set()).get("member"):
        open_member(design, int(picked[0]["member"]))
