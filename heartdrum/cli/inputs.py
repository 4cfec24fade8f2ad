"""From the files and flags on the command line to recordings."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path

from heartdrum.analysis import AnalysisOptions
from rhythm.cleaning import without_cleaning
from rhythm.errors import AmbiguousFileError, HeartdrumError, ParameterError
from rhythm.night import find_night
from rhythm.readers.archive import is_clutter
from rhythm.readers.batch import (
    Reading,
    read_all,
    read_breathing,
    with_breathing,
    without_companions,
)
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.session import Session

_FLAGS = {
    "rate_hz": "--rate HZ",
    "unit": "--unit ms, or --unit samples --rate HZ",
    "column": "--column NAME",
    "content": "--content KIND",
}


def paths(names: list[str]) -> list[str]:
    """The files as given, with each folder's files in its place."""
    found = []
    for name in names:
        inside = (
            sorted(
                p
                for p in Path(name).rglob("*")
                if p.is_file() and not is_clutter(p.relative_to(name).as_posix())
            )
            if Path(name).is_dir()
            else []
        )
        found += [s.name for s in without_companions([Source.from_path(p) for p in inside])] or [
            name
        ]
    return found


def readings(path: str, arguments: Namespace) -> Iterator[Reading]:
    """The recordings in one file, as the flags want them."""
    given = {f.name: getattr(arguments, f.name, None) for f in fields(ReadOptions)}
    options = ReadOptions(
        **given | {"inverted": arguments.polarity and arguments.polarity == "inverted"}
    )
    try:
        found = read_all([Source.from_path(path)], options, cleaned=not arguments.no_clean)
        if arguments.part is not None:
            if not 1 <= arguments.part <= len(found):
                raise ParameterError(
                    f"--part must be from 1 to {len(found)}, not {arguments.part}."
                )
            found = [found[arguments.part - 1]]
    except HeartdrumError as error:
        found = [Reading(path, error=error)]
    for reading in found:
        try:
            yield replace(
                reading, session=reading.session and _adjusted(reading.session, arguments)
            )
        except HeartdrumError as error:
            yield Reading(reading.file, error=error)


def only_session(arguments: Namespace) -> Session:
    found = list(readings(arguments.files[0], arguments))
    sessions = [reading.session for reading in found if reading.session]
    if not sessions:
        raise HeartdrumError(complaint(found[0]))
    if len(sessions) > 1:
        raise HeartdrumError(
            f"{arguments.files[0]} holds {len(found)} recordings. `heartdrum inspect` lists them; "
            "choose one with --part N."
        )
    return sessions[0]


def analysis_options(arguments: Namespace) -> AnalysisOptions:
    return AnalysisOptions(
        breath_method=arguments.breath_method,
        surrogates=arguments.surrogates,
        seed=arguments.seed,
        max_pulses=arguments.pulses,
        window_s=arguments.window,
    )


def complaint(reading: Reading) -> str:
    flag = None
    if isinstance(reading.error, AmbiguousFileError):
        flag = _FLAGS.get(reading.error.option)
    elif isinstance(reading.error, BreathingOnlyError):
        flag = "--breathing FILE"
    return printable(f"{reading.file}: {reading.error}") + (f" Use {flag}." if flag else "")


def complain(message: str) -> None:
    print(f"heartdrum: {message}", file=sys.stderr)


def printable(text: str) -> str:
    """Names and cells come from files, and must not steer the terminal."""
    encoding = sys.stdout.encoding or "utf-8"
    return (
        "".join(c if c.isprintable() else "?" for c in text)
        .encode(encoding, "replace")
        .decode(encoding)
    )


def _adjusted(session: Session, arguments: Namespace) -> Session:
    if arguments.no_clean and session.cleaned:
        session = replace(session, recording=without_cleaning(session.recording), cleaned=False)
    if arguments.breathing:
        try:
            signal = read_breathing(
                Source.from_path(arguments.breathing), rate_hz=arguments.breathing_rate
            )
        except HeartdrumError as error:
            raise HeartdrumError(f"Breathing file {arguments.breathing}: {error}") from None
        session = with_breathing(session, signal)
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
