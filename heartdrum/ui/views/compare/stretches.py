"""Labelled stretches as conditions: the switch, and the paired picture."""

import streamlit as st

from heartdrum.cohort import charts, paired_words
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.design import Design
from heartdrum.cohort.members import COLUMNS
from heartdrum.cohort.pairing import Pairing, first_measure, paired, usual_conditions
from heartdrum.text import counted
from heartdrum.ui.kit.blocks import aside, table
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.views.compare.papers import MANY_MEASURES, clickable
from heartdrum.ui.views.recordings.drops import DataSet


def switch(data: DataSet, labelled: ByLabel) -> bool:
    """Whether to take stretches. It shows only where there are some."""
    if not labelled.has_stretches:
        return False
    st.session_state.by_label = bool(data.by_label)
    return st.toggle(
        "Take stretches",
        key="by_label",
        on_change=lambda: setattr(data, "by_label", st.session_state.by_label),
        help="On: each labelled stretch is a condition, and people are set against themselves. "
        "Off: whole recordings.",
    )


def show_pairs(design: Design) -> Pairing:
    """The picture comes first, so that a phone shows it under the sentence."""
    cases, keys = design.cases, design.measures
    left, right = st.columns((3, 2), gap="medium")
    with right:
        first = keys.index(first_measure(cases))
        measure = st.selectbox("Measure", keys, first, format_func=COLUMNS.__getitem__)
        chosen = usual_conditions(cases, measure)
        if len(design.conditions) > 2:
            chosen = st.multiselect("Conditions, each against the first", design.conditions, chosen)
        pairing = paired(cases, measure, chosen)
        aside(f"{paired_words.READING} Click a point to hear it.")
    with left:
        if pairing.dots:
            figure = charts.paired(pairing)
            clickable(design, figure.name, figure.build, *figure.arguments)
    table(paired_words.table(pairing), "Paired tests", of=Subject.data_set())
    if len(design.complete(measure, conditions := list(pairing.conditions))) > 1:
        table([design.means(measure, conditions)], "Means", of=Subject.data_set())
        table([design.effects(measure, conditions)], "Effects", of=Subject.data_set())
    aside(MANY_MEASURES)
    return pairing


def show_notes(labelled: ByLabel) -> None:
    if notes := labelled.notes:
        with st.expander(f"What was left out: {counted(len(notes), 'note')}"):
            st.text("\n".join(notes))
