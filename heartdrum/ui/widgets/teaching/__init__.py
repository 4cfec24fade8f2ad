"""The class that this tab teaches. The tab holds its key, and `teacher.js` steers it."""

from typing import TYPE_CHECKING

import streamlit as st

from heartdrum.ui.widgets.mount import ignore, mount_module, sent

if TYPE_CHECKING:
    from heartdrum.classroom.classes import Classroom

_WIDGET, _CLASS_KEY = "teaching", "class_key"


def open_class() -> "Classroom | None":
    """The class that this visitor teaches, if there is one."""
    key = st.session_state.get(_CLASS_KEY)
    if not isinstance(key, str):
        return None
    from heartdrum.classroom.classes import CLASSES

    return CLASSES.of_key(key)


def sync_class() -> None:
    """Take the key from the tab. It shows nothing."""
    if held := sent(_WIDGET, "held"):
        st.session_state[_CLASS_KEY] = held["key"]
    classroom = open_class()
    mount_module("teaching", {"code": classroom.code if classroom else None}, _WIDGET, held=ignore)
