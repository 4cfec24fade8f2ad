"""Subject, group and condition, guessed from file names."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import PurePosixPath

_CONDITIONS = {
    "pre": "before",
    "before": "before",
    "baseline": "before",
    "med": "during",
    "during": "during",
    "post": "after",
    "after": "after",
}
_ORDER = ("before", "rest", "during", "after")
_FILE_TYPES = (
    r"(\.(csv|txt|tsv|xlsx?|ods|hrm|sdf|fit|json|sml|xml|edf|bdf|hea|dat|atr|ecg|qrs|beats"
    r"|heartdrum|gz))+$"
)
_KNOWN = re.compile(
    rf"(?<![a-z])({'|'.join(_CONDITIONS)}"
    r"|(?:day|night|ses|session|visit)[-_ ]?(?:\d+|[a-z]))(?![a-z])",
    re.IGNORECASE,
)
_EDGES = "-_. "


@dataclass(frozen=True)
class Labels:
    subject: str
    group: str
    condition: str


def guess_labels(files: list[str]) -> list[Labels]:
    """A subject is the name up to its first number, its group the letters before that (or the
    folder), and the condition a known word or whatever tells one subject's files apart.

    >>> guess_labels(["C1.pre", "C1.med"])[1]
    Labels(subject='C1', group='C', condition='during')
    """
    parsed = [_parse(stem_of(file)) for file in files]
    folders = [PurePosixPath(file).parent.name for file in files]
    if len(set(folders)) > 1:
        parsed = _with_folders(parsed, folders)
    repeats = Counter((labels.group, labels.subject) for labels, _ in parsed)
    return [
        replace(
            labels,
            group=labels.group or "all",
            condition=labels.condition
            or (rest if repeats[labels.group, labels.subject] > 1 else ""),
        )
        for labels, rest in parsed
    ]


def names_pair(labels: Sequence[Labels]) -> bool:
    """Whether two subjects have the same two conditions."""
    conditions: dict[tuple[str, str], set[str]] = defaultdict(set)
    for own in labels:
        conditions[own.group, own.subject] |= {own.condition} - {""}
    pairs = (pair for own in conditions.values() for pair in pairwise(sorted(own)))
    return max(Counter(pairs).values(), default=0) > 1


def is_known(condition: str) -> bool:
    """Whether it is a word such as "before" or "day2", and not just what was left of a name."""
    return _KNOWN.fullmatch(condition) is not None


def stem_of(file: str) -> str:
    return re.sub(_FILE_TYPES, "", PurePosixPath(file).name, flags=re.IGNORECASE)


def in_order(conditions: list[str]) -> list[str]:
    return sorted(
        set(conditions),
        key=lambda name: (_ORDER.index(name) if name in _ORDER else len(_ORDER), name),
    )


def _parse(stem: str) -> tuple[Labels, str]:
    condition = ""
    if (known := _KNOWN.search(stem)) and (
        without := (stem[: known.start()] + stem[known.end() :]).strip(_EDGES)
    ):
        condition, stem = _CONDITIONS.get(known[1].lower(), known[1]), without
    if numbered := re.match(r"(\D*)\d+", stem):
        return Labels(numbered[0], numbered[1].strip(_EDGES), condition), stem[
            numbered.end() :
        ].strip(_EDGES)
    subject, *rest = re.split(r"[-_ ]", stem, maxsplit=1)
    return Labels(subject or stem, "", condition), "".join(rest)


def _with_folders(parsed: list[tuple[Labels, str]], folders: list[str]) -> list[tuple[Labels, str]]:
    pairs = list(zip(parsed, folders, strict=True))
    if all(_KNOWN.fullmatch(folder) for folder in folders):
        return [
            (replace(labels, condition=_CONDITIONS.get(folder.lower(), folder)), rest)
            for (labels, rest), folder in pairs
        ]
    if all(re.search(r"\d", folder) for folder in folders) and len(
        {labels.subject for labels, _ in parsed}
    ) < len(set(folders)):
        return [
            (replace(_parse(folder)[0], condition=labels.condition), labels.subject)
            for (labels, _), folder in pairs
        ]
    return [(replace(labels, group=folder), rest) for (labels, rest), folder in pairs]
