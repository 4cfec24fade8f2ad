"""A button that gives the page the whole screen, in large type."""

from collections.abc import Callable

import streamlit as st

from heartdrum.ui.widgets.mount import mount_module, sent

_KEY = "projector"


def projector(turn: Callable[[int], None] | None = None, chapter: int = 0) -> None:
    """In full screen the arrow and page keys call `turn` with the screens to go on, or back.

    A new `chapter` is shown from the top, where the button must then be.
    """

    def turned() -> None:
        # A running total, so that no press is lost while the page is still busy with the last.
        keys = sent(_KEY, "keys")
        since, total = st.session_state.get("projector_keys", (None, 0))
        if keys and turn:
            st.session_state.projector_keys = keys["since"], keys["total"]
            turn(keys["total"] - (total if since == keys["since"] else 0))

    mount_module("projector", {"turns": turn is not None, "chapter": chapter}, _KEY, keys=turned)
