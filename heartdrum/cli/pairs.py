"""The paired test with which `analyze --by-label` ends."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from heartdrum.cli.outcomes import Outcome
from heartdrum.cohort import paired_words
from heartdrum.cohort.conditions import as_conditions
from heartdrum.cohort.pairing import SWING, Case, paired
from heartdrum.cohort.people import Clues, guess_people
from rhythm.chance.comparison import SURROGATES


@dataclass(frozen=True)
class Analysed:
    """One recording's outcome, or with `--by-label` one for each stretch, and then its `clues`."""

    outcomes: Sequence[Outcome]
    clues: Clues | None = None

    @property
    def without_text(self) -> "Analysed":
        return replace(self, outcomes=[replace(own, text="") for own in self.outcomes])


def in_pairs(recordings: Sequence[Analysed]) -> list[str]:
    """What Compare would lead with; nothing if there are no two conditions."""
    files = [own.outcomes[0].row["file"].replace("\\", "/") for own in recordings]
    people = guess_people(files, [own.clues for own in recordings if own.clues])
    parts = [(who, o) for who, own in zip(people, recordings, strict=True) for o in own.outcomes]
    labels = as_conditions([(who, outcome.stretch) for who, outcome in parts])
    pairing = paired(
        [Case(own, o.stretch, o.row) for own, (_, o) in zip(labels, parts, strict=True)]
    )
    if not pairing.contrasts:
        return []
    grounds = paired_words.grounds(pairing)
    if pairing.measure == SWING and all(o.row.get("swing.beyond_chance") is None for _, o in parts):
        grounds.append(f"To test the swings against chance, use --surrogates {SURROGATES}.")
    return [paired_words.sentence(pairing), *(f"  {ground}" for ground in grounds)]
