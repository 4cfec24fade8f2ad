"""What surrounds every page."""

import logging
import runpy
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from heartdrum.locations import APP, PACKAGE
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import cautions, explained, notice
from heartdrum.ui.views.doubt import doubt_of_open_recording
from heartdrum.ui.widgets import storage
from heartdrum.ui.widgets.bank import sound_bank
from heartdrum.ui.widgets.history import one_history_entry_a_page
from heartdrum.ui.widgets.teaching import open_class, sync_class

_LOG = logging.getLogger(__name__)


def frame(render: Callable[[], None], *, concludes: bool = True, is_class: bool = False) -> None:
    """`concludes`: the page says something about the open recording. `is_class`: it is Class."""
    with st.container(key="hidden"):
        st.html(f"<style>{(PACKAGE / 'ui' / 'shell' / 'page.css').read_text('utf-8')}</style>")
        one_history_entry_a_page()
        sound_bank(state.setting("kit"))
        with own_faults():
            sync_class()
            storage.sync_storage()
    with st.container(key="class_sign"):
        if not is_class:
            _sign_of_open_class()
    if state.view().restoring:
        _waiting_for_the_tab()
        return
    # Always there, so that a note coming or going does not move the player and stop it.
    with st.container(key="link_notes"):
        cautions(filter(None, (*state.view().notes, storage.warning())))
        if concludes:
            doubt_of_open_recording()
    st.session_state.offers = 0
    with own_faults(), explained():
        render()
    state.write_address()


def _sign_of_open_class() -> None:
    if classroom := open_class():
        name = "Simulated class" if classroom.plan.rehearsal else "Class"
        label = f"{name} {classroom.code[:3]} {classroom.code[3:]}"
        st.page_link(st.session_state.pages["room"], label=label, help="Back to the open class")


def _waiting_for_the_tab() -> None:
    """The address is that of an own recording. A sample must not stand in for it meanwhile."""
    notice("Bringing back your recording…")
    st.button("Open a sample instead", on_click=state.open_link, args=({},), type="tertiary")


@contextmanager
def own_faults() -> Iterator[None]:
    """Turn an unexpected failure into a plain message, and log the details."""
    try:
        yield
    except Exception:
        _LOG.exception("A page failed")
        notice(
            "Something went wrong on this page, and the fault is Heartdrum's. "
            "Your recording is safe; the terminal has the details.",
            "error",
        )


def hand_over() -> None:
    """Until navigation has run once, Streamlit runs a deep link's page file instead of the app."""
    runpy.run_path(str(APP), run_name="__main__")
