"""Hands the visitor's own recordings to the tab, and takes the open one back. It shows nothing."""

from typing import Any

import streamlit as st

from heartdrum.text import listed
from heartdrum.ui.kit import state
from heartdrum.ui.kit.keeping import keeping
from heartdrum.ui.kit.parcels import packed, unpacked
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from rhythm.errors import HeartdrumError

_KEY = "keeper"


# Only a page with a timer runs again when its connection returns. Without one, a server that has
# forgotten the visitor would ignore every widget.
@st.fragment(run_every=24 * 3600)
def keeper() -> None:
    kept = keeping()
    warning = kept.warning()
    # After a restart the browser still sends what it told the server before.
    if (receipt := sent(_KEY, "receipt")) and receipt["visit"] == kept.visit:
        for own_id, (revision, lasts) in receipt["held"].items():
            kept.acknowledge(own_id, revision, lasts)
    data = {
        "visit": kept.visit,
        "wanted": kept.wanted,
        "current": kept.current
        and {"id": kept.current.id, "selection_s": kept.current.session.selection},
        "parcels": [packed(own) for own in kept.unsent.values()],
    }
    given = mount_module("keeper", data, _KEY, receipt=ignore, given=ignore).get("given")
    if given and kept.wanted:
        if given["parcel"]:
            open_parcel(given["parcel"])
        keeping().wanted = False
        st.rerun()
    if kept.warning() != warning:
        st.rerun()


def open_parcel(parcel: Any) -> None:
    """Open what the tab held. Whatever is amiss, a note says so."""
    kept, title = keeping(), str(parcel.get("title", "Your recording"))
    if kept.whole and kept.whole.id == parcel.get("id"):
        state.open_own(kept.whole)
        return
    try:
        own = unpacked(parcel)
    except HeartdrumError as error:
        instead = state.session().recording.origin.label
        state.set_notes(f"{title} cannot be brought back. {error} “{instead}” is open instead.")
        return
    kept.acknowledge(own.id, own.revision, lasts=parcel.get("lasts") is not False)
    state.open_own(own)
    if names := parcel.get("left_out"):
        lacking = listed(list(map(str, names)))
        state.set_notes(f"{title} is back without {lacking}, which was too large for the tab.")
