"""One measure under several conditions, with each person set against themselves."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heartdrum.cohort.labels import Labels, in_order
from heartdrum.methods.method import Numbers
from rhythm.arrays import FloatArray
from rhythm.chance.comparison import LEVEL
from rhythm.groups import Change, holm, paired_change
from rhythm.stretches import Stretch

SWING, PULSE = "swing.beats_per_min", "heart_rate_bpm"
_MOST_CONDITIONS = 6  # unless they are chosen
_SHARED = 0.5  # of the people in the commonest condition; a rarer label is somebody's own

# The case's place in the list, then its subject, group, condition and value.
Dot = tuple[int, str, str, str, float]


@dataclass(frozen=True)
class Case:
    """One recording or stretch, with what was measured on it."""

    labels: Labels
    stretch: Stretch | None
    row: Numbers


@dataclass(frozen=True)
class Line:
    """One person's value in each condition, and the place in the list of its first case."""

    subject: str
    group: str
    values: Mapping[str, float]
    places: Mapping[str, int]

    @property
    def place(self) -> int:
        return min(self.places.values())


@dataclass(frozen=True, eq=False)
class Contrast:
    """The people who have both conditions. `p` allows for the pairing's other contrasts."""

    first: str
    second: str
    values: FloatArray  # a row a person
    change: Change | None
    p: float | None = None

    @property
    def is_clear(self) -> bool:
        return self.p is not None and self.p <= LEVEL


@dataclass(frozen=True, eq=False)
class Pairing:
    """`contrasts` set each later condition against the first."""

    cases: Sequence[Case]
    measure: str
    conditions: Sequence[str]
    lines: Sequence[Line]
    contrasts: Sequence[Contrast]

    @property
    def strongest(self) -> Contrast | None:
        return min(self.contrasts, key=lambda c: c.change.p if c.change else 2, default=None)

    @property
    def dots(self) -> tuple[Dot, ...]:
        return tuple(
            (line.places[name], line.subject, line.group, name, line.values[name])
            for line in self.lines
            for name in self.conditions
            if name in line.values
        )


def paired(
    cases: Sequence[Case], measure: str | None = None, conditions: Sequence[str] = ()
) -> Pairing:
    """By default the first measure, in the conditions in which most people have it."""
    measure = measure or first_measure(cases)
    lines, conditions = lines_of(cases, measure), conditions or usual_conditions(cases, measure)
    found = [_contrast(lines, conditions[0], later) for later in conditions[1:]]
    ps = iter(holm([contrast.change.p for contrast in found if contrast.change]))
    contrasts = [replace(c, p=next(ps)) if c.change else c for c in found if len(c.values)]
    return Pairing(cases, measure, conditions, lines, contrasts)


def first_measure(cases: Sequence[Case]) -> str:
    """The swing where a pacer set two conditions apart, and else the pulse."""
    paced = [case for case in cases if case.stretch and case.stretch.paced_per_min]
    return SWING if any(len(line.values) > 1 for line in lines_of(paced, SWING)) else PULSE


def usual_conditions(cases: Sequence[Case], measure: str) -> list[str]:
    people = Counter(name for line in lines_of(cases, measure) for name in line.values if name)
    counts = [count for _, count in people.most_common(2)]
    # Two always stay, as a step that many skipped can still be compared among the others.
    fewest = min(_SHARED * counts[0], counts[-1]) if counts else 1
    return [name for name in in_time_order(cases) if people[name] >= fewest][:_MOST_CONDITIONS]


def in_time_order(cases: Sequence[Case]) -> list[str]:
    """The conditions by visit, and then by when people typically first met them."""
    starts_s: dict[str, dict[Labels, float]] = defaultdict(dict)
    visits = {}
    for case in cases:
        if name := case.labels.condition:
            stretch = case.stretch or Stretch("", 0, 0)
            starts_s[name].setdefault(case.labels, stretch.start_s)
            visits[name] = name[: len(name) - len(stretch.label)].removesuffix(": ")
    order = in_order(list(visits.values()))
    return sorted(
        starts_s,
        key=lambda name: (order.index(visits[name]), np.median([*starts_s[name].values()])),
    )


def lines_of(cases: Sequence[Case], measure: str) -> list[Line]:
    """Repeats of one subject and condition are averaged, so that nobody counts twice."""
    places: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for place, case in enumerate(cases):
        if case.row.get(measure) is not None:
            places[case.labels.subject, case.labels.group][case.labels.condition].append(place)

    def mean(repeats: list[int]) -> float:
        return float(np.mean([cases[place].row[measure] for place in repeats]))

    return [
        Line(*who, {name: mean(own[name]) for name in own}, {name: own[name][0] for name in own})
        for who, own in places.items()
    ]


def _contrast(lines: Sequence[Line], first: str, second: str) -> Contrast:
    both = [line.values for line in lines if line.values.keys() >= {first, second}]
    values = np.reshape([(own[first], own[second]) for own in both], (-1, 2))
    return Contrast(first, second, values, paired_change(*values.T))
