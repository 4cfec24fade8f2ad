"""From the rules' objections to one of three ends: accept a reading, ask, or refuse."""

from collections.abc import Callable

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers import refusals
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.tables.classify import questions
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.classify.rules import Objection, objection_to, weakness
from rhythm.recording import Recording


def decide(candidates: list[Candidate], carry_out: Callable[..., Recording]) -> Recording:
    """`carry_out` makes the recording. For a wave that is the last test: beats must be found."""
    table, options = candidates[0].table, candidates[0].options
    answered = bool(options.content or options.unit)
    hints = [column.hint for column in table.data]
    if (
        hints.count("summary") >= 2
        and "intervals" not in hints
        and not (answered or options.column)
    ):
        raise refusals.summaries()
    candidates = sorted(candidates, key=weakness)
    verdicts: dict[Candidate, Objection] = {}
    standing: list[Candidate] = []
    for candidate in candidates:
        if standing and weakness(candidate) != weakness(standing[0]):
            break
        if objection := objection_to(candidate):
            verdicts[candidate] = objection
        else:
            standing.append(candidate)
    if answered and not standing:
        # The user has said what is there. The rules only help to find the column.
        standing = [min(candidates, key=lambda candidate: not verdicts[candidate].asks)]
        if standing[0].kind != "wave" and standing[0].needs_rate:
            raise questions.doubt(standing[0], Objection("counts samples", "rate_hz"), [])
    if len(rivals := _distinct(standing)) > 1:
        raise questions.between_columns(rivals)
    doubted = [candidate for candidate, objection in verdicts.items() if objection.asks]
    if standing:
        try:
            return carry_out(standing[0])
        except ReadError as error:
            if standing[0].kind != "wave" or answered or isinstance(error, BreathingOnlyError):
                raise
            return _after_no_wave(error, standing[0], candidates, carry_out)
    if doubted:
        return _in_doubt({candidate: verdicts[candidate] for candidate in doubted}, carry_out)
    telling = max(
        verdicts, key=lambda candidate: (candidate.is_named, candidate.kind != "heart-rate")
    )
    raise refusals.no_beats(questions.sentence(telling, verdicts[telling]))


def _after_no_wave(
    error: ReadError,
    wave: Candidate,
    candidates: list[Candidate],
    carry_out: Callable[..., Recording],
) -> Recording:
    """A wave without a rate or without beats leaves the other readings in the running."""
    others = {r: objection_to(r) for r in candidates if r.kind != "wave"}
    lacks_rate = isinstance(error, AmbiguousFileError) and error.option == "rate_hz"
    standing = [candidate for candidate, objection in others.items() if objection is None]
    if standing and not wave.column.rows_per_beat:
        return carry_out(standing[0])
    doubts = {r: objection for r, objection in others.items() if objection and objection.asks}
    if lacks_rate and wave.column.hint != "breathing":
        # Samples in which a beat plainly repeats are not offered as intervals.
        rivals = [*standing, *(() if wave.column.rows_per_beat else doubts)]
        raise questions.sampling_rate(wave, str(error), rivals) from None
    if doubts and not wave.is_named:
        return _in_doubt(doubts, carry_out)
    raise error


def _in_doubt(doubts: dict[Candidate, Objection], carry_out: Callable[..., Recording]) -> Recording:
    first, *rest = doubts
    question = questions.doubt(first, doubts[first], rest)
    if first.kind != "intervals" or doubts[first].asks != "content":
        raise question from None
    return carry_out(first, [questions.sentence(first, doubts[first])], question.rivals)


def _distinct(standing: list[Candidate]) -> list[Candidate]:
    """Leave out columns that say what an earlier one says, in another unit or lightly corrected.

    Waves are no rivals: the search for beats tries each channel.
    """
    found: list[Candidate] = []
    for candidate in standing:
        if not found or (candidate.kind != "wave" and not any(_agree(candidate, f) for f in found)):
            found.append(candidate)
    return found


def _agree(one: Candidate, other: Candidate) -> bool:
    if one.kind == "beat-times":
        return len(one.lengths) == len(other.lengths) and _alike(one.lengths, other.lengths)
    both = (one.column.values > 0) & (other.column.values > 0)
    same_unit = abs(one.typical_s / other.typical_s - 1) < 0.01
    return same_unit and _alike(one.column.values[both], other.column.values[both])


def _alike(these: FloatArray, those: FloatArray) -> bool:
    ratios = these / those
    return len(ratios) > 0 and bool(np.mean(np.abs(ratios / np.median(ratios) - 1) < 0.004) > 0.7)
