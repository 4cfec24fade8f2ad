"""A visitor's own recording as the browser tab holds it (docs/formats.md), and back."""

import base64
import secrets
from dataclasses import dataclass, replace
from typing import Any

from heartdrum.cache import cached
from heartdrum.methods import selection
from rhythm.errors import ReadError
from rhythm.readers.session_file import load_session, session_bytes
from rhythm.readers.source import Source
from rhythm.recording import Recording
from rhythm.session import Session

FORMAT_VERSION = 1
# A tab's storage takes about five million characters in all.
_TRACE_BYTES = 1_200_000
_MOST_BEATS = 500_000


@dataclass(frozen=True)
class Own:
    """`id` stays through edits. A `passing` one can be fetched again, so the next replaces it."""

    id: str
    session: Session
    passing: bool = False

    @classmethod
    def new(cls, session: Session, *, passing: bool = False) -> "Own":
        return cls(secrets.token_hex(8), session, passing)

    @property
    def title(self) -> str:
        return self.session.recording.origin.label

    @property
    def revision(self) -> str:
        """Changes with all that is in the file, which the selection is not."""
        return f"{self.session.recording.digest}/{self.session.cleaned:d}"


def fits(recording: Recording) -> bool:
    return len(recording) <= _MOST_BEATS


def left_out(recording: Recording) -> list[str]:
    """The traces that are too large to hold. Breathing gets the room first: results rest on it."""
    room, names = _TRACE_BYTES, []
    for name, signal in sorted(recording.signals.items(), key=lambda s: s[1].kind != "breathing"):
        if signal.values.nbytes > room:
            names.append(name)
        else:
            room -= signal.values.nbytes
    return names


def packed(own: Own) -> dict[str, Any]:
    recording = own.session.recording
    return {
        "format_version": FORMAT_VERSION,
        "id": own.id,
        "revision": own.revision,
        "title": own.title,
        "about": selection.about(recording),
        "selection_s": own.session.selection,
        "passing": own.passing,
        "left_out": left_out(recording),
        "file": _file(recording, own.session.cleaned) if fits(recording) else None,
    }


@cached
def _file(recording: Recording, cleaned: bool) -> str:
    signals = {n: s for n, s in recording.signals.items() if n not in left_out(recording)}
    held = Session(replace(recording, signals=signals), cleaned=cleaned)
    return base64.b64encode(session_bytes(held)).decode()


def unpacked(parcel: Any) -> Own:
    """It comes from outside, so nothing about it is assumed."""
    try:
        if parcel["format_version"] != FORMAT_VERSION:
            raise ReadError("A newer Heartdrum stored it. Upgrade Heartdrum to open it.")
        if parcel["file"] is None:
            raise ReadError("This tab had no room for it, or it was deleted. Open its file again.")
        session = load_session(Source.from_bytes("held", base64.b64decode(parcel["file"])))
        if span := parcel["selection_s"]:
            session = replace(session, selection=(float(span[0]), float(span[1])))
            session.recording.select(*map(float, span))
        return Own(str(parcel["id"]), session, bool(parcel["passing"]))
    except (KeyError, TypeError, ValueError, IndexError):
        raise ReadError("What this browser holds of it is damaged. Open its file again.") from None
