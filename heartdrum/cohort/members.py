"""The recordings of a data set, and what is measured on each."""

from dataclasses import dataclass, replace

import numpy as np

from heartdrum import derived
from heartdrum.cache import cached
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.people import Clues, guess_people, told_apart
from heartdrum.methods import METHODS, breaths, numbers, patterns, selection, swing, table_row
from heartdrum.methods.breaths import belt
from heartdrum.methods.method import Numbers
from heartdrum.methods.options import Options
from rhythm.chance.comparison import Progress
from rhythm.ratio import Ratio
from rhythm.readers.many.reading import Reading
from rhythm.recording import Recording
from rhythm.session import Session
from rhythm.simulation.model import Heart, Stage, simulate
from rhythm.stretches import Stretch

_COMPARED = tuple(method for method in METHODS if method.COLUMNS)
_BRIEF = (patterns, breaths)
COLUMNS = {
    f"{method.KEY}.{key}" if method.KEY else key: title
    for method in _COMPARED
    for key, title in method.COLUMNS.items()
}
_SIMULATED_SUBJECTS = {"control": 5, "meditator": 4}
_SIMULATED_RATIOS = ((4, 1), (7, 2), (4, 1), (5, 1), (3, 1), (4, 1), (7, 2), (6, 1), (4, 1))


@dataclass(frozen=True)
class Member:
    """A recording, or with `stretch` one labelled stretch of it, which is then its selection."""

    session: Session
    labels: Labels
    stretch: Stretch | None = None

    @property
    def name(self) -> str:
        name = self.session.recording.origin.label
        return f"{name}: {self.stretch.label}" if self.stretch else name

    def part(self, night: bool) -> Recording:
        """The saved selection or, with `night`, its night. A stretch was cut to that before."""
        if self.stretch or not night:
            return self.session.selected
        found = derived.find_night(self.session.selected)
        return derived.stretch(self.session.selected, found.start_s, found.end_s)


def members_of(readings: list[Reading]) -> list[Member]:
    files = [reading.file for reading in readings if reading.session]
    sessions = [_without_ecg(reading.session) for reading in readings if reading.session]
    labels = guess_people(files, [Clues.of(session.recording) for session in sessions])
    return list(map(Member, sessions, labels))


def joined(earlier: list[Member], later: list[Member]) -> list[Member]:
    """Two drops as one data set, in which sessions of one name are still two people."""
    both = earlier + later
    labels = told_apart([m.labels for m in both], [Clues.of(m.session.recording) for m in both])
    return [replace(member, labels=own) for member, own in zip(both, labels, strict=True)]


def measure_all(
    members: list[Member], night: bool, options: Options, progress: Progress, *, brief: bool = False
) -> list[Numbers]:
    rows = []
    for done, member in enumerate(members, 1):
        rows.append(measures(member.part(night), options, brief))
        progress(done / len(members))
    return rows


@cached
def measures(recording: Recording, options: Options, brief: bool) -> Numbers:
    """The same numbers as a row of `heartdrum analyze --all --csv`, but for breaths that
    are too weak to count, which must not enter means and correlations.

    `brief` leaves out all but the patterns and the breaths.
    """
    # Only the swing's columns hold a test's result, and its test is quick.
    found = numbers(recording, replace(options, surrogates=0), _BRIEF if brief else _COMPARED)
    row = table_row(found if brief else found | numbers(recording, options, [swing]))
    cautions = (*selection.cautions(recording), *belt.cautions(recording))
    row["notes"] = " ".join((*recording.origin.notes, *cautions))
    row["doubts"] = " ".join(recording.origin.doubts)
    if row["breathing_too_weak"]:
        row |= {"mean_prq": None, "breathing_rate_per_min": None}
    return {key: value for key, value in row.items() if not key.startswith("class_")}


@cached
def simulated_cohort() -> tuple[Member, ...]:
    """Each subject keeps a ratio of their own; the meditators couple more in the second session."""
    rng, ratios = np.random.default_rng(1), iter(_SIMULATED_RATIOS)
    members: list[Member] = []
    for group, count in _SIMULATED_SUBJECTS.items():
        for number in range(1, count + 1):
            ratio, pulse = Ratio(*next(ratios)), rng.uniform(54, 68)
            own = Heart(
                heart_rate_bpm=pulse,
                breathing_rate_per_min=pulse / ratio.value * rng.uniform(0.97, 1.03),
                breathing_drift=0.08,
                ratio=ratio,
                coupling=rng.uniform(0.1, 0.3),
                noise_ms=5,
            )
            during = replace(own, coupling=1.0) if group == "meditator" else own
            for condition, heart in (("before", own), ("during", during)):
                name = f"{group} {number}, {condition}"
                recording = simulate([Stage(1200, heart)], seed=len(members), name=name).recording
                labels = Labels(f"{group} {number}", group, condition)
                members.append(Member(Session(recording), labels))
    return tuple(members)


def _without_ecg(session: Session) -> Session:
    """A folder of ECGs would fill the memory, and their beats have been found already."""
    signals = {
        name: signal for name, signal in session.recording.signals.items() if signal.kind != "ecg"
    }
    return replace(session, recording=replace(session.recording, signals=signals))
