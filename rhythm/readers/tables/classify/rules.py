"""The evidence against a candidate. It meets its rules in turn, and the first that objects counts.

Rules that refuse come first, then those that ask, and last those that only doubt.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.readers.headers import measures_voltage, words
from rhythm.readers.tables.arrange.clock import is_even, known_unit_s
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.classify.movement import how_it_is_resampled, how_it_is_unlike_a_heart
from rhythm.readers.units import could_be_a_beat

_OTHER_THINGS = {
    "sensor": "is another kind of measurement",
    "summary": "holds summaries, not single beats",
    "resampled": "holds intervals resampled at fixed times, which are not beats",
    "breathing": "marks breaths, not heartbeats",
    **dict.fromkeys(("flag", "valid", "ignored", "person", "stage"), "is not about the beats"),
}
_MOST_NEIGHBOURS = 12
_MOST_BPM, _NAMED_BPM, _LIKELY_BPM = 250, (25, 400), (35, 220)
_COUNTS_A_BEAT = (15, 10_000)
_MOST_NEGATIVE, _MOST_EMPTY = 0.05, 0.5  # shares of the rows
# Typical intervals, if whole numbers are taken for milliseconds.
_RAT_S = 0.15  # below it they are more often a heart rate, or samples at about 100 Hz
_FASTEST_HUMAN_S = 0.345  # 345 samples are a resting beat at 360 Hz
_RESTING_S = (0.6, 1.3)
_FAST_HEART_STEP = 0.015  # a fast heart is a steady one; counts of samples vary as people do
# Seconds on the clock for each second of intervals. It runs ahead where beats are lost.
_MOST_AHEAD_EXACT, _MOST_AHEAD_NAMED, _MOST_AHEAD = 1.012, 1.5, 1.15
_CLOCK_SLACK = (0.012, 0.1)  # the least and the most of the ratio's error that is allowed for
_WRONG_UNIT, _WRONG_UNIT_NAMED = (0.3, 20), (0.1, 20)  # ratios that a unit could explain
_ADDS_UP, _BLUETOOTH_BY_PULSE = (0.98, 1.02), (1.017, 1.031)
_GAP_S, _WHOLE_SECONDS_SLIP_S, _SUMMARY_STEP_S = 2.5, 1.05, 600
_NEAR_ITS_STEP, _FOLLOWS = 0.1, 0.6  # it misses the steps by less than a constant would
_LOST_TICK, _TICK_S, _PUNCTUAL, _FORGETFUL = 1.5, 0.05, 0.004, 0.3
_DECIMAL_STEPS_MS = (0, 1, 1000 / 1024, 5, 10, 20, 40)  # which any sensor's rounding makes
_SLOWEST_SAMPLE_S, _LONGEST_PACE_S = 0.11, 1.5  # a clock with a longer pace counts no seconds
_FEWEST_SAMPLES, _FEWEST_UNTIMED_SAMPLES = 100, 1000


class Objection(NamedTuple):
    """A reason not to read a table as one candidate would.

    `why` completes "The column ...". It refuses the candidate, unless it `only_doubts`, or `asks`
    for the reading option that would settle it.
    """

    why: str
    asks: str = ""
    only_doubts: bool = False


def objection_to(candidate: Candidate) -> Objection | None:
    """The first objection from the rules for this kind of candidate; None if it passes them all."""
    rules = {
        "intervals": (_header, _pace, _values, _even_rows, _wave_nearby, _sum, _unit, _movement),
        "beat-times": (_header, _pace, _even_times, _wave_nearby, _timing, _unit, _movement),
        "heart-rate": (_header, _pace, _sampled_rate),
        "wave": (_header, _wave),
    }
    return next((found for rule in rules[candidate.kind] for found in rule(candidate)), None)


def _header(candidate: Candidate) -> Iterator[Objection]:
    column, hint = candidate.column, candidate.column.hint
    if candidate.options.column or candidate.is_named:
        return
    # Some apps call the intervals themselves "HRV".
    lone_hrv = "hrv" in words(column.header).split() and len(candidate.table.data) == 1
    beats = lone_hrv and candidate.kind == "intervals" and candidate.typical_s > _FASTEST_HUMAN_S
    if hint in _OTHER_THINGS and not beats:
        yield Objection(_OTHER_THINGS[hint])
    if candidate.kind == "wave":
        return
    if hint == "heart-rate" and column.median < _MOST_BPM:
        yield Objection("holds heart rate")
    if hint == "ecg" or measures_voltage(column.header):
        yield Objection("is a voltage")


def _pace(candidate: Candidate) -> Iterator[Objection]:
    column = candidate.column
    fuller = any(len(other.sample) > FEWEST_INTERVALS for other in candidate.table.data)
    if fuller and len(column.sample) < FEWEST_INTERVALS and not candidate.is_named:
        yield Objection("holds too few numbers")
    if candidate.kind == "heart-rate":
        fits = _within(column.median, _NAMED_BPM if candidate.is_named else _LIKELY_BPM)
    else:
        counts = candidate.may_count_samples and _within(candidate.typical, _COUNTS_A_BEAT)
        fits = could_be_a_beat(candidate.typical_s) or counts or candidate.needs_rate
    if not fits and candidate.kind == "beat-times":
        yield Objection(f"has times {candidate.typical_s:.3g} s apart, which is no heartbeat")
    elif not fits:
        yield Objection(f"is typically {column.median:g}, which is no heartbeat")


def _values(candidate: Candidate) -> Iterator[Objection]:
    """One repeated value at or below zero may mark lost beats."""
    values = candidate.column.sample
    if np.mean(values < 0) > _MOST_NEGATIVE and np.ptp(values[values < 0]) > 0:
        yield Objection("goes below zero")
    if candidate.is_named:
        return
    if np.ptp(values) == 0 and len(candidate.table.data) > 1:
        yield Objection("never changes")
    if np.mean(values <= 0) > _MOST_EMPTY and candidate.clock is None:
        yield Objection("is mostly zero or less")
    if candidate.column.is_whole and candidate.typical < _COUNTS_A_BEAT[0]:
        yield Objection("holds small whole numbers, too coarse for heartbeats")


def _even_rows(candidate: Candidate) -> Iterator[Objection]:
    stamps = candidate.stamps
    if len(stamps) <= FEWEST_INTERVALS or candidate.is_exact or not is_even(stamps):
        return
    step_s = np.median(np.diff(stamps)) * candidate.clock_unit_s
    if step_s == 1:
        if _keeps_up(candidate, candidate.unit_s):
            return
        if candidate.is_named and candidate.clock and candidate.clock.counts_rows:
            yield Objection("has a row each second, or its time column only counts", "time_column")
        if (rate_hz := candidate.rate_by_clock_hz) and _keeps_up(candidate, 1 / rate_hz):
            yield Objection("has a row each second, and no unit", "unit")
    yield Objection(f"has a row every {step_s:.3g} s, not a row for each beat")


def _keeps_up(candidate: Candidate, unit_s: float) -> bool:
    """Rounded to seconds, the stamps of a pulse near 60 are even too, but never fall behind."""
    late_s = np.diff(candidate.stamps) * candidate.clock_unit_s - candidate.stamped[1:] * unit_s
    unbroken_s = max(np.split(late_s, np.flatnonzero(np.abs(late_s) > _GAP_S)), key=len)[1:]
    return bool(len(unbroken_s) and np.ptp(np.cumsum(unbroken_s)) < _WHOLE_SECONDS_SLIP_S)


def _even_times(candidate: Candidate) -> Iterator[Objection]:
    if len(candidate.column.sample) <= FEWEST_INTERVALS:
        return
    if not np.any(np.round(candidate.lengths * candidate.unit_s, 3) % 1):
        yield Objection("has whole seconds, too coarse for heartbeats")
    if is_even(candidate.column.sample):
        yield Objection(f"has a row every {candidate.typical_s:.3g} s, not a row for each beat")


def _wave_nearby(candidate: Candidate) -> Iterator[Objection]:
    if candidate.is_named or candidate.is_exact or candidate.options.column:
        return
    others = [column for column in candidate.table.data if column is not candidate.column]
    if any(c.hint in ("ecg", "breathing") or c.rows_per_beat for c in others[:_MOST_NEIGHBOURS]):
        yield Objection("stands beside a sampled wave, and so has no row for each beat")


def _timing(candidate: Candidate) -> Iterator[Objection]:
    """Times may be those of another column's rows, or of a logger, and not of beats."""
    table, clock = candidate.table, candidate.column
    others = [c for c in table.data if len(c.sample) >= FEWEST_INTERVALS]
    # Named intervals say their unit by their size, which numbers of samples do not.
    better = ("intervals",) if candidate.is_named else ("intervals", "heart-rate")
    if any(column.hint in better for column in others):
        yield Objection("times the rows of another column")
    if candidate.is_named:
        return
    for column in others[:_MOST_NEIGHBOURS]:
        beside = Candidate("intervals", column, clock, table, candidate.options, candidate.rate_hz)
        counts = beside.rate_by_clock_hz and not any(_movement(beside))
        if counts or _within(beside.clock_ratio, _ADDS_UP):
            yield Objection("may only time the rows of another column", "content")
    if len(candidate.lengths) > FEWEST_INTERVALS and (tick_s := _loggers_tick_s(candidate)):
        why = f"ticks about every {tick_s:g} s, as a logger does"
        yield Objection(why, only_doubts=not table.data)


