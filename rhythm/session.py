"""What a user works on and saves: a recording with its mask and events, and a selection."""

from dataclasses import dataclass
from functools import cached_property

from rhythm.recording import Recording


@dataclass(frozen=True, eq=False)
class Session:
    """A recording and a `selection`: (start_s, end_s) in seconds, or None for all of it.

    `cleaned` says that the automatic artefact rule has been applied to the mask. A session follows
    no paper.

    >>> session = Session(Recording.from_intervals([1000] * 60), selection=(10, 30))
    >>> session.selected.duration_s
    20.0
    """

    recording: Recording
    selection: tuple[float, float] | None = None
    cleaned: bool = False

    @cached_property
    def selected(self) -> Recording:
        """The recording cut to the selection, or all of it if there is none."""
        return self.recording.select(*self.selection) if self.selection else self.recording
