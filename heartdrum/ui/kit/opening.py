"""The view in which Coordination opens.

A link to it that names no view has always meant the synchrogram, and still does. Every other way
there begins with the first question.
"""

from typing import NoReturn

import streamlit as st

from heartdrum.ui.kit import state

_PAGE, _SETTING, _IS_CHOSEN = "coordination", "coordination_view", "coordination_view_is_chosen"


def note_arrival(page: str) -> None:
    """Only a visit's first call counts."""
    is_linked = _SETTING in st.query_params or (page == _PAGE and bool(st.query_params))
    st.session_state.setdefault(_IS_CHOSEN, is_linked)


def coordination_view() -> str:
    if st.session_state.get(_IS_CHOSEN) is False:
        _choose("sway")
    return str(state.setting(_SETTING))


def go_to_coordination(view: str) -> NoReturn:
    _choose(view)
    state.go_to(_PAGE)


def _choose(view: str) -> None:
    st.session_state[_IS_CHOSEN] = True
    state.set_setting(_SETTING, view)
