"""The three outcomes: sure, doubtful, or stopped by a refusal or a question."""

from collections.abc import Callable
from itertools import groupby

import numpy as np

from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers import refusals
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.tables.classify import questions
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.classify.questions import Choice
from rhythm.readers.tables.classify.rules import Objection, objection_to
from rhythm.recording import Recording

# Two columns say the same if their units are this near, and so many of their rows this near.
_SAME_UNIT, _SAME_SHARE, _SAME_VALUE = 0.01, 0.7, 0.004

Objections = dict[Candidate, Objection]


def decide(candidates: list[Candidate], build: Callable[[Choice], Recording]) -> Recording:
    """Choose among the candidates and build the recording, or raise a refusal or a question.

    For a wave, `build` is the last test: beats must be found.
    """
    if not candidates:
        raise ReadError("It holds no numbers.")
    options, hints = candidates[0].options, [column.hint for column in candidates[0].table.data]
    stated = options.content or options.unit
    if hints.count("summary") > 1 and "intervals" not in hints and not (stated or options.column):
        raise refusals.summaries()
    candidates = sorted(candidates, key=_weakness)
    sure, objections = _best_standing(candidates)
    if stated:  # the rules only help to find the column
        likeliest = sure or next(iter(_unrefuted(objections) or objections))
        if likeliest.needs_rate and likeliest.kind != "wave":
            raise questions.about(likeliest, Objection("counts samples", "rate_hz"), [])
        return build(Choice(likeliest))
    if sure is None:
        return build(_doubtful(objections))
    try:
        return build(_beside_its_equals(sure, objections))
    except ReadError as error:
        if sure.kind != "wave" or isinstance(error, BreathingOnlyError):
            raise
        return build(_instead_of_the_wave(sure, error, candidates))


def _weakness(candidate: Candidate) -> tuple[int, bool, bool, bool]:
    """Orders candidates, the best supported first."""
    named, kind = candidate.is_named, candidate.kind
    if kind == "wave":
        of_the_heart = named and candidate.column.hint != "breathing"
        return (1 if of_the_heart else 5, False, not candidate.column.rows_per_beat, False)
    exact, basis = candidate.is_exact, candidate.unit_basis
    if kind == "intervals":
        unit_is_guessed = basis == "clock" or (basis == "size" and candidate.clock is None)
        return (0 if named or exact else 3, not exact, not named, unit_is_guessed)
    timed_rate = kind == "heart-rate" and (named or candidate.clock)
    return (2 if timed_rate else 4, not named, not exact, False)


def _best_standing(candidates: list[Candidate]) -> tuple[Candidate | None, Objections]:
    """The first that no rule objects to, and the objections on the way. Equals are asked about."""
    objections: Objections = {}
    for _, equals in groupby(candidates, _weakness):
        standing: list[Candidate] = []
        for candidate in equals:
            if objection := objection_to(candidate):
                objections[candidate] = objection
            elif candidate.kind == "wave":
                return candidate, objections  # the search for beats tries each channel
            elif not any(_say_the_same(candidate, other) for other in standing):
                standing.append(candidate)
        if len(standing) > 1:
            raise questions.between_columns(standing)
        if standing:
            return standing[0], objections
    return None, objections


def _say_the_same(one: Candidate, other: Candidate) -> bool:
    """In another unit, or lightly corrected."""
    these, those = (c.lengths if c.kind == "beat-times" else c.column.values for c in (one, other))
    same_unit = one.kind == "beat-times" or abs(one.typical_s / other.typical_s - 1) < _SAME_UNIT
    if not (same_unit and len(these) == len(those) and (both := (these > 0) & (those > 0)).any()):
        return False
    ratios = these[both] / those[both]
    return bool(np.mean(np.abs(ratios / np.median(ratios) - 1) < _SAME_VALUE) > _SAME_SHARE)


def _beside_its_equals(sure: Candidate, objections: Objections) -> Choice:
    """A column that is passed over only for how it moves may be a second heart."""
    doubted = (c for c, objection in objections.items() if objection.only_doubts)
    equals = [c for c in doubted if _weakness(c) == _weakness(sure) and not _say_the_same(c, sure)]
    if not equals:
        return Choice(sure)
    why = f"moves more like a heart than {equals[0].column.name}, which could be one too"
    return questions.doubt(sure, Objection(why), equals)


def _unrefuted(objections: Objections) -> list[Candidate]:
    """Those that could open with a doubt go before those of the same kind that need an answer."""
    left = [c for c, objection in objections.items() if objection.asks or objection.only_doubts]
    return sorted(left, key=lambda c: (_weakness(c)[0], not objections[c].only_doubts))


def _doubtful(objections: Objections) -> Choice:
    if not (left := _unrefuted(objections)):
        telling = max(objections, key=lambda c: (c.is_named, c.kind != "heart-rate"))
        raise refusals.no_beats(questions.sentence(telling, objections[telling]))
    first, *others = left
    if not objections[first].only_doubts:
        raise questions.about(first, objections[first], others) from None
    return questions.doubt(first, objections[first], others)


def _instead_of_the_wave(wave: Candidate, error: ReadError, candidates: list[Candidate]) -> Choice:
    """A wave without a rate or without beats leaves the other candidates in the running."""
    sure, objections = _best_standing([c for c in candidates if c.kind != "wave"])
    has_shapes = wave.column.rows_per_beat is not None
    if sure and not has_shapes:
        return Choice(sure)
    left = [] if has_shapes else _unrefuted(objections)
    lacks_rate = isinstance(error, AmbiguousFileError) and error.option == "rate_hz"
    if left and (objections[left[0]].only_doubts or not lacks_rate):
        given_its_rate = wave.options.rate_hz and left[0].unit_basis != "rate"
        if not (wave.is_named or given_its_rate):
            return _doubtful(objections)
    if lacks_rate and wave.column.hint != "breathing":
        raise questions.sampling_rate(wave, str(error), left) from None
    raise error
