"""A visitor's own recording as the browser stores it (docs/formats.md), and back."""

import base64
from dataclasses import replace
from typing import Any

from heartdrum.cache import cached
from heartdrum.methods import selection
from heartdrum.ui.kit.address import View
from rhythm.errors import ReadError
from rhythm.readers.session_file import load_session, session_bytes
from rhythm.readers.source import Source
from rhythm.recording import Recording
from rhythm.session import Session

# The browser upgrades version 1 as it reads it.
FORMAT_VERSION = 2
# A tab's storage takes about five million characters in all.
_TRACE_BYTES = 1_200_000
_MOST_BEATS = 500_000


def fits(recording: Recording) -> bool:
    """Whether the beats are few enough to store."""
    return len(recording) <= _MOST_BEATS


def left_out(recording: Recording) -> list[str]:
    """The traces that are too large to store. Breathing gets the room first: results rest on it."""
    room, names = _TRACE_BYTES, []
    for name, signal in sorted(recording.signals.items(), key=lambda s: s[1].kind != "breathing"):
        if signal.values.nbytes > room:
            names.append(name)
        else:
            room -= signal.values.nbytes
    return names


def packed(view: View) -> dict[str, Any]:
    """The view's recording as JSON data."""
    recording = view.session.recording
    return {
        "format_version": FORMAT_VERSION,
        "revision": view.revision,
        "title": recording.origin.label,
        "about": selection.about(recording),
        "selection_s": view.session.selection,
        "replaceable": view.replaceable,
        "left_out": left_out(recording),
        "file": _file(recording, view.session.cleaned) if fits(recording) else None,
    }


@cached
def _file(recording: Recording, cleaned: bool) -> str:
    signals = {n: s for n, s in recording.signals.items() if n not in left_out(recording)}
    stored = Session(replace(recording, signals=signals), cleaned=cleaned)
    return base64.b64encode(session_bytes(stored)).decode()


def unpacked(stored: Any) -> Session:
    """The session in what the browser sent. It comes from outside, so nothing is assumed."""
    try:
        if stored["format_version"] != FORMAT_VERSION:
            raise ReadError("A newer Heartdrum stored it. Upgrade Heartdrum to open it.")
        if stored["file"] is None:
            raise ReadError("This tab had no room for it, or it was deleted. Open its file again.")
        session = load_session(Source.from_bytes("stored", base64.b64decode(stored["file"])))
        if span := stored["selection_s"]:
            session = replace(session, selection=(float(span[0]), float(span[1])))
            session.recording.select(*map(float, span))
        return session
    except (KeyError, TypeError, ValueError, IndexError):
        raise ReadError("What this browser holds of it is damaged. Open its file again.") from None
