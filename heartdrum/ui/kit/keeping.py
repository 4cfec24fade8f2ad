"""What the server must still hand to the tab, and what it is waiting to get back from it."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from heartdrum.text import listed
from heartdrum.ui.kit.parcels import Own, fits, left_out

_SAVE = "Save a session on Recordings to keep it whole."


@dataclass
class Keeping:
    """`held` has the revision of each recording that the tab has, and whether it will last there.

    `whole` is the latest recording that the tab could hold only in part, to open it again from.
    """

    wanted: bool = False
    current: Own | None = None
    unsent: dict[str, Own] = field(default_factory=dict)
    held: dict[str, tuple[str, bool]] = field(default_factory=dict)
    whole: Own | None = None
    visit: str = field(default_factory=lambda: secrets.token_hex(8))

    def show(self, own: Own | None) -> None:
        """This is the open recording now; None is a sample or a simulation."""
        self.wanted, self.current = False, own
        if own is None:
            return
        if self.held.get(own.id, ("",))[0] != own.revision:
            self.unsent[own.id] = own
        if not fits(own.session.recording) or left_out(own.session.recording):
            self.whole = own

    def acknowledge(self, own_id: str, revision: str, lasts: bool) -> None:
        self.held[own_id] = revision, lasts
        if own_id in self.unsent and self.unsent[own_id].revision == revision:
            del self.unsent[own_id]
        # An edit that was undone at once can leave the tab with the edit.
        if self.current and self.current.id == own_id and self.current.revision != revision:
            self.unsent[own_id] = self.current

    def forget(self, own_id: str) -> None:
        self.unsent.pop(own_id, None)
        self.held.pop(own_id, None)
        if self.whole and self.whole.id == own_id:
            self.whole = None

    def warning(self) -> str:
        """What of the open recording a reload would lose."""
        if self.current is None:
            return ""
        recording = self.current.session.recording
        if not fits(recording):
            return (
                f"This recording is too large for the tab to hold, so a reload closes it. {_SAVE}"
            )
        if not self.held.get(self.current.id, ("", True))[1]:
            return (
                "This browser's storage is full or off, so a reload closes this recording. "
                f"Delete others on My heart to make room. {_SAVE}"
            )
        if names := left_out(recording):
            return f"A reload keeps the beats, but not {listed(names)}: it is too large. {_SAVE}"
        return ""


def keeping() -> Keeping:
    found: Keeping = st.session_state.setdefault("keeping", Keeping())
    return found
