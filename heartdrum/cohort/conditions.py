"""Labelled stretches as the conditions of a study."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from heartdrum import derived
from heartdrum.cohort.labels import Labels, names_pair
from heartdrum.cohort.members import Member
from heartdrum.cohort.pairing import Case, Pairing, paired
from heartdrum.cohort.people import Clues
from heartdrum.methods import hrv, numbers, selection, swing, table_row
from heartdrum.methods.options import Options
from heartdrum.text import counted, listed
from rhythm.stretches import FEWEST_BEATS, SHORTEST_S, Labelled, Span, Stretch, labelled_stretches

NO_STRETCH = "It has no labelled stretch to analyse, so it is taken whole."
_MOST_NAMED = 3


@dataclass(frozen=True)
class ByLabel:
    """Recordings whose labelled stretches are the conditions. `within` gives the time to take
    of each. A saved selection cuts nothing: it is often just what was labelled or heard last.

    For the paired test and its picture, use `ByLabel(members).pairing(options)`, `paired_words` and
    `charts.paired`. Members with the same subject and group are one person.
    """

    members: Sequence[Member]
    within: Callable[[Member], Span | None] = lambda _: None

    @cached_property
    def found(self) -> list[Labelled]:
        return [labelled_stretches(m.session.recording, self.within(m)) for m in self.members]

    @property
    def has_stretches(self) -> bool:
        return any(own.stretches for own in self.found)

    @cached_property
    def parts(self) -> list[Member]:
        """A member for each stretch. One without any stays as it is, in no condition."""
        parts = [
            _part(member, stretch) if stretch else member
            for member, own in zip(self.members, self.found, strict=True)
            for stretch in own.stretches or [None]
        ]
        labels = as_conditions([(part.labels, part.stretch) for part in parts])
        return [replace(part, labels=own) for part, own in zip(parts, labels, strict=True)]

    @property
    def notes(self) -> list[str]:
        """What was left out, and of whose recording."""
        pairs = zip(self.members, self.found, strict=True)
        return [f"{m.labels.subject}: {note}" for m, own in pairs for note in left_out(own)]

    def pairing(self, options: Options) -> Pairing:
        """On the first measure. Only the pulse, the swing and standard HRV are measured."""

        def case(part: Member) -> Case:
            found = numbers(part.session.selected, options, (selection, swing, hrv))
            return Case(part.labels, part.stretch, table_row(found))

        return paired(list(map(case, self.parts)))


def _part(member: Member, stretch: Stretch) -> Member:
    session = replace(member.session, selection=(stretch.start_s, stretch.end_s))
    return Member(session, member.labels, stretch)


def night_of(member: Member) -> Span:
    night = derived.find_night(member.session.recording)
    return night.start_s, night.end_s


def as_conditions(parts: Sequence[tuple[Labels, Stretch | None]]) -> list[Labels]:
    """Each stretch's label as its condition, in its first spelling. Where people met one label
    on two visits, the visit goes before it: "after: rest"."""
    spelt: dict[str, str] = {}
    visits = defaultdict(set)
    for labels, stretch in parts:
        if stretch:
            spelt.setdefault(stretch.label.casefold(), stretch.label)
            visits[labels.group, labels.subject, stretch.label.casefold()].add(labels.condition)
    names_visit = any(len(own) > 1 for own in visits.values())

    def condition(visit: str, stretch: Stretch) -> str:
        label = spelt[stretch.label.casefold()]
        return f"{visit}: {label}" if visit and names_visit else label

    return [replace(own, condition=condition(own.condition, s) if s else "") for own, s in parts]


def suits_stretches(members: Sequence[Member]) -> bool:
    """Whether the stretches are what this data set is about, and not its files' names."""
    clues = [Clues.of(member.session.recording) for member in members]
    if 2 * sum(own.is_experiment for own in clues) > len(clues):
        return True
    labels = [member.labels for member in members]
    sizes = Counter(group for group, _ in {(own.group, own.subject) for own in labels})
    if names_pair(labels) or sum(size > 1 for size in sizes.values()) > 1:
        return False
    return 2 * sum(len(own.labels) > 1 for own in clues) > len(clues) > 1


def left_out(found: Labelled) -> Iterator[str]:
    """What a recording's events hold that is no condition."""
    if found.stimuli:
        yield (
            f"{counted(found.stimuli, 'marker')} come in quick succession, as stimuli do, "
            "and begin no stretch."
        )
    if short := found.too_short:
        names = [f"“{label}”" for label in dict.fromkeys(stretch.label for stretch in short)]
        named = [*names[:_MOST_NAMED], *["others"][: len(names) > _MOST_NAMED]]
        which = "One stretch is" if len(short) == 1 else f"{len(short):,} stretches are"
        yield (
            f"{which} left out ({listed(named)}): "
            f"it takes {SHORTEST_S:g} s and {FEWEST_BEATS} usable beats."
        )
    if not found.stretches:
        yield NO_STRETCH
