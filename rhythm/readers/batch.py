"""Reading whatever the user hands over: one file, many, or archives of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from rhythm.cleaning import clean
from rhythm.errors import AmbiguousFileError, HeartdrumError, ReadError
from rhythm.readers import archive, session_file
from rhythm.readers.devices import apple_health
from rhythm.readers.formats import read_file
from rhythm.readers.limits import MAX_FILE_BYTES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.readers.tables import spreadsheet
from rhythm.recording import Recording, Signal
from rhythm.session import Session

_DEEPEST_ARCHIVE = 2
_GUESS = ReadOptions()


@dataclass(frozen=True)
class Reading:
    """One recording that was found, or the reason why a file gave none."""

    file: str
    session: Session | None = None
    error: HeartdrumError | None = None


def read(path: str | Path, options: ReadOptions = _GUESS, *, cleaned: bool = True) -> Recording:
    """The recording in a file, with artefacts masked unless `cleaned` is False.

    A saved session keeps the mask it was saved with.
    """
    readings = read_all([Source.from_path(path)], options, cleaned=cleaned)
    sessions = [reading.session for reading in readings if reading.session]
    if len(sessions) > 1:
        raise AmbiguousFileError(
            f"{path} holds {len(sessions)} recordings. Open it in the app, or unpack it."
        )
    if not sessions:
        raise readings[0].error or ReadError(f"{path} holds no recording.")
    return sessions[0].recording


def read_all(
    sources: Iterable[Source], options: ReadOptions = _GUESS, *, cleaned: bool = True
) -> list[Reading]:
    """Everything in these files, in order. A bad file is listed and does not stop the rest.

    A file with only breathing joins the recording whose name is most like its own.
    """
    return with_breathing_joined(list(each_reading(sources, options, cleaned=cleaned)))


def each_reading(
    sources: Iterable[Source], options: ReadOptions, *, cleaned: bool = True, depth: int = 0
) -> Iterator[Reading]:
    for source in without_companions(archive.as_siblings(sources)):
        try:
            yield from _read_one(
                replace(source, chosen_encoding=options.encoding), options, cleaned, depth
            )
        except HeartdrumError as error:
            yield Reading(source.name, error=error)
        # Damaged input makes parsers, ours and the libraries', fail in ways of their own.
        except Exception as error:
            reason = f"{type(error).__name__}: {str(error)[:80]}"
            damaged = ReadError(
                f"It is damaged, cut short or unreadable ({reason}). Export it again."
            )
            yield Reading(source.name, error=damaged)


def with_breathing(session: Session, signal: Signal) -> Session:
    """The session with this breathing signal, which must share its clock, in place of any other."""
    recording = session.recording
    if min(signal.end_s, recording.end_s) - max(signal.start_s, recording.start_s) < 10:
        raise ReadError(
            f"The breathing ({signal.start_s:.0f}-{signal.end_s:.0f} s) and the beats "
            f"({recording.start_s:.0f}-{recording.end_s:.0f} s) hardly overlap. "
            "They need one clock."
        )
    others = {name: s for name, s in recording.signals.items() if s.kind != "breathing"}
    return replace(session, recording=replace(recording, signals={**others, "Breathing": signal}))


def read_breathing(source: Source, *, rate_hz: float | None = None) -> Signal:
    """The breathing signal in a file of its own."""
    reading = next(each_reading([source], ReadOptions(content="breathing", rate_hz=rate_hz)))
    if isinstance(reading.error, BreathingOnlyError):
        return reading.error.signal
    if reading.session and reading.session.recording.breathing:
        return reading.session.recording.breathing
    raise reading.error or ReadError(f"{source.basename} holds no breathing signal.")


def with_breathing_joined(readings: list[Reading]) -> list[Reading]:
    result: list[Reading | None] = list(readings)
    hearts = [i for i, reading in enumerate(readings) if reading.session]
    for index, reading in enumerate(readings):
        if not (isinstance(reading.error, BreathingOnlyError) and hearts):
            continue
        likeness = [_shared_start(reading.file, readings[i].file) for i in hearts]
        heart = readings[best := hearts[likeness.index(max(likeness))]]
        if likeness.count(max(likeness)) == 1 and heart.session:
            try:
                result[best] = replace(
                    heart, session=with_breathing(heart.session, reading.error.signal)
                )
                result[index] = None
            except ReadError as error:
                result[index] = replace(reading, error=error)
    return [reading for reading in result if reading]


def _shared_start(one: str, other: str) -> int:
    return next(
        (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b),
        min(len(one), len(other)),
    )


def _read_one(source: Source, options: ReadOptions, cleaned: bool, depth: int) -> Iterator[Reading]:
    check_limit(source.size, MAX_FILE_BYTES, "bytes")
    if session_file.recognises(source):
        yield Reading(source.name, session_file.load_session(source))
    elif archive.is_gzip(source) or (archive.is_zip(source) and not spreadsheet.recognises(source)):
        if depth >= _DEEPEST_ARCHIVE:
            raise ReadError("It is an archive inside an archive inside another. Unpack it first.")
        yield from each_reading(_unpacked(source), options, cleaned=cleaned, depth=depth + 1)
    else:
        recordings = read_file(source, options)
        for recording in recordings:
            name = source.name.removesuffix(source.basename) + recording.origin.name
            yield Reading(
                name, Session(clean(recording) if cleaned else recording, cleaned=cleaned)
            )


def _unpacked(source: Source) -> list[Source]:
    if archive.is_gzip(source):
        return [archive.gunzipped(source)]
    members = list(archive.zip_members(source).values())
    if not members:
        raise ReadError("The zip file is empty. Export the recording again.")
    exports = [m for m in members if m.name.endswith(".xml") and apple_health.recognises(m)]
    # The rest of a Health export is routes and clinical documents, which are left unread.
    return exports + [m for m in members if m.basename.startswith("ecg_")] if exports else members


def without_companions(sources: list[Source]) -> list[Source]:
    """Leave out the files that are read by way of another: WFDB parts and BIDS sidecars."""
    names = {source.name for source in sources}

    def is_companion(source: Source) -> bool:
        record, _, suffix = source.name.rpartition(".")
        if suffix in ("dat", "atr", "ecg", "qrs", "ann"):
            return f"{record}.hea" in names
        return len(sources) > 1 and (
            source.name.endswith("_physio.json") or archive.is_clutter(source.basename)
        )

    return [source for source in sources if not is_companion(source)]
