"""A loaded table through the later stages: arrange, classify, build."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial

from rhythm.arrays import FloatArray
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.headers import rate_in_name_hz
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.parts import read_parts
from rhythm.readers.source import Source
from rhythm.readers.tables.arrange.arrangement import arranged
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.arrange.people import WhoseRowsError
from rhythm.readers.tables.build.beats import read_beats
from rhythm.readers.tables.build.breath_marks import breath_marks
from rhythm.readers.tables.build.frames import holds_frames, read_frames
from rhythm.readers.tables.build.wave import read_wave
from rhythm.readers.tables.classify.candidates import candidates_of
from rhythm.readers.tables.classify.decision import decide
from rhythm.readers.tables.classify.questions import SHOWN_BEATS, Choice, beats_rival
from rhythm.readers.tables.columns import Column, Table
from rhythm.recording import Recording


def read_arrays(
    arrays: Sequence[tuple[str, FloatArray]],
    source: Source,
    options: ReadOptions,
    draft: Draft,
    *,
    rate_hz: float | None = None,
) -> list[Recording]:
    """Read equally long, named columns from a binary file as if they were a text table."""
    columns = [Column(name, n, values) for n, (name, values) in enumerate(arrays, 1)]
    return read_columns(Table(columns), source, options, draft, rate_hz)


def read_columns(
    table: Table, source: Source, options: ReadOptions, draft: Draft, rate_hz: float | None
) -> list[Recording]:
    """Arrange and classify a loaded table, and build its recordings.

    `rate_hz` is a sampling rate that the file states: of a wave, or of the samples it counts.
    """
    if holds_frames(table, options):
        return [read_frames(table, options, draft)]
    if marks := breath_marks(table, options, draft):
        raise marks
    try:
        parts = arranged(table, options)
    except WhoseRowsError as question:
        again = partial(read_columns, table, source, draft=draft, rate_hz=rate_hz)
        raise _with_rivals(question, again, options) from None
    stated_hz = options.rate_hz or rate_hz
    name_hz = None if stated_hz else rate_in_name_hz(source.basename)

    def read_part(_: str, part: Part) -> Recording:
        candidates = candidates_of(part.table, part.clock, options, stated_hz or name_hz)
        return decide(candidates, partial(_build, draft, part, name_hz))

    return read_parts({part.name: part for part in parts}, read_part)


def _build(shared: Draft, part: Part, name_hz: float | None, choice: Choice) -> Recording:
    draft, candidate = deepcopy(shared), choice.candidate
    draft.part = ", ".join(filter(None, (draft.part, part.name)))
    draft.notes += part.notes
    draft.doubts += choice.doubts
    draft.rivals += choice.rivals
    draft.details |= part.table.details
    draft.takes(candidate.column.name, among=part.table.names)
    draft.details["Content"] = candidate.kind
    if clock := candidate.column if candidate.kind == "beat-times" else candidate.clock:
        draft.details["Time column"] = clock.name
    is_wave = candidate.kind == "wave"
    if name_hz and (clock is None if is_wave else candidate.unit_basis == "rate"):
        draft.notes.append(f"The sampling rate, {name_hz:g} Hz, is taken from the file's name.")
    return (read_wave if is_wave else read_beats)(candidate, draft)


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
