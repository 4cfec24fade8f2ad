"""Doubts and questions about a table, with the rival answers and a glimpse of what each gives."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.errors import AmbiguousFileError, ReadError, Rival
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.classify.rules import Objection
from rhythm.readers.units import COMMON_RATES_HZ, UNITS_S, USUAL_BEAT_S, could_be_a_beat

SHOWN_BEATS = 60
_SHOWN_WAVE_S, _SHOWN_SAMPLES = 4.0, 400
_MOST_RATES, _MOST_COLUMNS, _MOST_NAMES = 4, 6, 12
_RESTING_BEAT_S = (0.45, 1.35)
_NEAR_THE_CLOCKS_RATE = 0.04
_KIND_TITLES = {"intervals": "Intervals", "beat-times": "Beat times", "heart-rate": "A heart rate"}
_UNIT_TITLES = {"ms": "milliseconds", "s": "seconds", "us": "microseconds"}
_OTHERWISE = "Otherwise export the beat-to-beat (RR) intervals or the ECG."
_WAYS_OUT = {
    "content": f"If it does hold heartbeats, say what they are. {_OTHERWISE}",
    "wave": f"If it is an ECG or a pulse wave, give its sampling rate. {_OTHERWISE}",
    "unit": "Say what the numbers count: milliseconds, or samples at which rate.",
    "rate_hz": "Give the sampling rate.",
    "time_column": "If each row is a beat, read it with no time column.",
}


class Choice(NamedTuple):
    """The candidate to open. It is sure if it has no `doubts`."""

    candidate: Candidate
    doubts: Sequence[str] = ()
    rivals: Sequence[Rival] = ()


def sentence(candidate: Candidate, objection: Objection) -> str:
    """Word an objection as a sentence about the candidate's column."""
    alone = len(candidate.table.columns) == 1 and not candidate.column.header
    return f"{'The column of numbers' if alone else candidate.column.title} {objection.why}."


def doubt(candidate: Candidate, objection: Objection, others: list[Candidate]) -> Choice:
    """Choose a candidate despite an objection, and offer the other ways to read the table."""
    what = "beat times" if candidate.kind == "beat-times" else "the intervals between heartbeats"
    rivals = _as_counts(candidate) if candidate.may_count_samples else []
    rivals += [rival for other in others[:_MOST_COLUMNS] for rival in _as_it_is(other)]
    said = f"{sentence(candidate, objection)} It has been read as {what}."
    return Choice(candidate, [said], rivals)


def about(candidate: Candidate, objection: Objection, others: list[Candidate]) -> ReadError:
    """Make the question that would settle an objection, with its likeliest answers."""
    asks = objection.asks
    rivals = [] if asks == "rate_hz" else _as_it_is(candidate)
    if asks in ("unit", "rate_hz") and candidate.kind in ("intervals", "beat-times"):
        rivals += _as_counts(candidate)
    for other in others:
        if other.column in (candidate.column, candidate.clock):
            rivals += _as_it_is(other)
    way_out = _WAYS_OUT["wave" if candidate.kind == "wave" else asks]
    return AmbiguousFileError(f"{sentence(candidate, objection)} {way_out}", asks, rivals)


def between_columns(candidates: list[Candidate]) -> ReadError:
    """Make the question of which column holds the intervals, with a glimpse of each."""
    names = ", ".join(candidate.column.name for candidate in candidates[:_MOST_NAMES])
    rivals = [
        beats_rival(c.column.title, {"column": _address(c)}, c.lengths * c.unit_s)
        for c in candidates[:_MOST_COLUMNS]
    ]
    message = f"Several columns could be the beat intervals: {names}. Choose one."
    return AmbiguousFileError(message, "column", rivals)


