"""What the report says of labelled stretches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from heartdrum.cohort import charts, paired_words
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.members import COLUMNS, Member
from heartdrum.cohort.pairing import PULSE, SWING, Case
from heartdrum.methods.method import Numbers
from heartdrum.methods.options import Options
from heartdrum.report.sections import Picture, picture
from heartdrum.text import clock
from rhythm.recording import Recording

_SHOWN = (PULSE, "hrv.rmssd_ms", SWING, "swing.beyond_chance")


@dataclass(frozen=True)
class Conditions:
    sentence: str
    notes: Sequence[str]
    pictures: Sequence[Picture] = ()
    grounds: Sequence[str] = ()
    rows: Sequence[Numbers] = ()


def section(labelled: ByLabel, options: Options, *, asked: bool) -> Conditions | None:
    """None if there is nothing to pair, and stretches were not `asked` for."""
    if not labelled.has_stretches:
        return Conditions("There is no labelled stretch.", labelled.notes) if asked else None
    pairing = labelled.pairing(options)
    if not (asked or pairing.contrasts):
        return None
    return Conditions(
        paired_words.sentence(pairing),
        labelled.notes,
        [picture(charts.paired(pairing))] if pairing.contrasts else [],
        paired_words.grounds(pairing),
        [_row(case) for case in pairing.cases if case.stretch],
    )


def titled(part: Member) -> Recording:
    """Its beats, under a name that tells whose stretch they are."""
    recording = part.session.selected
    if not part.stretch:
        return recording
    name = f"{part.labels.subject}: {part.labels.condition}"
    return replace(recording, origin=replace(recording.origin, name=name))


def _row(case: Case) -> Numbers:
    assert case.stretch
    return {
        "Person": case.labels.subject,
        "Condition": case.labels.condition,
        "Time": f"{clock(case.stretch.start_s)} to {clock(case.stretch.end_s)}",
    } | {COLUMNS[key]: case.row.get(key) for key in _SHOWN}
