"""From the flags on the command line to options, and to recordings as the flags want them."""

from argparse import Namespace
from dataclasses import asdict, fields, replace
from typing import Any

from heartdrum.methods.options import AUTO, Options
from rhythm.breathing.recorded import require_breathing, turn_breathing
from rhythm.cleaning import without_cleaning
from rhythm.errors import AmbiguousFileError, HeartdrumError, ParameterError, ReadError
from rhythm.night import find_night
from rhythm.readers.many.batch import Reader, read_breathing
from rhythm.readers.many.breathing import with_breathing
from rhythm.readers.many.reading import Reading
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording
from rhythm.series import channel_names
from rhythm.session import Session


def reader(arguments: Namespace) -> Reader:
    given = {f.name: getattr(arguments, f.name, None) for f in fields(ReadOptions)}
    overruled = ReadOptions(
        **given | {"inverted": arguments.polarity and arguments.polarity == "inverted"}
    )
    return Reader(overruled, cleaned=not arguments.no_clean)


def options(arguments: Namespace) -> Options:
    """Each option has a flag that stores under its name."""
    return Options(**{field.name: getattr(arguments, field.name) for field in fields(Options)})


def circumstances(arguments: Namespace) -> dict[str, Any]:
    """How the flags have the files read and their beats chosen."""
    overruled = asdict(reader(arguments).options) | {
        "part": arguments.part,
        "breathing": arguments.breathing and str(arguments.breathing),
        "breathing_rate_hz": arguments.breathing_rate,
        "turn_breathing": arguments.turn_breathing or None,
    }
    selecting = {"start_s": "start", "end_s": "end", "night": "night"}
    return {
        "reading": {name: value for name, value in overruled.items() if value is not None},
        "cleaned": not arguments.no_clean,
        **{key: getattr(arguments, flag) for key, flag in selecting.items() if flag in arguments},
    }


def asked_span(session: Session, arguments: Namespace) -> tuple[float, float] | None:
    """The selection that the flags made, as against one that was saved with the session."""
    is_asked = arguments.night or arguments.start is not None or arguments.end is not None
    return session.selection if is_asked else None


def check_offers(recording: Recording, wanted: Options) -> None:
    """The app falls back on what a recording has. A flag that cannot be met is an error."""
    if wanted.breath_method == "recorded" and recording.breathing is None:
        raise HeartdrumError(
            "It has no recorded breathing. Add --breathing FILE, or choose another method."
        )
    if wanted.breath_method == "recorded":
        require_breathing(recording)
    if wanted.channel not in (AUTO, *(names := channel_names(recording))):
        raise ParameterError(
            f"There is no channel {wanted.channel!r}. Choose from: {', '.join(names)}."
        )


def adjusted(reading: Reading, arguments: Namespace) -> Reading:
    return replace(reading, session=reading.session and _adjusted(reading.session, arguments))


def _with_given_breathing(session: Session, arguments: Namespace) -> Session:
    try:
        source = Source.from_path(arguments.breathing)
        found = read_breathing(source, rate_hz=arguments.breathing_rate)
    except (ReadError, ParameterError) as error:
        asks_rate = isinstance(error, AmbiguousFileError) and error.option == "rate_hz"
        flag = " Use --breathing-rate HZ." if asks_rate else ""
        raise ReadError(f"Breathing file {arguments.breathing}: {error}{flag}") from None
    return with_breathing(session, found.signal, found.start, source.basename, found.note)


def _adjusted(session: Session, arguments: Namespace) -> Session:
    if arguments.no_clean and session.cleaned:
        session = replace(session, recording=without_cleaning(session.recording), cleaned=False)
    if arguments.breathing:
        session = _with_given_breathing(session, arguments)
    if arguments.turn_breathing:
        session = replace(session, recording=turn_breathing(session.recording))
    recording = session.recording
    start_s, end_s = getattr(arguments, "start", None), getattr(arguments, "end", None)
    if start_s is not None or end_s is not None:
        recording.select(start_s, end_s)
        session = replace(
            session,
            selection=(
                max(start_s or 0.0, 0.0),
                recording.end_s if end_s is None else min(end_s, recording.end_s),
            ),
        )
    if getattr(arguments, "night", False):
        night = find_night(
            session.selected if start_s is not None or end_s is not None else recording
        )
        origin = replace(recording.origin, notes=(*recording.origin.notes, f"Night: {night.rule}."))
        session = replace(
            session,
            recording=replace(recording, origin=origin),
            selection=(night.start_s, night.end_s),
        )
    return session
