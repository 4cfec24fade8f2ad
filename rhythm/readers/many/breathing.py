"""Giving a heart the breathing from another file, but only when it is certainly its own."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rhythm.errors import ReadError
from rhythm.faults import explained
from rhythm.readers.draft import with_notes
from rhythm.readers.many.names import Whose, may_be_the_same, whose
from rhythm.readers.many.reading import Reading
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import basename
from rhythm.readers.start import Start
from rhythm.recording import Signal
from rhythm.session import Session

_LEAST_OVERLAP_S = 10.0
_ABOUT_THE_DATA = re.compile(
    r"(^|/)(read ?me|notes?|info|licen[cs]e|protocol)[^/]*$|\.(md|pdf|docx?|png|jpe?g|html)$"
)


def with_breathing(
    session: Session,
    signal: Signal,
    start: Start | None = None,
    file: str = "another file",
    how: str = "",
) -> Session:
    """Give a session this breathing signal in place of any other, with a note that says so.

    `start` is the clock at 0 s of the signal's file. Without a clock in common, both files are
    taken to count from the same moment. `how` is the reader's note on that file.
    """
    recording = session.recording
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
    joined = replace(recording, signals={**others, "Breathing": signal})
    return replace(session, recording=with_notes(joined, note))


def with_breathing_joined(
    found: Sequence[tuple[str, list[Reading]]], *, complete: bool
) -> list[list[Reading]]:
    """Join each breathing file to its heart, and drop it from its item's readings.

    `complete` says that nothing else was given with them.
    """
    by_name: dict[tuple[Whose, Whose], list[Reading]] = defaultdict(list)
    for item_name, readings in found:
        for reading in readings:
            by_name[whose(item_name), whose(reading.file)].append(reading)
    everything = [reading for _, readings in found for reading in readings]
    changed: dict[Reading, Reading | None] = {}
    for group in [everything] if complete and _is_lone_pair(everything) else by_name.values():
        hearts, belts = [reading for reading in group if reading.session], _belts(group)
        for belt in belts if hearts else ():
            try:
                changed |= {hearts[0]: _joined(hearts, belt, len(belts)), belt: None}
            except Exception as error:
                changed[belt] = replace(belt, error=explained(error))
    return [list(filter(None, (changed.get(r, r) for r in readings))) for _, readings in found]


def _belts(readings: list[Reading]) -> list[Reading]:
    """The breathing files. Marks count only where there is no wave."""
    signals = {r: r.error.signal for r in readings if isinstance(r.error, BreathingOnlyError)}
    return [r for r, signal in signals.items() if signal.measures != "marks"] or list(signals)


def _is_lone_pair(readings: list[Reading]) -> bool:
    """One heart, one breathing file, and no name or unread file that casts doubt on them."""
    hearts, belts = [reading for reading in readings if reading.session], _belts(readings)
    if len(hearts) != 1 or len(belts) != 1:
        return False
    return hearts == [
        reading
        for reading in readings
        if reading is not belts[0]
        and may_be_the_same(whose(reading.file), whose(belts[0].file))
        and (reading.session or not _ABOUT_THE_DATA.search(reading.file.casefold()))
    ]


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
        file = basename(belt.file)
        session = with_breathing(heart.session, found.signal, found.start, file, found.note)
        return replace(heart, session=session)
    way_out = f"{doubt} To join it in the app, open the beats and then this file."
    raise BreathingOnlyError(found.signal, found.start, way_out)
