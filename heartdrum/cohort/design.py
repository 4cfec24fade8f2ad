"""A data set's measures, arranged by group, subject and condition as the papers' tables are."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from heartdrum.cohort.labels import in_order
from heartdrum.cohort.members import COLUMNS, Member
from heartdrum.cohort.pairing import Case, in_time_order, lines_of
from heartdrum.methods import in_column_order
from heartdrum.methods.method import Numbers
from heartdrum.text import p_text
from rhythm.arrays import FloatArray
from rhythm.chance.comparison import LEVEL
from rhythm.errors import NotEnoughDataError
from rhythm.groups import Correlation, Effect, correlation, mixed_anova

# The recording's place in the list, its name, its group, and two values.
Point = tuple[int, str, str, float, float]
_CLOSE_R = 0.8
DOUBTS = "Doubts"
SYNCHROGRAM_COLUMNS = tuple(key for key in COLUMNS if key.startswith("synchronisation."))[:4]


@dataclass(frozen=True)
class Design:
    members: list[Member]
    rows: list[Numbers]

    @property
    def conditions(self) -> list[str]:
        """The named conditions; recordings without one count only if none has one."""
        if any(member.stretch for member in self.members):
            return in_time_order(self.cases)
        return in_order([m.labels.condition for m in self.members if m.labels.condition]) or [""]

    @property
    def cases(self) -> list[Case]:
        return [Case(m.labels, m.stretch, r) for m, r in zip(self.members, self.rows, strict=True)]

    @property
    def measures(self) -> list[str]:
        """The columns that hold no words and no yes or no."""
        return [
            key for key in COLUMNS if not any(isinstance(r.get(key), str | bool) for r in self.rows)
        ]

    def table(self) -> list[Numbers]:
        titles = {**COLUMNS, "notes": "Notes", "doubts": DOUBTS}
        return [
            {
                "Recording": m.name,
                "Subject": m.labels.subject,
                "Group": m.labels.group,
                "Condition": m.labels.condition,
            }
            | {titles[key]: row.get(key) for key in in_column_order(titles)}
            for m, row in zip(self.members, self.rows, strict=True)
        ]

    def pcr_against_prq(self) -> list[Point]:
        return [
            (index, m.name, m.labels.group, row["mean_prq"], row["pcr"])
            for index, (m, row) in enumerate(zip(self.members, self.rows, strict=True))
            if row["pcr"] is not None and row["mean_prq"] is not None
        ]

    def repeated(self, measure: str, first: str, second: str) -> list[Point]:
        """Each subject's value in one condition against that in another."""
        return [
            (line.place, line.subject, line.group, line.values[first], line.values[second])
            for line in lines_of(self.cases, measure)
            if first in line.values and second in line.values
        ]

    def complete(self, measure: str, conditions: list[str]) -> dict[str, FloatArray]:
        """By group, the subjects that have every condition. A lone subject is no group."""
        groups = defaultdict(list)
        for line in lines_of(self.cases, measure):
            if line.values.keys() >= set(conditions):
                groups[line.group].append([line.values[condition] for condition in conditions])
        return {group: np.array(rows) for group, rows in groups.items() if len(rows) > 1}

    def means(self, measure: str, conditions: list[str]) -> Numbers:
        """The left half of a row of the synchrogram paper's Table 1."""
        row: Numbers = {"Measure": COLUMNS[measure]}
        for group, values in self.complete(measure, conditions).items():
            for condition, column in zip(conditions, values.T, strict=True):
                row[f"{group}: {condition}".strip(": ")] = _mean_text(column)
        return row

    def effects(self, measure: str, conditions: list[str]) -> Numbers:
        """The right half: what the design allows of group, session and their interaction."""
        row: Numbers = {"Measure": COLUMNS[measure]}
        try:
            anova = mixed_anova(list(self.complete(measure, conditions).values()))
        except NotEnoughDataError:
            return row
        effects = {
            "Group effect": anova.group,
            "Session effect": anova.session,
            "Interaction": anova.interaction,
        }
        return row | {name: _effect_text(effect) for name, effect in effects.items() if effect}


def point_correlation(points: list[Point]) -> Correlation | None:
    return correlation([point[3] for point in points], [point[4] for point in points])


def agreement(found: Correlation | None) -> str:
    """Whether patterns and breaths tell the same story across the recordings."""
    if found is None:
        return "Too few have both a PCR and a meanPRQ to compare the two."
    subject = "Their patterns (PCR) and their beats per breath (meanPRQ)"
    if found.p > LEVEL:
        verb = "go together no more than chance explains"
    elif found.r < 0:
        verb = "run against each other"
    else:
        verb = "rise together closely" if found.r >= _CLOSE_R else "rise together loosely"
    return f"{subject} {verb} (r = {found.r:.3f}, n = {found.count}, {p_text(found.p)})."


def _mean_text(values: FloatArray) -> str:
    mean, spread = values.mean(), values.std(ddof=1)
    digits = 0 if mean >= 100 else 1 if mean >= 10 else 2
    return f"{mean:,.{digits}f} ± {spread:,.{digits}f} (n = {len(values)})"


def _effect_text(effect: Effect) -> str:
    return f"F({effect.freedom[0]}, {effect.freedom[1]}) = {effect.f:.2f}, {p_text(effect.p)}"
