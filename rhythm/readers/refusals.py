"""What to say about files that look like heartbeat data but hold no beats."""

from rhythm.errors import ReadError
from rhythm.readers.start import Start
from rhythm.recording import Signal

_INSTEAD = "Export the beat-to-beat intervals (RR, IBI or PPI) or the ECG instead."
_HOW_TO_JOIN = (
    "It joins its beats if both come in one folder, zip or upload under matching names, "
    "such as p1_rr.txt and p1_resp.csv."
)


class BreathingOnlyError(ReadError):
    """The file holds breathing and no heart. `signal` can join a recording from another file.

    `start` is the clock at the file's 0 s. `note` may say how the signal was read.
    """

    def __init__(
        self,
        signal: Signal,
        start: Start | None = None,
        way_out: str = _HOW_TO_JOIN,
        note: str = "",
    ) -> None:
        super().__init__(f"It holds a breathing signal but no heartbeat. {way_out}")
        self.signal = signal
        self.start = start or Start()
        self.note = note


def summaries() -> ReadError:
    """Make the error for a file with a row for each measurement instead of each beat."""
    return ReadError(
        f"It holds summaries, one row for each measurement, not single beats. {_INSTEAD}"
    )


def no_beats(why: str) -> ReadError:
    """Make the error for a file without beats: `why`, and then what to export instead."""
    return ReadError(f"{why} {_INSTEAD}")


def refuse_entities(xml: str) -> None:
    """Refuse XML that declares entities, which can be used to exhaust memory."""
    if "<!ENTITY" in xml:
        raise ReadError(
            "The XML declares entities, which no device export does and which can be used to "
            "exhaust memory. Export the file again from the device's own app."
        )
