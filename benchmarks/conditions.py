"""The paired test of labelled stretches, on real people in whom nothing differs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from benchmarks.common import print_table
from benchmarks.people import marsh, rests
from heartdrum.cohort import paired_words
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member
from heartdrum.cohort.pairing import PULSE, Pairing, paired
from heartdrum.experiment.protocol import FASTER, SLOWER
from heartdrum.experiment.simulated import as_experiment
from heartdrum.methods.options import Options
from rhythm import Recording, Session
from rhythm.recording import Event

CLASSES = 1000


def pairing_of(recordings: Sequence[Recording]) -> Pairing:
    members = [Member(Session(r), Labels(str(at), "all", "")) for at, r in enumerate(recordings)]
    return ByLabel(members).pairing(Options())


def halves(rest: Recording) -> Recording:
    half_s = rest.duration_s / 2
    events = (Event(rest.start_s, "A", half_s), Event(rest.start_s + half_s, "B", half_s))
    return replace(rest, events=events, signals={})


def ignoring_the_pacer(rest: Recording) -> Recording:
    steps = [replace(step, seconds=60) for step in (FASTER, SLOWER)]
    return as_experiment(replace(rest, end_times_s=rest.end_times_s - rest.start_s), steps)


def false_share(pairing: Pairing, measure: str, classes: int = CLASSES) -> float:
    """How often a difference is announced when a coin says which half of each person is A."""
    rng, cases, found = np.random.default_rng(0), pairing.cases, 0
    for _ in range(classes):
        swaps = np.repeat(rng.integers(2, size=len(cases) // 2), 2)
        tossed = [replace(case, row=cases[at ^ swaps[at]].row) for at, case in enumerate(cases)]
        found += paired_words.is_announced(paired(tossed, measure))
    return found / classes


def main() -> None:
    rows = []
    for at, name in enumerate(("first", "last")):
        own = [found[at] for person in marsh() if len(found := rests(person)) > at]
        pairing = pairing_of(list(map(halves, own)))
        for measure in (PULSE, "hrv.rmssd_ms"):
            in_order = paired(pairing.cases, measure).contrasts[0].p
            rows.append((name, len(own), measure, false_share(pairing, measure), in_order))
        ignored = pairing_of(list(map(ignoring_the_pacer, own)))
        print(f"A pacer laid over the {name} rest (p = {ignored.contrasts[0].p:.3f}):")
        print(f"  {paired_words.sentence(ignored)}")
    print_table(("Rest", "People", "Measure", "Announced, by a coin", "p, in time order"), rows)


if __name__ == "__main__":
    main()
