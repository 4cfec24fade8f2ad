"""The visitor's own recordings, which the browser stores and the server may forget.

This module sends each change to the tab, and takes the open recording back. `recordings.js` decides
what is stored where, and `listing/` shows it.
"""

from typing import Any

import streamlit as st

from heartdrum.text import listed
from heartdrum.ui.kit import state
from heartdrum.ui.kit.address import View
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from heartdrum.ui.widgets.storage.packing import fits, left_out, packed, unpacked
from rhythm.errors import HeartdrumError

_KEY = "storage"
# In the session state: the tab's latest receipt, and the latest view that it stores only in part.
_RECEIPT, _TOO_LARGE = "storage_receipt", "storage_too_large"
_SAVE = "Save a session on Recordings to keep it whole."
_MAKE_ROOM = f"Delete others on My heart to make room. {_SAVE}"
# By `status` in recordings.js.
_WARNINGS = {
    "no_room": "This browser's storage is full or off, so a reload closes this recording. "
    + _MAKE_ROOM,
    "no_room_for_edit": "This browser's storage is full, so a reload loses your last changes. "
    + _MAKE_ROOM,
    "kept_differs": "This version lasts only until this tab is closed. The device keeps a "
    "different one: another tab changed it, or there was no room. My heart lists both.",
    "both_kept": "Two versions of this recording are now kept on this device, so that neither "
    "overwrites the other. My heart lists both.",
}


# Only a page with a timer runs again when its connection returns. Without one, a server that has
# forgotten the visitor would ignore every widget.
@st.fragment(run_every=24 * 3600)
def sync_storage() -> None:
    """Exchange recordings with the tab. It shows nothing."""
    before = state.view(), warning()
    # Streamlit repeats a widget's last value in every run.
    if (receipt := sent(_KEY, "receipt")) and receipt != st.session_state.get(_RECEIPT):
        _accept(receipt)
    view = state.view()
    if view.revision and (not fits(view.session.recording) or left_out(view.session.recording)):
        st.session_state[_TOO_LARGE] = view
    answer = mount_module("storage", _data(view), _KEY, receipt=ignore, restored=ignore)
    if view.restoring and (restored := answer.get("restored")):
        state.stop_restoring()
        if restored["recording"]:
            open_stored(restored["recording"])
    if state.view() is not before[0] or warning() != before[1]:
        st.rerun()


def open_stored(stored: Any) -> None:
    """Open a recording that the browser sent. Whatever is amiss, a note says so."""
    title, revision = str(stored.get("title", "Your recording")), str(stored.get("revision"))
    replaceable = stored.get("replaceable") is True
    if (whole := st.session_state.get(_TOO_LARGE)) and whole.revision == revision:
        state.open_revision(whole.session, revision, replaceable=replaceable)
        return
    try:
        state.open_revision(unpacked(stored), revision, replaceable=replaceable)
    except HeartdrumError as error:
        instead = state.session().recording.origin.label
        state.set_notes(f"{title} cannot be brought back. {error} “{instead}” is open instead.")
        return
    notes = []
    if stored.get("outdated"):
        notes.append(f"{title} is back without your last changes: there was no room to store them.")
    if names := stored.get("left_out"):
        lacking = listed(list(map(str, names)))
        notes.append(f"{title} is back without {lacking}, which was too large for the tab.")
    state.set_notes(*notes)


def warning() -> str:
    """What the user should know about how the open recording is stored, if anything."""
    if not state.view().revision:
        return ""
    recording = state.session().recording
    if not fits(recording):
        return f"This recording is too large for the tab to hold, so a reload closes it. {_SAVE}"
    if _status() in _WARNINGS:
        return _WARNINGS[_status()]
    if names := left_out(recording):
        return f"A reload keeps the beats, but not {listed(names)}: it is too large. {_SAVE}"
    return ""


def _data(view: View) -> dict[str, Any]:
    opened = {"revision": view.revision, "selection_s": view.session.selection, "status": _status()}
    return {
        "restoring": view.restoring,
        "open": opened if view.revision else None,
        "changes": [
            (change_id, {"recording": packed(changed), "replaces": replaces, "live_id": live_id})
            for change_id, (changed, replaces, live_id) in state.unstored().items()
        ],
    }


def _status() -> str:
    receipt = st.session_state.get(_RECEIPT, {})
    is_about_it = receipt.get("revision") == state.view().revision
    return str(receipt.get("status")) if is_about_it else "safe"


def _accept(receipt: Any) -> None:
    st.session_state[_RECEIPT] = receipt
    for change_id in receipt["changes"]:
        state.unstored().pop(change_id, None)
    # A change that is still on its way brings the recording back.
    if _status() == "deleted" and not state.unstored():
        title = state.session().recording.origin.label
        state.open_link({})
        for key in ("upload", _TOO_LARGE):
            st.session_state.pop(key, None)
        state.set_notes(f"{title} is deleted, and a sample is open.")
