"""What a user works on and saves: a recording with its mask and events, and a selection."""

from dataclasses import dataclass
from functools import cached_property

from rhythm.recording import Recording


@dataclass(frozen=True, eq=False)
class Session:
    """`selection` is (start_s, end_s), or None for the whole recording.

    `cleaned` says that the automatic artefact rule has been applied to the mask.
    """

    recording: Recording
    selection: tuple[float, float] | None = None
    cleaned: bool = False

    @cached_property
    def selected(self) -> Recording:
        return self.recording.select(*self.selection) if self.selection else self.recording
