"""What to say about files that look like heartbeat data but hold no beats."""

from rhythm.errors import ReadError
from rhythm.recording import Signal

_INSTEAD = "Export the beat-to-beat intervals (RR, IBI or PPI) or the ECG instead."


class BreathingOnlyError(ReadError):
    """The file holds breathing and no heart. `signal` can join a recording from another file."""

    def __init__(self, signal: Signal) -> None:
        super().__init__(
            "It holds a breathing signal but no heartbeat. Open it together with the file of "
            "beats from the same recording."
        )
        self.signal = signal


def sampled_heart_rate(how_often: str = "at fixed times, such as once a second") -> ReadError:
    return ReadError(f"It holds heart rate {how_often}, not single beats. {_INSTEAD}")


def summaries() -> ReadError:
    return ReadError(
        f"It holds summaries, one row for each measurement, not single beats. {_INSTEAD}"
    )


def no_beats(why: str) -> ReadError:
    return ReadError(f"{why} {_INSTEAD}")
