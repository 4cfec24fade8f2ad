"""What we found: the class's screens, one at a time, each computed when it is opened."""

from pathlib import Path

import streamlit as st

from heartdrum.cache import CACHE
from heartdrum.classroom.classroom import Classroom
from heartdrum.classroom.findings import SCREENS, moral
from heartdrum.classroom.findings.screen import Hearts, Screen, too_few
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import Lead
from heartdrum.ui.kit.chart import show
from heartdrum.ui.views.classroom.findings import onward
from heartdrum.ui.views.compare.the_class import open_in_compare, subject_of
from heartdrum.ui.widgets.band import band

_PLACE, _RUN = "findings_place", "findings_run"
_TITLES = list(SCREENS)


def what_we_found(classroom: Classroom, lead: Lead) -> None:
    """The hearts are taken afresh in every run, so that the visitor's state never holds one."""
    st.html(Path(__file__).with_name("findings.css"))
    if st.session_state.get(_RUN) != classroom.plan.run:
        st.session_state.update({_RUN: classroom.plan.run, _PLACE: 0})
    with CACHE.on_behalf_of(classroom), st.container(key="findings", gap="xsmall"):
        if not (hearts := classroom.hearts()):
            nothing = too_few(hearts, "had enough clean beats")
            lead(nothing.sentence, *nothing.grounds)
            return
        title = _TITLES[st.session_state.get(_PLACE, 0)]
        picture = st.container(key="findings_picture", gap="xsmall")
        _bar(classroom, hearts, title)
        with picture:
            with st.spinner("Working it out"):
                screen = SCREENS[title](hearts, state.options())
            lead(screen.sentence, *screen.grounds)
            _picture(screen, hearts, title)


def turn(screens: int) -> bool:
    """Go on, or back. False if that goes back past the first screen."""
    place: int = st.session_state.get(_PLACE, 0) + screens
    st.session_state[_PLACE] = min(max(place, 0), len(_TITLES) - 1)
    return place >= 0


def _go_on() -> None:
    turn(1)


def _picture(screen: Screen, hearts: Hearts, title: str) -> None:
    if screen.figure:
        show(screen.figure, of=subject_of(hearts))
    if screen.necklaces:
        band(screen.necklaces, "our_necklaces")
    if title == moral.TITLE:
        onward.to_the_lesson()


def _bar(classroom: Classroom, hearts: Hearts, shown: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="findings_bar"):
        for place, title in enumerate(_TITLES):
            st.button(
                title,
                key=f"findings_screen_{place}",
                type="secondary" if title == shown else "tertiary",
                on_click=st.session_state.update,
                args=({_PLACE: place},),
            )
        if st.button("Open in Compare", key="findings_compare", type="tertiary"):
            open_in_compare()
        onward.zip_download(classroom, hearts)
        is_last = shown == _TITLES[-1]
        st.button("Next", "findings_next", on_click=_go_on, type="primary", disabled=is_last)