def sampling_rate(wave: Candidate, message: str, others: list[Candidate]) -> ReadError:
    """Make the question for a wave's sampling rate, with a glimpse at each likely rate."""
    rivals = [rival for c in others if c.column is wave.column for rival in _as_it_is(c)]
    if period := wave.column.rows_per_beat:
        samples = wave.column.sample[len(wave.column.sample) // 2 :]
        for rate_hz in _likely_rates(period):
            rows = _outline(samples[: round(_SHOWN_WAVE_S * rate_hz)])
            glimpse = tuple((rows / rate_hz).tolist()), tuple(samples[rows].tolist())
            title, pulse_bpm = f"A wave sampled at {rate_hz} Hz", 60 * rate_hz / period
            rivals.append(Rival(title, {"rate_hz": rate_hz}, pulse_bpm, *glimpse, is_wave=True))
    return AmbiguousFileError(message, "rate_hz", rivals)


def beats_rival(title: str, answers: Mapping[str, str | float], lengths_s: FloatArray) -> Rival:
    """Describe one way to read a file by its pulse and its first intervals."""
    shown_s = lengths_s[:SHOWN_BEATS]
    glimpse = tuple(np.cumsum(shown_s).tolist()), tuple((1000 * shown_s).tolist())
    return Rival(title, answers, 60 / float(np.median(lengths_s)), *glimpse)


def _as_it_is(candidate: Candidate) -> list[Rival]:
    if not could_be_a_beat(candidate.typical_s):
        return []
    if candidate.kind == "heart-rate":
        return [_rival(candidate, "for each beat", 1.0)]
    aside = {"time_column": "none"} if candidate.clock else {}
    how = ", the clock left aside" if aside else ""
    return [
        _rival(candidate, f"in {title}{how}", candidate.unit_s, unit=unit, **aside)
        for unit, title in _UNIT_TITLES.items()
        if UNITS_S[unit] == candidate.unit_s
    ]


def _as_counts(candidate: Candidate) -> list[Rival]:
    if not (candidate.column.is_whole and candidate.typical):
        return []
    rates_hz = _likely_rates(candidate.typical)
    if ratio := candidate.clock_ratio:
        tick_s = candidate.unit_s * ratio
        rates_hz = [r for r in COMMON_RATES_HZ if abs(r * tick_s - 1) < _NEAR_THE_CLOCKS_RATE]
    return [
        _rival(candidate, f"in samples at {rate} Hz", 1 / rate, unit="samples", rate_hz=rate)
        for rate in rates_hz
        if candidate.needs_rate or 1 / rate != candidate.unit_s
    ]


def _rival(candidate: Candidate, how: str, unit_s: float, **answers: str | float) -> Rival:
    title, answers = f"{_KIND_TITLES[candidate.kind]} {how}", {"content": candidate.kind, **answers}
    if len(candidate.table.data) > 1:
        title, answers["column"] = f"{title} ({candidate.column.name})", _address(candidate)
    return beats_rival(title, answers, candidate.lengths * unit_s)


def _likely_rates(samples_per_beat: float) -> list[int]:
    """The common rates that give a resting pulse."""
    low_s, high_s = _RESTING_BEAT_S
    rates_hz = [rate for rate in COMMON_RATES_HZ if low_s <= samples_per_beat / rate <= high_s]
    rates_hz.sort(key=lambda rate: abs(np.log(samples_per_beat / rate / USUAL_BEAT_S)))
    return sorted(rates_hz[:_MOST_RATES])


def _outline(samples: FloatArray) -> IntArray:
    """The rows of the lowest and highest sample of each small stretch, which keep the spikes."""
    size = max(1, 2 * len(samples) // _SHOWN_SAMPLES)
    stretches = samples[: len(samples) // size * size].reshape(-1, size)
    starts = np.arange(len(stretches)) * size
    return np.unique(np.r_[starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)])


def _address(candidate: Candidate) -> str:
    """The column's name, or its place where names repeat."""
    name, table = candidate.column.name, candidate.table
    unique = [other.casefold() for other in table.names].count(name.casefold()) == 1
    return name if unique else str(table.columns.index(candidate.column) + 1)
