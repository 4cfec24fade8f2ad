"""The open class in Compare.

Only a flag is kept, and the hearts are taken from the class in every run, so a withdrawal or the
end removes them here too. No heart can be opened alone: the tab would store it.
"""

from typing import NoReturn

import streamlit as st

from heartdrum.cache import CACHE
from heartdrum.classroom.findings import measures, swings
from heartdrum.classroom.findings.screen import (
    WHO_COUNTS,
    WHY_SO_MANY,
    Hearts,
    is_simulated,
    said_of,
    stem_of,
    too_few,
)
from heartdrum.cohort import paired_words
from heartdrum.cohort.design import Design
from heartdrum.cohort.members import COLUMNS
from heartdrum.cohort.pairing import first_measure, paired, usual_conditions
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import Lead, aside, notice, progress, table
from heartdrum.ui.kit.chart import show
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.views.compare.papers import MANY_MEASURES
from heartdrum.ui.widgets.revision import redraw_after
from heartdrum.ui.widgets.teaching import open_class

_IS_SHOWN = "compares_class"
_VIEWS = ("Step by step", "All measures")


def open_in_compare() -> NoReturn:
    st.session_state[_IS_SHOWN] = True
    state.go_to("compare")


def subject_of(hearts: Hearts) -> Subject:
    return Subject(stem_of(hearts), state.options(), {"simulated": is_simulated(hearts)})


def show_class(lead: Lead) -> bool:
    """Whether the class took the page."""
    if not st.session_state.get(_IS_SHOWN):
        return False
    if (classroom := open_class()) is None:
        st.session_state[_IS_SHOWN] = False
        notice("The class is closed, and its hearts are no longer here.")
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "View", _VIEWS, default=_VIEWS[0], required=True, label_visibility="collapsed"
        )
        if st.button("Back to the class"):
            state.go_to("room")
        st.button("Other data sets", on_click=st.session_state.update, args=({_IS_SHOWN: False},))
        redraw_after(classroom.revision)
    with CACHE.on_behalf_of(classroom):
        hearts = classroom.hearts()
        with progress("Measuring the class") as report:
            design = measures.design(hearts, state.options(), report)
        offered = [key for key in design.measures if usual_conditions(design.cases, key)]
        if not offered:
            lead(too_few(hearts, "have enough clean beats").sentence, WHY_SO_MANY)
        elif view == _VIEWS[0]:
            _step_by_step(design, offered, hearts, lead)
        else:
            lead(
                said_of(hearts, f"The middle value of our {len(hearts)} hearts in each step."),
                WHO_COUNTS,
            )
            table(measures.medians(design), "Medians", subject_of(hearts))
            aside("Download all, on the Class page, has a row for each heart.")
    aside("The hearts stay with the class: one that withdraws leaves this page too.")
    return True


def _step_by_step(design: Design, offered: list[str], hearts: Hearts, lead: Lead) -> None:
    cases, of = design.cases, subject_of(hearts)
    left, right = st.columns((5, 2), gap="medium")
    with right:
        first = offered.index(usual) if (usual := first_measure(cases)) in offered else 0
        measure = st.selectbox("Measure", offered, first, format_func=COLUMNS.__getitem__)
        steps = usual_conditions(cases, measure)
        steps = st.multiselect("Steps, each against the first", steps, steps) or steps
        aside(MANY_MEASURES)
    pairing = paired(cases, measure, steps)
    if not (figure := swings.figure(pairing, is_simulated(hearts))):
        lacked = "have this measure in all of these steps"
        lead(too_few(hearts, lacked, "Choose fewer steps.").sentence, WHY_SO_MANY)
        return
    lead(paired_words.sentence(pairing), *paired_words.grounds(pairing))
    with left:
        show(figure, of=of)
    table(paired_words.table(pairing), "Paired tests", of)
