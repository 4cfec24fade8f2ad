"""A class as a data set: a row for each heart and step."""

from collections import defaultdict
from statistics import median

from heartdrum.cache import cached
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.findings.screen import Hearts
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.design import Design
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import COLUMNS, Member
from heartdrum.methods import breaths, hrv, numbers, selection, swing, table_row
from heartdrum.methods.method import Numbers
from heartdrum.methods.options import Options
from rhythm.chance.comparison import Progress
from rhythm.recording import Recording
from rhythm.session import Session

# A step is too short for the other methods, and their cautions would remark on single hearts.
_METHODS = (selection, swing, breaths, hrv)


@cached
def labelled(hearts: Hearts) -> ByLabel:
    return ByLabel(
        [Member(Session(one, cleaned=True), Labels(one.origin.name, "class", "")) for one in hearts]
    )


def design(hearts: Hearts, options: Options, progress: Progress = lambda _: None) -> Design:
    """A measure that too few hearts have in a step is left empty there."""
    parts = [part for part in labelled(hearts).parts if part.stretch]
    rows, steps = [], defaultdict(list)
    for done, part in enumerate(parts, 1):
        rows.append(dict(_row(part.session.selected, options)))
        steps[part.labels.condition].append(rows[-1])
        progress(done / len(parts))
    for own in steps.values():
        for key in COLUMNS:
            if sum(row.get(key) is not None for row in own) < FEWEST_HEARTS:
                for row in own:
                    row[key] = None
    return Design(parts, rows)


def table(found: Design) -> list[Numbers]:
    """Without the columns that are empty throughout."""
    rows = found.table()
    filled = {name for row in rows for name, value in row.items() if value is not None}
    kept = filled - {"Recording", "Group"}
    return [{name: value for name, value in row.items() if name in kept} for row in rows]


def medians(found: Design) -> list[Numbers]:
    """A row for each measure. It is for the projector, where rows of hearts could be ranked."""
    values: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for key in found.measures:
        for part, row in zip(found.members, found.rows, strict=True):
            if row[key] is not None:
                values[key][part.labels.condition].append(row[key])
    steps = dict.fromkeys(part.labels.condition for part in found.members)
    return [
        {"Measure": COLUMNS[key]} | {s: median(own[s]) if s in own else None for s in steps}
        for key, own in values.items()
    ]


@cached
def _row(beats: Recording, options: Options) -> Numbers:
    row = table_row(numbers(beats, options, _METHODS))
    if row["breathing_too_weak"]:
        row |= {"mean_prq": None, "breathing_rate_per_min": None}
    return {key: row.get(key) for key in ("simulated", *COLUMNS)}
