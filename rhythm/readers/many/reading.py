"""What a file gives."""

from dataclasses import dataclass, replace

from rhythm.errors import HeartdrumError
from rhythm.readers.draft import with_origin
from rhythm.session import Session


@dataclass(frozen=True)
class Reading:
    """One recording that was found, or the reason why a file gave none."""

    file: str  # with the part's name after it, if the file holds several
    session: Session | None = None
    error: HeartdrumError | None = None
    item: str = ""  # the name of the `Item` that was read, to which an answer would go
    choice: str = ""  # which of how many it is, if the user chose it among them

    @property
    def doubts(self) -> tuple[str, ...]:
        """Why the reading may be wrong; empty if it is sure, or gave no recording."""
        return self.session.recording.origin.doubts if self.session else ()


def without_doubts(session: Session) -> Session:
    """Drop a session's doubts and rivals, once the user has said that it holds intervals."""
    return replace(session, recording=with_origin(session.recording, doubts=(), rivals=()))