def _loggers_tick_s(candidate: Candidate) -> float | None:
    """A logger that writes about once a second is late now and then, but keeps its pace."""
    steps_s = candidate.lengths * candidate.unit_s
    steps_s = steps_s[steps_s < _LOST_TICK * candidate.typical_s]
    tick_s = max(round(float(steps_s.mean()) / _TICK_S), 1) * _TICK_S
    late_s = np.cumsum(steps_s - steps_s.mean())
    late_s -= late_s.mean()
    # The lateness of one tick says nothing of the next one's; that of heartbeats does.
    memory = max(abs(late_s[lag:] @ late_s[:-lag]) for lag in (1, 2))
    punctual = abs(steps_s.mean() / tick_s - 1) < _PUNCTUAL
    return tick_s if punctual and memory < _FORGETFUL * (late_s @ late_s) else None


def _sum(candidate: Candidate) -> Iterator[Objection]:
    """The intervals must add up to the clock's time."""
    ratio, exact, named = candidate.clock_ratio, candidate.is_exact, candidate.is_named
    if not ratio or candidate.needs_rate:
        return
    if ratio * candidate.typical_s > _SUMMARY_STEP_S:
        yield Objection(_OTHER_THINGS["summary"])
    ahead = _MOST_AHEAD_NAMED if named else _MOST_AHEAD
    slack = float(np.clip(candidate.clock_error, *_CLOCK_SLACK))
    fits = 1 - slack <= ratio <= (_MOST_AHEAD_EXACT if exact else ahead) + slack
    if fits and (exact or named or candidate.clock_unit_s <= 1):
        return
    why = f"adds up to {60 / ratio:.3g} s for each minute on the clock"
    if _within(ratio, _WRONG_UNIT_NAMED if named else _WRONG_UNIT):
        yield Objection(why, "unit")
    spot = ", so its rows are spot checks, such as a heart rate now and then, not single beats"
    yield Objection(why + spot * (ratio > 1))


