"""Questions about a table, each with its rival answers and a glimpse of what they would give."""

from collections.abc import Mapping, Sequence

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.errors import AmbiguousFileError, Rival
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.classify.rules import Objection
from rhythm.readers.units import COMMON_RATES_HZ, UNITS_S, USUAL_BEAT_S

SHOWN_BEATS = 60
_SHOWN_WAVE_S = 4.0
_SHOWN_SAMPLES = 400
_MOST_RATES = 4
_MOST_COLUMNS = 6
_RESTING_BEAT_S = (0.45, 1.35)
_UNIT_TITLES = {"ms": "milliseconds", "s": "seconds", "us": "microseconds"}
_WAYS_OUT = {
    "content": "If it does hold heartbeats, say what they are. Otherwise export the "
    "beat-to-beat (RR) intervals or the ECG.",
    "unit": "Say what the numbers count: milliseconds, or samples at which rate.",
    "rate_hz": "Give the sampling rate.",
    "time_column": "If each row is a beat, read it with no time column.",
}


def sentence(candidate: Candidate, objection: Objection) -> str:
    alone = len(candidate.table.columns) == 1 and not candidate.column.header
    return f"{'The column of numbers' if alone else candidate.column.title} {objection.why}."


def doubt(
    candidate: Candidate, objection: Objection, others: Sequence[Candidate]
) -> AmbiguousFileError:
    way_out = _WAYS_OUT[objection.asks]
    if candidate.kind == "wave":
        way_out = (
            "If it is an ECG or a pulse wave, give its sampling rate. Otherwise export the "
            "beat-to-beat (RR) intervals or the ECG."
        )
    rivals = _beat_rivals(candidate, objection.asks)
    for other in others:
        if other.column is candidate.column and objection.asks == "unit":
            rivals += _beat_rivals(other, objection.asks)
        elif other.column is candidate.clock:
            rivals += _beat_rivals(other, "content")
    return AmbiguousFileError(f"{sentence(candidate, objection)} {way_out}", objection.asks, rivals)


def between_columns(candidates: Sequence[Candidate]) -> AmbiguousFileError:
    names = ", ".join(candidate.column.name for candidate in candidates[:12])
    rivals = [
        beats_rival(r.column.title, {"column": _address(r)}, r.lengths * r.unit_s)
        for r in candidates[:_MOST_COLUMNS]
    ]
    return AmbiguousFileError(
        f"Several columns could be the beat intervals: {names}. Choose one.", "column", rivals
    )


def sampling_rate(wave: Candidate, message: str, others: Sequence[Candidate]) -> AmbiguousFileError:
    rivals = []
    if period := wave.column.rows_per_beat:
        start = len(wave.column.sample) // 2
        for rate_hz in _likely_rates(period):
            shown = wave.column.sample[start : start + round(_SHOWN_WAVE_S * rate_hz)]
            rows = _outline(shown)
            rivals.append(
                Rival(
                    f"A wave sampled at {rate_hz} Hz",
                    {"rate_hz": rate_hz},
                    60 * rate_hz / period,
                    tuple((rows / rate_hz).tolist()),
                    tuple(shown[rows].tolist()),
                    is_wave=True,
                )
            )
    for other in others:
        if other.column is wave.column and other.kind == "intervals":
            rivals += _beat_rivals(other, "content")
    return AmbiguousFileError(message, "rate_hz", rivals)


def beats_rival(title: str, answers: Mapping[str, str | float], lengths_s: FloatArray) -> Rival:
    shown_s = lengths_s[:SHOWN_BEATS]
    return Rival(
        title,
        answers,
        60 / float(np.median(lengths_s)),
        tuple(np.cumsum(shown_s).tolist()),
        tuple((1000 * shown_s).tolist()),
    )


def _beat_rivals(candidate: Candidate, asks: str) -> list[Rival]:
    if candidate.kind == "wave" or not len(candidate.lengths):
        return []
    answers: dict[str, str | float] = {"content": candidate.kind}
    if len(candidate.table.data) > 1:
        answers["column"] = _address(candidate)
    if candidate.kind == "heart-rate":
        return [beats_rival("A heart rate for each beat", answers, candidate.lengths)]
    what = "Intervals" if candidate.kind == "intervals" else "Beat times"
    rivals = []
    unit = next((name for name in _UNIT_TITLES if UNITS_S[name] == candidate.unit_s), None)
    if unit and 0.06 <= candidate.typical_s <= 2.5 and asks != "rate_hz":
        own = answers | {"unit": unit} | ({"time_column": "none"} if candidate.clock else {})
        title = f"{what} in {_UNIT_TITLES[unit]}" + (
            ", the clock left aside" if candidate.clock else ""
        )
        rivals.append(beats_rival(title, own, candidate.lengths * candidate.unit_s))
    if asks in ("unit", "rate_hz") and candidate.column.is_whole:
        rates_hz = _likely_rates(candidate.typical)
        if ratio := candidate.clock_ratio:
            measured_hz = 1 / (candidate.unit_s * ratio)
            rates_hz = [rate for rate in COMMON_RATES_HZ if abs(rate / measured_hz - 1) < 0.04]
        rivals += [
            beats_rival(
                f"{what} in samples at {rate_hz} Hz",
                answers | {"unit": "samples", "rate_hz": rate_hz},
                candidate.lengths / rate_hz,
            )
            for rate_hz in rates_hz
            if rate_hz != 1000 or not rivals
        ]
    return rivals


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
    """The column's name, or its place where names repeat or could be taken for places."""
    names = candidate.table.names
    name = candidate.column.name
    unique = [other.casefold() for other in names].count(name.casefold()) == 1
    return name if unique else str(candidate.table.columns.index(candidate.column) + 1)
