"""Any text table, the device exports that are plain tables among them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from datetime import datetime
from functools import partial

from rhythm.arrays import FloatArray
from rhythm.errors import AmbiguousFileError, ReadError, Rival
from rhythm.readers.draft import Draft
from rhythm.readers.headers import rate_in_name_hz, stated_rate_hz, words
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.arrange.arrangement import arranged
from rhythm.readers.tables.arrange.people import WhoseRowsError
from rhythm.readers.tables.build.beats import read_beats
from rhythm.readers.tables.build.breath_marks import breath_marks
from rhythm.readers.tables.build.frames import holds_frames, read_frames
from rhythm.readers.tables.build.wave import read_wave
from rhythm.readers.tables.classify.candidates import Candidate, candidates_of
from rhythm.readers.tables.classify.decision import decide
from rhythm.readers.tables.classify.questions import SHOWN_BEATS, beats_rival
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.tables.load.upright import upright
from rhythm.recording import Recording

_KNOWN_HEADERS = {
    r"phone timestamp": "Polar Sensor Logger",
    r"duration offline": "Polar Flow",
    r"(timestamp|date) rr since start": "HRV Logger",
    r"time ecg hr rr": "ECG Logger",
    r"time s (rr|nn) interval s 256": "Hexoskin",
    r".*timestamp.* (un)?cal\b": "Shimmer",
}
_ELITE_NAME = re.compile(r"\d{4}-\d\d-\d\d \d\d-\d\d-\d\d")


def recognises(source: Source) -> bool:
    return source.is_text


def read(source: Source, options: ReadOptions) -> list[Recording]:
    return read_table(source, options, Draft("Table"))


def read_table(source: Source, options: ReadOptions, draft: Draft) -> list[Recording]:
    table = load_table(upright(source), options)
    header = words(" ".join(column.header for column in table.columns))
    for pattern, device in _KNOWN_HEADERS.items():
        if re.match(pattern, header):
            draft.format = device
    if not header and len(table.columns) == 1 and _ELITE_NAME.fullmatch(source.stem):
        draft.format = "Elite HRV"
        table.columns[0].header = "RR (ms)"
        with suppress(ValueError):
            draft.starts_at(datetime.strptime(source.stem, "%Y-%m-%d %H-%M-%S"))
    draft.simulated = table.preamble.startswith("# Simulated")
    return _read_parts(table, source, options, draft, stated_rate_hz(table.preamble))


def read_arrays(
    arrays: Sequence[tuple[str, FloatArray]],
    source: Source,
    options: ReadOptions,
    draft: Draft,
    *,
    rate_hz: float | None = None,
) -> list[Recording]:
    """Equally long columns from a binary file, under their headers, judged as a table is.

    `rate_hz` is a sampling rate that the file states: of a wave, or of the samples it counts.
    """
    columns = [Column(name, n, values) for n, (name, values) in enumerate(arrays, 1)]
    return _read_parts(Table(columns), source, options, draft, rate_hz)


def _read_parts(
    table: Table, source: Source, options: ReadOptions, draft: Draft, rate_hz: float | None
) -> list[Recording]:
    """A part without beats is left out with a note, but a question about any is asked."""
    if holds_frames(table, options):
        return [read_frames(table, options, draft)]
    if marks := breath_marks(table, options, draft):
        raise marks
    try:
        parts = arranged(table, options)
    except WhoseRowsError as question:
        again = partial(_read_parts, table, source, draft=draft, rate_hz=rate_hz)
        raise _with_rivals(question, again, options) from None
    recordings, failures = [], []
    for part in parts:
        own = deepcopy(draft)
        own.part = ", ".join(filter(None, (draft.part, part.name)))
        own.notes += part.notes
        rows = part.table
        try:
            if not (
                candidates := candidates_of(
                    rows, options, rate_hz or rate_in_name_hz(source.basename)
                )
            ):
                raise ReadError("It holds no numbers.")
            recordings.append(decide(candidates, partial(_carry_out, own, rate_hz is None)))
        except ReadError as error:
            failures.append((part.name, error))
    for _, failure in failures:
        if not recordings or isinstance(failure, AmbiguousFileError):
            raise failure
    left_out = tuple(f"{name.capitalize()} is left out. {why}" for name, why in failures[:5])
    return [
        replace(r, origin=replace(r.origin, notes=r.origin.notes + left_out)) if left_out else r
        for r in recordings
    ]


def _carry_out(
    shared: Draft,
    rate_is_from_name: bool,
    candidate: Candidate,
    doubts: Sequence[str] = (),
    rivals: Sequence[Rival] = (),
) -> Recording:
    draft, table = deepcopy(shared), candidate.table
    draft.doubts += doubts
    draft.rivals += rivals
    draft.details |= table.details
    draft.takes(candidate.column.name, among=table.names)
    draft.details["Content"] = candidate.kind
    if clock := candidate.column if candidate.kind == "beat-times" else candidate.clock:
        draft.details["Time column"] = clock.name
    uses_rate = (
        candidate.clock is None if candidate.kind == "wave" else candidate.unit_basis == "rate"
    )
    if uses_rate and rate_is_from_name and candidate.file_rate_hz and not candidate.options.rate_hz:
        draft.notes.append(
            f"The sampling rate, {candidate.file_rate_hz:g} Hz, is taken from the file's name."
        )
    return (read_wave if candidate.kind == "wave" else read_beats)(candidate, draft)


def _with_rivals(
    question: WhoseRowsError, read_with: partial[list[Recording]], options: ReadOptions
) -> AmbiguousFileError:
    rivals, first_part = [], 0
    for answer in (question.column.name, NO_COLUMN):
        title = "One recording" if answer == NO_COLUMN else "A recording for each group"
        answers = {"id_column": answer}
        try:
            found = read_with(options=replace(options, id_column=answer))[0]
        except AmbiguousFileError as next_question:
            rivals += [replace(r, title=title, answers=answers) for r in next_question.rivals[:1]]
        except ReadError:
            continue
        else:
            # As one recording it is shown where the groups meet, since there the rivals differ.
            shown_ms = found.intervals_ms[max(0, first_part - SHOWN_BEATS // 2) :]
            rivals.append(beats_rival(title, answers, shown_ms / 1000))
            first_part = len(found)
    return AmbiguousFileError(str(question), question.option, rivals)
