"""Giving a heart the breathing from another file, but only when it is certainly its own."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rhythm.errors import ReadError
from rhythm.faults import explained
from rhythm.readers.many.names import Whose, is_about_the_data, may_be_the_same, whose
from rhythm.readers.many.reading import Reading
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import basename
from rhythm.readers.start import Start
from rhythm.recording import Signal
from rhythm.session import Session

_LEAST_OVERLAP_S = 10.0


def with_breathing(
    session: Session,
    signal: Signal,
    start: Start | None = None,
    file: str = "another file",
    how: str = "",
) -> Session:
    """The session with this breathing signal in place of any other, and a note that says so.

    `start` is the clock at 0 s of the signal's file. Without a clock in common, both files are
    taken to count from the same moment. `how` is the reader's note on that file.
    """
    recording, origin = session.recording, session.recording.origin
    shift_s = Start.of(recording).seconds_until(start or Start(), recording.end_s)
    signal = replace(signal, start_s=signal.start_s + (shift_s or 0.0))
    overlap_s = min(signal.end_s, recording.end_s) - max(signal.start_s, recording.start_s)
    if overlap_s < _LEAST_OVERLAP_S:
        way_out = (
            "They need one clock."
            if shift_s is None
            else "By their clocks they were not recorded together; check the files and the clocks."
        )
        raise ReadError(
            f"The breathing ({signal.start_s:,.0f} to {signal.end_s:,.0f} s) and the beats "
            f"({recording.start_s:,.0f} to {recording.end_s:,.0f} s) hardly overlap. {way_out}"
        )
    instead = ", in place of the recording's own" if recording.breathing else ""
    timing = (
        "The two are taken to count time from the same moment."
        if shift_s is None
        else f"By the clocks of the two, it starts at {signal.start_s:,.1f} s."
    )
    note = f"The breathing comes from {file}{instead}. {timing} {how}".rstrip()
    others = {name: s for name, s in recording.signals.items() if s.kind != "breathing"}
    joined = replace(
        recording,
        signals={**others, "Breathing": signal},
        origin=replace(origin, notes=(*origin.notes, note)),
    )
    return replace(session, recording=joined)


def with_breathing_joined(
    readings: Sequence[Reading], namesakes: Sequence[Whose], *, complete: bool
) -> list[Reading | None]:
    """The readings in their places, with None for each breathing file that has joined a heart.

    `namesakes` has, for each reading, the name of the file or archive that it arrived as.
    `complete` says that nothing else was given with them.
    """
    by_name: dict[tuple[Whose, Whose], list[int]] = defaultdict(list)
    for index, reading in enumerate(readings):
        by_name[namesakes[index], whose(reading.file)].append(index)
    lone_pair = complete and _is_lone_pair(readings)
    result: list[Reading | None] = list(readings)
    for group in [list(range(len(readings)))] if lone_pair else by_name.values():
        hearts = [index for index in group if readings[index].session]
        belts = [group[place] for place in _belts([readings[index] for index in group])]
        for belt in belts if hearts else ():
            try:
                result[hearts[0]] = _joined(
                    [readings[index] for index in hearts], readings[belt], len(belts)
                )
                result[belt] = None
            except Exception as error:
                result[belt] = replace(readings[belt], error=explained(error))
    return result


def _belts(readings: Sequence[Reading]) -> list[int]:
    """The places of the breathing files. Marks count only where there is no wave."""
    measures = {
        index: reading.error.signal.measures
        for index, reading in enumerate(readings)
        if isinstance(reading.error, BreathingOnlyError)
    }
    return [index for index, what in measures.items() if what != "marks"] or list(measures)


def _is_lone_pair(readings: Sequence[Reading]) -> bool:
    """One heart, one breathing file, and no name or unread file that casts doubt on them."""
    belts = [readings[index] for index in _belts(readings)]
    if len(belts) != 1 or sum(reading.session is not None for reading in readings) != 1:
        return False
    fitting = [
        reading
        for reading in readings
        if reading is not belts[0]
        and may_be_the_same(whose(reading.file), whose(belts[0].file))
        and (reading.session or not is_about_the_data(reading.file))
    ]
    return len(fitting) == 1 and fitting[0].session is not None


def _joined(hearts: list[Reading], belt: Reading, belts: int) -> Reading:
    heart, found = hearts[0], belt.error
    assert heart.session and isinstance(found, BreathingOnlyError)
    if len(hearts) > 1:
        doubt = f"Its name fits {len(hearts)} recordings."
    elif belts > 1:
        doubt = f"{belts} breathing files fit {basename(heart.file)}."
    elif heart.session.recording.breathing:
        doubt = f"{basename(heart.file)} has breathing of its own, which is kept."
    else:
        session = with_breathing(
            heart.session, found.signal, found.start, basename(belt.file), found.note
        )
        return replace(heart, session=session)
    raise BreathingOnlyError(
        found.signal,
        found.start,
        f"{doubt} To join it in the app, open the beats and then this file.",
    )