def _sampled_rate(candidate: Candidate) -> Iterator[Objection]:
    """A rate for each beat rises and falls with the steps between rows; a sampled one does not."""
    if candidate.clock is None:
        if candidate.is_named or candidate.column.hint == "pulse":
            yield Objection("holds heart rate with no beat times, not single beats")
        yield Objection("could be a heart rate", "unit")
    steps_s = np.diff(candidate.stamps) * candidate.clock_unit_s
    usual_s = float(np.median(steps_s)) if len(steps_s) else 0.0
    for own_s in (candidate.stamped[1:], candidate.stamped[:-1]):
        near = np.abs(steps_s / own_s - 1) < _NEAR_ITS_STEP
        misfit, constant_misfit = (np.abs(steps_s - s)[near].sum() for s in (own_s, usual_s))
        if near.sum() > len(near) / 2 and misfit < _FOLLOWS * constant_misfit:
            return
    yield Objection(f"holds heart rate about every {usual_s:.2g} s, not single beats")


def _unit(candidate: Candidate) -> Iterator[Objection]:
    """The numbers may be samples of a wave, or counts of samples, and not milliseconds."""
    typical, typical_s, column = candidate.typical, candidate.typical_s, candidate.column
    vouched_for = candidate.is_named or candidate.is_exact
    if candidate.kind == "intervals" and not vouched_for and column.rows_per_beat:
        yield Objection("repeats one shape, as the samples of a wave do", "content")
    if candidate.needs_rate:
        yield Objection("counts samples", "rate_hz")
    guessed = candidate.unit_basis == "size" and not candidate.clock_measures_time
    if not guessed or len(candidate.lengths) < FEWEST_INTERVALS:
        return
    why = f"has no unit, and its typical interval is {typical:g}"
    if not could_be_a_beat(typical_s) or (typical_s < _RAT_S < 1 < typical):
        yield Objection(why, "unit")
    if not candidate.may_count_samples:
        return
    why += ", which may count samples and not milliseconds"
    if candidate.kind == "beat-times":
        peaks = candidate.is_named and "time" not in words(column.header)
        if typical_s < (_RESTING_S[0] if peaks else _FASTEST_HUMAN_S):
            yield Objection(why, "unit")
        if peaks or not _within(typical_s, _RESTING_S):
            yield Objection(why, only_doubts=True)
    elif _is_bluetooth_beside_its_pulse(candidate):
        yield Objection("is 2.4% longer than its heart rate says, as 1/1024 s are", "unit")
    elif typical_s < _FASTEST_HUMAN_S:
        if candidate.starts_with_a_part and candidate.lengths.argmin() == 0:
            yield Objection(why, "unit")
        if not candidate.movement or candidate.movement.step >= _FAST_HEART_STEP:
            yield Objection(why, only_doubts=True)


