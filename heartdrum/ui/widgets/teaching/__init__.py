"""The class that this tab teaches. The tab holds its key, and `teacher.js` steers it."""

import streamlit as st

from heartdrum.classroom.classes import CLASSES
from heartdrum.classroom.classroom import Classroom
from heartdrum.ui.widgets.mount import ignore, mount_module, sent

_WIDGET, _CLASS_KEY = "teaching", "class_key"


def open_class() -> Classroom | None:
    """The class that this visitor teaches, if there is one."""
    key = st.session_state.get(_CLASS_KEY)
    return CLASSES.of_key(key) if isinstance(key, str) else None


def sync_class() -> None:
    """Take the key from the tab. It shows nothing."""
    if held := sent(_WIDGET, "held"):
        st.session_state[_CLASS_KEY] = held["key"]
    classroom = open_class()
    mount_module("teaching", {"code": classroom.code if classroom else None}, _WIDGET, held=ignore)
