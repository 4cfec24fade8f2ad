"""What do our hearts do together?"""

import streamlit as st

from heartdrum.ui.kit.blocks import lead_place, page_title
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.classroom import findings
from heartdrum.ui.views.classroom.invitation import advice, choose_address, invitation_to
from heartdrum.ui.widgets.hall import hall
from heartdrum.ui.widgets.projector import projector
from heartdrum.ui.widgets.teaching import open_class

_LEAD = "See the whole room's hearts on the projector, live, while everyone follows one breath."
# In the session state: the run whose findings are open. A new run starts with its wave.
_FOUND_FOR = "class_findings_for"


def render() -> None:
    classroom = open_class()
    run = classroom.plan.run if classroom else None
    finished = run.id if classroom and run and classroom.is_over else None
    shows_findings = finished is not None and st.session_state.get(_FOUND_FOR) == finished
    with st.container(horizontal=True, vertical_alignment="center", key="class_top"):
        page_title("Class")
        projector((lambda screens: _turn(finished, screens)) if finished else None)
        if finished:
            _switch(finished, shows_findings)
    # Always there, so that the picture keeps its place and its sound goes on.
    with st.container(key="class_lead"):
        if not classroom:
            lead_place()(_LEAD)
    hall(
        invitation_to(classroom.code) if classroom else None,
        over=finished is not None,
        revision=classroom.revision if classroom and shows_findings else None,
    )
    if classroom and shows_findings:
        findings.what_we_found(classroom, lead_place())
        return
    if not classroom:
        advice()
    choose_address()


def _switch(run_id: str, shows_findings: bool) -> None:
    st.button(
        "The whole wave" if shows_findings else "What we found",
        type="secondary" if shows_findings else "primary",
        on_click=st.session_state.update,
        args=({_FOUND_FOR: None if shows_findings else run_id},),
    )


def _turn(run_id: str, screens: int) -> None:
    """The wave is the screen before the findings' first."""
    is_open = st.session_state.get(_FOUND_FOR) == run_id
    stays_open = findings.turn(screens) if is_open else screens > 0
    st.session_state[_FOUND_FOR] = run_id if stays_open else None


if __name__ == "__main__":
    hand_over()