def _is_bluetooth_beside_its_pulse(candidate: Candidate) -> bool:
    for column in candidate.table.data:
        minutes = column.values * candidate.column.values / 60_000
        if column.hint == "heart-rate" and np.any(minutes > 0):
            return _within(float(np.median(minutes[minutes > 0])), _BLUETOOTH_BY_PULSE)
    return False


def _movement(candidate: Candidate) -> Iterator[Objection]:
    if candidate.is_exact or (moves := candidate.movement) is None:
        return
    grid_ms = candidate.resolution_ms
    on_an_ecg_grid = candidate.unit_basis != "rate" and grid_ms not in _DECIMAL_STEPS_MS
    on_an_ecg_grid &= bool(np.ptp(np.sign(np.diff(moves.values))) == 2)  # a ramp has a grid too
    lone_times = candidate.column.hint == "time" and len(candidate.table.columns) == 1
    if candidate.is_named or on_an_ecg_grid or lone_times:
        why = how_it_is_resampled(moves)
    else:
        finer = np.any(np.round(candidate.lengths * candidate.unit_s * 1000, 4) % 1)
        whole_ms = not finer or grid_ms > 0 or candidate.unit_basis in ("rate", "clock")
        why = how_it_is_unlike_a_heart(moves, 1000 * candidate.typical_s, whole_ms=whole_ms)
    if why:
        yield Objection(why, only_doubts=True)


def _wave(candidate: Candidate) -> Iterator[Objection]:
    """With a rate, the search for beats has the last word."""
    column, clock = candidate.column, candidate.clock
    stated = column.hint == "breathing" or candidate.options.rate_hz
    if clock and not stated:
        in_seconds = (clock.calendar or not clock.is_whole) and clock.pace < _LONGEST_PACE_S
        step_s = clock.pace * (known_unit_s(clock, candidate.options) or bool(in_seconds))
        if step_s > _SLOWEST_SAMPLE_S:
            yield Objection(f"has a row every {step_s:.3g} s, too seldom to show heartbeats")
    if len(column.sample) < _FEWEST_SAMPLES or np.ptp(column.sample) == 0:
        yield Objection("is too short or too flat to be a wave")
    if stated or column.rows_per_beat:
        return
    if column.hint == "intervals" or (column.hint == "heart-rate" and column.median < _MOST_BPM):
        yield Objection("shows no beat that repeats")
    long_and_named = candidate.is_named and len(column.sample) > _FEWEST_UNTIMED_SAMPLES
    if not (clock or candidate.rate_hz or long_and_named):
        yield Objection("shows no beat that repeats", "rate_hz")


def _within(value: float, limits: tuple[float, float]) -> bool:
    return bool(limits[0] <= value <= limits[1])
