"""Recordings that need no file: the samples and PhysioNet."""

import streamlit as st

from heartdrum.samples import SAMPLES
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, notice, progress
from rhythm.errors import HeartdrumError
from rhythm.physionet import DATABASES, open_record
from rhythm.session import Session


def samples() -> None:
    real = [sample for sample in SAMPLES.values() if sample.credit]
    for row in (real, [sample for sample in SAMPLES.values() if sample not in real]):
        for column, sample in zip(st.columns(len(row)), row, strict=True):
            is_open = state.view().link == {"sample": sample.name}
            column.button(
                sample.title,
                on_click=state.open_link,
                args=({"sample": sample.name},),
                type="primary" if is_open else "secondary",
                width="stretch",
                wrap=True,
            )
            with column:
                aside(sample.shows)


def physionet() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Database", list(DATABASES), format_func=lambda key: DATABASES[key].title, width=320
        )
        record = st.selectbox("Record", DATABASES[name].records, width=160)
        wanted = st.button("Download and open", type="primary")
    aside(
        f"{DATABASES[name].holds} {DATABASES[name].credit} Nothing is fetched until you press, "
        "and nothing of yours is sent."
    )
    if wanted:
        try:
            with st.spinner(f"Fetching {record}"), progress("Downloading") as report:
                recording = open_record(name, record, progress=report)
        except HeartdrumError as error:
            notice(str(error), "error")
        else:
            state.open_session(Session(recording, cleaned=True), replaceable=True)
            st.rerun()
