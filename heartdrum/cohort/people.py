"""Whose each recording is, where its conditions lie inside it and its name may not tell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import PurePosixPath

from heartdrum.cohort.labels import Labels, guess_labels, is_known, names_pair, stem_of
from rhythm.recording import Recording
from rhythm.stretches import labelled_stretches

_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=(\.\w+)*$)")  # a browser adds it to a name that is taken
_TIME_OF_DAY = re.compile(r"(?<!\d)([01]\d|2[0-3])[-:_. ]?[0-5]\d(?!\d)")


@dataclass(frozen=True)
class Clues:
    """What a recording adds to its file's name. It is small, so thousands can be held."""

    labels: frozenset[str]  # of its stretches
    is_experiment: bool = False
    started: str = ""  # the hour and minute, as "0930"
    digest: str = ""

    @classmethod
    def of(cls, recording: Recording) -> "Clues":
        if not (stretches := labelled_stretches(recording).stretches):
            return cls(frozenset())
        return cls(
            frozenset(stretch.label for stretch in stretches),
            any(stretch.is_step for stretch in stretches),
            f"{recording.start_time:%H%M}" if recording.start_time else "",
            recording.digest,
        )


def guess_people(files: Sequence[str], clues: Sequence[Clues]) -> list[Labels]:
    """As `guess_labels`, but a recording with labelled stretches is a person of its own,
    unless the names show that people came twice.

    >>> experiment = [Clues(frozenset({"rest"}), True, digest=digest) for digest in "ab"]
    >>> [own.subject for own in guess_people(["My-fingertip-09-30.heartdrum"] * 2, experiment)]
    ['My-fingertip-09-30', 'My-fingertip-09-30 (2)']
    """
    samples = list(map(_sample_in, files, clues))
    names = [
        _COPY_NUMBER.sub("", file.removesuffix(f" ({sample})")) if own.labels else file
        for file, sample, own in zip(files, samples, clues, strict=True)
    ]
    guessed = guess_labels(names)
    timed = list(map(_is_named_by_time, names, clues))
    came_twice = names_pair([own for at, own in enumerate(guessed) if not timed[at]])
    has_folders = len({PurePosixPath(name).parent.name for name in names}) > 1

    def person(at: int) -> Labels:
        guess, own, alone = guessed[at], clues[at], stem_of(files[at])
        if samples[at]:
            return replace(guess, condition=samples[at])
        if timed[at]:
            folder = PurePosixPath(names[at]).parent.name * has_folders
            return Labels(alone, folder or "all", "")
        is_a_visit = came_twice or (is_known(guess.condition) and not own.is_experiment)
        if own.labels and guess.condition and not is_a_visit:
            return Labels(alone, guess.group, "")
        return guess

    return told_apart([person(at) for at in range(len(files))], clues)


def told_apart(labels: Sequence[Labels], clues: Sequence[Clues]) -> list[Labels]:
    """Different recordings with stretches get different labels, and copies of one the same."""
    by_digest: dict[str, Labels] = {}
    taken = set()
    for own, clue in zip(labels, clues, strict=True):
        if clue.labels and clue.digest not in by_digest:
            numbered = (replace(own, subject=f"{own.subject} ({number})") for number in count(2))
            free = next(n for n in numbered if n not in taken) if own in taken else own
            by_digest[clue.digest] = free
            taken.add(free)
    return [by_digest.get(clue.digest, own) for own, clue in zip(labels, clues, strict=True)]


def _sample_in(file: str, clues: Clues) -> str:
    """The label of a file's part that is one stretch, as "anna.txt (sample 2)" is."""
    return next((label for label in clues.labels if file.endswith(f" ({label})")), "")


def _is_named_by_time(name: str, clues: Clues) -> bool:
    times = {re.sub(r"\D", "", found[0]) for found in _TIME_OF_DAY.finditer(stem_of(name))}
    return clues.started in times or (clues.is_experiment and bool(times))
