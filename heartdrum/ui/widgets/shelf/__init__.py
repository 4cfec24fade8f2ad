"""The list of a visitor's own recordings, which only the browser knows."""

from functools import partial

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.kit.keeping import keeping
from heartdrum.ui.widgets.keeper import open_parcel
from heartdrum.ui.widgets.mount import ignore, mount_module, sent


def shelf(key: str, *, brief: bool = False) -> None:
    """A `brief` one only opens the latest few. The full one also keeps and deletes."""
    callbacks = {"opened": partial(_open, key), "deleted": partial(_delete, key)}
    if mount_module("shelf", {"brief": brief}, key, listen=ignore, **callbacks).get("listen"):
        state.go_to("listen")


def _open(key: str) -> None:
    if parcel := sent(key, "opened"):
        open_parcel(parcel)


def _delete(key: str) -> None:
    kept, own_id = keeping(), sent(key, "deleted")
    kept.forget(own_id)
    if (own := kept.current) and own.id == own_id:
        state.open_link({})
        st.session_state.pop("upload", None)
        state.set_notes(f"{own.title} is deleted, and a sample is open.")
