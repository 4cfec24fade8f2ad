"""Many recordings side by side."""

import streamlit as st

from heartdrum.cohort import findings
from heartdrum.cohort.design import DOUBTS, Design, agreement, point_correlation
from heartdrum.cohort.members import COLUMNS, measure_all
from heartdrum.cohort.public import CREDIT, STUDIES
from heartdrum.text import counted
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import aside, page_top, progress, table
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.compare import papers
from heartdrum.ui.views.compare.data_set import current_data_set
from heartdrum.ui.views.compare.side_by_side import side_by_side
from heartdrum.ui.views.downloads import report_download
from rhythm.breathing.recorded import usable_breathing

_VIEWS = {
    "patterns": "Patterns and breaths",
    "table": "All measures",
    "groups": "Groups and sessions",
    "pair": "Side by side",
}
_LABELS = ("Recording", "Subject", "Group", "Condition")
_TERMS = (
    "PCR is the mean ratio of the patterns that predominate in a recording, "
    "and meanPRQ the mean number of beats counted in a breath."
)


def render() -> None:
    lead = page_top("Compare", "How do people differ, and what changes?")
    data = current_data_set()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        view = controls.views("compare_view", _VIEWS)
        night = controls.switch(
            "compare_night",
            "Nights only",
            "01:00-05:00 where there is a clock, else the four hours with the slowest pulse.",
        )
        with st.popover("Settings"):
            controls.breathing(any(usable_breathing(m.session.recording) for m in data.members))
            controls.twelve_pulses()
    with progress("Measuring the recordings") as report:
        brief = view in ("patterns", "pair")
        rows = measure_all(data.members, night, state.options(), report, brief=brief)
    design = Design(data.members, rows)
    study = STUDIES.get(data.study)
    noun = "recording" if data.own else "real recording" if study else "simulated recording"
    count = counted(len(data.members), noun)
    source = f"{study.holds} Breaths are estimated from the pulse. {CREDIT}" if study else ""
    if view == "table":
        lead(f"{count}, one a row, with everything that is measured on them.", source)
        _all_measures(design, night)
    elif view == "patterns":
        found = point_correlation(design.pcr_against_prq())
        lead(f"{count}. {findings.on_patterns(design)}", agreement(found), _TERMS, source)
        papers.pattern_paper(design)
    elif view == "groups":
        measure, conditions = papers.choose_comparison(design, study.measure if study else None)
        lead(
            f"{count}. {findings.on_groups(design, measure, conditions)}",
            *(f"{name}: {said}" for name, said in design.effects(measure, conditions).items()),
            papers.MANY_MEASURES,
            source,
        )
        papers.synchrogram_paper(design, measure, conditions)
    else:
        lead(f"{count}. Pick two, and press Play to hear how they differ.", source)
        side_by_side(data.members, night)
    if source:
        aside(source)


def _all_measures(design: Design, night: bool) -> None:
    picked = table(
        design.table(),
        "Measures",
        of=Subject.data_set(),
        last=[DOUBTS],
        column_order=[*_LABELS, *COLUMNS.values(), "Notes", DOUBTS],
        on_select="rerun",
        selection_mode="single-row",
        key="measures",
    )
    aside(
        "Click a heading to sort, or the box before a row to hear that recording. "
        "The glossary under Lessons explains each measure."
    )
    report_download([member.part(night) for member in design.members], of=Subject.data_set())
    if picked.selection.rows:
        papers.open_member(design, picked.selection.rows[0])


if __name__ == "__main__":
    hand_over()
