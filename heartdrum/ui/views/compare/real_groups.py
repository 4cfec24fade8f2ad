"""The buttons that show a group from PhysioNet, while the visitor's own data set waits."""

import streamlit as st

from heartdrum.cohort.public import STUDIES, Arrivals
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import notice
from heartdrum.ui.views.recordings.drops import DataSet


def arrivals(name: str) -> Arrivals:
    kept: dict[str, Arrivals] = st.session_state.setdefault("arrivals", {})
    return kept.setdefault(name, Arrivals(STUDIES[name]))


def choose_study(data: DataSet) -> str | None:
    """Returns the study whose button was pressed."""
    st.button(
        "Your data set" if data.own else "Simulated people",
        type="secondary" if data.study else "primary",
        on_click=setattr,
        args=(data, "study", ""),
    )
    pressed = [
        name
        for name, study in STUDIES.items()
        if st.button(
            study.title,
            type="primary" if data.study == name else "secondary",
            icon=":material/cloud_download:" if arrivals(name).missing else None,
            help=f"{study.holds} Fetched from PhysioNet when you press. Nothing of yours is sent.",
        )
    ]
    return next(iter(pressed), None)


def fetch_study(data: DataSet, pressed: str | None) -> None:
    """Fetch and show the study that was asked for, and say what is missing of the one shown."""
    if pressed:
        _fetch(data, pressed)
    if data.study and (shortfall := arrivals(data.study).shortfall):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(shortfall, "caution")
            again = st.button("Fetch the rest", icon=":material/refresh:")
        if again:
            _fetch(data, data.study)


def _fetch(data: DataSet, name: str) -> None:
    found, place = arrivals(name), st.empty()

    def report(share: float) -> None:
        count = f"{len(found.arrived)} of {len(found.study.records)}"
        place.progress(share, f"Fetching from PhysioNet: {count} recordings")

    if found.missing:
        report(0.0)
        found.fetch(report)
        place.empty()
    if not found.arrived:
        notice(found.shortfall, "error")
        return
    if data.study != name:
        data.study = name
        state.set_setting("compare_view", found.study.view)
    st.rerun()
