"""Many recordings side by side."""

from dataclasses import replace

import streamlit as st

from heartdrum.cohort import findings, paired_words
from heartdrum.cohort.conditions import ByLabel, night_of
from heartdrum.cohort.design import DOUBTS, Design, agreement, point_correlation
from heartdrum.cohort.members import COLUMNS, measure_all
from heartdrum.cohort.pairing import PULSE, SWING
from heartdrum.cohort.public import CREDIT, STUDIES
from heartdrum.text import counted
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import aside, page_top, progress, table
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.compare import papers, stretches
from heartdrum.ui.views.compare.data_set import current_data_set
from heartdrum.ui.views.compare.side_by_side import side_by_side
from heartdrum.ui.views.compare.the_class import show_class
from heartdrum.ui.views.downloads import report_download
from rhythm.breathing.recorded import usable_breathing

_VIEWS = {
    "patterns": "Patterns and breaths",
    "table": "All measures",
    "groups": "Groups and sessions",
    "pair": "Side by side",
}
_LABELS = ("Recording", "Subject", "Group", "Condition")
_FIRST = (COLUMNS[SWING], COLUMNS[PULSE])  # in view without scrolling
_TERMS = (
    "PCR is the mean ratio of the patterns that predominate in a recording, "
    "and meanPRQ the mean number of beats counted in a breath."
)


def render() -> None:
    lead = page_top("Compare", "How do people differ, and what changes?")
    if show_class(lead):
        return
    data = current_data_set()
    with st.container(horizontal=True, vertical_alignment="center"):
        view = controls.views("compare_view", _VIEWS)
        night = controls.switch(
            "compare_night",
            "Nights only",
            "01:00-05:00 where there is a clock, else the four hours with the slowest pulse.",
        )
        labelled = ByLabel(data.members, night_of) if night else ByLabel(data.members)
        by_label = stretches.switch(data, labelled)
        with st.popover("Settings"):
            controls.breathing(any(usable_breathing(m.session.recording) for m in data.members))
            controls.twelve_pulses()
    members = labelled.parts if by_label else data.members
    with progress("Measuring the recordings") as report:
        brief = view in ("patterns", "pair")
        rows = measure_all(members, night, state.options(), report, brief=brief)
    design = Design(members, rows)
    study = STUDIES.get(data.study)
    simulated = all(member.session.recording.origin.simulated for member in data.members)
    noun = "simulated recording" if simulated else "real recording" if study else "recording"
    count = counted(len(data.members), noun)
    if by_label:
        count = f"{len(members):,} stretch{'es' * (len(members) > 1)} of {count}"
    source = f"{study.holds} Breaths are estimated from the pulse. {CREDIT}" if study else ""
    if view == "table":
        lead(f"{count}, one a row, with everything that is measured on them.", source)
        _all_measures(design, night, labelled, by_label)
    elif view == "patterns":
        found = point_correlation(design.pcr_against_prq())
        lead(f"{count}. {findings.on_patterns(design)}", agreement(found), _TERMS, source)
        papers.pattern_paper(design)
    elif view == "groups" and by_label:
        pairing = stretches.show_pairs(design)
        lead(paired_words.sentence(pairing), *paired_words.grounds(pairing))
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
        side_by_side(members, night)
    if by_label:
        stretches.show_notes(labelled)
    if source:
        aside(source)


def _all_measures(design: Design, night: bool, labelled: ByLabel, by_label: bool) -> None:
    labels = _LABELS[by_label:]  # a stretch's name only repeats its subject and condition
    picked = table(
        design.table(),
        "Measures",
        of=Subject.data_set(),
        last=[DOUBTS],
        column_order=list(dict.fromkeys((*labels, *_FIRST, *COLUMNS.values(), "Notes", DOUBTS))),
        on_select="rerun",
        selection_mode="single-row",
        key="measures",
    )
    aside(
        "Click a heading to sort, or the box before a row to hear that recording. "
        "The glossary under Lessons explains each measure."
    )
    of = Subject.data_set()
    if by_label:
        of = replace(of, circumstances={**of.circumstances, "by_label": True})
    report_download([member.part(night) for member in labelled.members], of, labelled)
    if picked.selection.rows:
        papers.open_member(design, picked.selection.rows[0])


if __name__ == "__main__":
    hand_over()
