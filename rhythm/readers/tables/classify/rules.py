"""The evidence against a candidate. It meets its rules in turn, and the first that objects counts.

Rules that refuse come first, then those that ask, and last those that only doubt.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.readers.headers import measures_voltage, words
from rhythm.readers.tables.arrange.clock import is_even, known_unit_s
from rhythm.readers.tables.classify.candidates import Candidate, Kind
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
_SLOWEST_SAMPLE_S, _LONGEST_PACE_IN_SECONDS = 0.11, 1.5
_FEWEST_SAMPLES, _FEWEST_UNTIMED_SAMPLES = 100, 1000


@dataclass(frozen=True)
class Objection:
    """`why` completes "The column ...". It refuses the candidate, unless it `only_doubts`, or
    `asks` for the reading option that would settle it."""

    why: str
    asks: str = ""
    only_doubts: bool = False


def named_as_something_else(candidate: Candidate) -> Objection | None:
    column, hint = candidate.column, candidate.column.hint
    if candidate.options.column or candidate.is_named:
        return None
    # Some apps call the intervals themselves "HRV".
    lone_hrv = "hrv" in words(column.header).split() and len(candidate.table.data) == 1
    beats = lone_hrv and candidate.kind == "intervals" and candidate.typical_s > _FASTEST_HUMAN_S
    if hint in _OTHER_THINGS and not beats:
        return Objection(_OTHER_THINGS[hint])
    if candidate.kind == "wave":
        return None
    if hint == "heart-rate" and column.median < _MOST_BPM:
        return Objection("holds heart rate")
    return Objection("is a voltage") if hint == "ecg" or measures_voltage(column.header) else None


def column_is_nearly_empty(candidate: Candidate) -> Objection | None:
    fuller = any(len(column.sample) > FEWEST_INTERVALS for column in candidate.table.data)
    if fuller and len(candidate.column.sample) < FEWEST_INTERVALS and not candidate.is_named:
        return Objection("holds too few numbers")
    return None


def no_heart_has_that_pace(candidate: Candidate) -> Objection | None:
    if candidate.kind == "heart-rate":
        fits = _within(candidate.column.median, _NAMED_BPM if candidate.is_named else _LIKELY_BPM)
    else:
        counts = candidate.may_count_samples and _within(candidate.typical, _COUNTS_A_BEAT)
        fits = could_be_a_beat(candidate.typical_s) or counts or candidate.needs_rate
    if fits:
        return None
    if candidate.kind == "beat-times":
        return Objection(f"has times {candidate.typical_s:.3g} s apart, which is no heartbeat")
    return Objection(f"is typically {candidate.column.median:g}, which is no heartbeat")


def values_are_no_lengths(candidate: Candidate) -> Objection | None:
    """One repeated value at or below zero may mark lost beats."""
    values = candidate.column.sample
    if np.mean(values < 0) > _MOST_NEGATIVE and np.ptp(values[values < 0]) > 0:
        return Objection("goes below zero")
    if candidate.is_named:
        return None
    if np.ptp(values) == 0 and len(candidate.table.data) > 1:
        return Objection("never changes")
    if np.mean(values <= 0) > _MOST_EMPTY and candidate.clock is None:
        return Objection("is mostly zero or less")
    if candidate.column.is_whole and candidate.typical < _COUNTS_A_BEAT[0]:
        return Objection("holds small whole numbers, too coarse for heartbeats")
    return None


def rows_come_at_fixed_times(candidate: Candidate) -> Objection | None:
    stamps = candidate.stamps[np.isfinite(candidate.stamps)]
    if len(stamps) <= FEWEST_INTERVALS or candidate.is_exact or not is_even(stamps):
        return None
    step_s = np.median(np.diff(stamps)) * candidate.clock_unit_s
    if step_s == 1:
        if _keeps_up(candidate, candidate.unit_s):
            return None
        if candidate.is_named and candidate.clock and candidate.clock.counts_rows:
            return Objection("has a row each second, or its time column only counts", "time_column")
        if (rate_hz := candidate.rate_by_clock_hz) and _keeps_up(candidate, 1 / rate_hz):
            return Objection("has a row each second, and no unit", "unit")
    return Objection(f"has a row every {step_s:.3g} s, not a row for each beat")


def _keeps_up(candidate: Candidate, unit_s: float) -> bool:
    """Rounded to seconds, the stamps of a pulse near 60 are even too, but never fall behind."""
    known = np.isfinite(candidate.stamps)
    steps_s = np.diff(candidate.stamps[known]) * candidate.clock_unit_s
    late_s = steps_s - candidate.lengths[known][1:] * unit_s
    unbroken_s = max(np.split(late_s, np.flatnonzero(np.abs(late_s) > _GAP_S)), key=len)[1:]
    return bool(len(unbroken_s) and np.ptp(np.cumsum(unbroken_s)) < _WHOLE_SECONDS_SLIP_S)


def times_are_fixed(candidate: Candidate) -> Objection | None:
    if len(candidate.column.sample) <= FEWEST_INTERVALS:
        return None
    if not np.any(np.round(candidate.lengths * candidate.unit_s, 3) % 1):
        return Objection("has whole seconds, too coarse for heartbeats")
    if is_even(candidate.column.sample):
        return Objection(f"has a row every {candidate.typical_s:.3g} s, not a row for each beat")
    return None


def stands_beside_a_wave(candidate: Candidate) -> Objection | None:
    if candidate.is_named or candidate.is_exact or candidate.options.column:
        return None
    others = [column for column in candidate.table.data if column is not candidate.column]
    if any(c.hint in ("ecg", "breathing") or c.rows_per_beat for c in others[:_MOST_NEIGHBOURS]):
        return Objection("stands beside a sampled wave, and so has no row for each beat")
    return None


def times_another_column(candidate: Candidate) -> Objection | None:
    """Named intervals say their unit by their size, which numbers of samples do not."""
    others = [c for c in candidate.table.data if len(c.sample) >= FEWEST_INTERVALS]
    better = ("intervals",) if candidate.is_named else ("intervals", "heart-rate")
    if any(column.hint in better for column in others):
        return Objection("times the rows of another column")
    for column in () if candidate.is_named else others[:_MOST_NEIGHBOURS]:
        beside = replace(candidate, kind="intervals", column=column, clock=candidate.column)
        if _within(beside.clock_ratio or 0, _ADDS_UP) or (
            beside.rate_by_clock_hz and not moves_unlike_a_heart(beside)
        ):
            return Objection("may only time the rows of another column", "content")
    return None


def clock_contradicts_the_intervals(candidate: Candidate) -> Objection | None:
    ratio, fit, named = candidate.clock_ratio, candidate.agreement, candidate.is_named
    if ratio is None or fit is None or candidate.needs_rate:
        return None
    if ratio * candidate.typical_s > _SUMMARY_STEP_S:
        return Objection(_OTHER_THINGS["summary"])
    ahead = _MOST_AHEAD_EXACT if fit.exact else _MOST_AHEAD_NAMED if named else _MOST_AHEAD
    slack = float(np.clip(fit.error, *_CLOCK_SLACK))
    in_minutes_or_more = candidate.clock_unit_s > 1 and not (fit.exact or named)
    if 1 - slack <= ratio <= ahead + slack and not in_minutes_or_more:
        return None
    why = f"adds up to {60 / ratio:.3g} s for each minute on the clock"
    if _within(ratio, _WRONG_UNIT_NAMED if named else _WRONG_UNIT):
        return Objection(why, "unit")
    spot = ", so its rows are spot checks, such as a heart rate now and then, not single beats"
    return Objection(why + spot * (ratio > 1))


def rate_does_not_follow_the_clock(candidate: Candidate) -> Objection | None:
    """A rate for each beat rises and falls with the steps between rows; a sampled one does not."""
    if candidate.clock is None:
        if candidate.is_named or candidate.column.hint == "pulse":
            return Objection("holds heart rate with no beat times, not single beats")
        return Objection("could be a heart rate", "unit")
    known = np.isfinite(candidate.stamps)
    steps_s = np.diff(candidate.stamps[known]) * candidate.clock_unit_s
    usual_s = float(np.median(steps_s)) if len(steps_s) else 0.0
    for own_s in (candidate.lengths[known][1:], candidate.lengths[known][:-1]):
        near = np.abs(steps_s / own_s - 1) < _NEAR_ITS_STEP
        misfit, constant_misfit = (np.abs(steps_s - s)[near].sum() for s in (own_s, usual_s))
        if near.sum() > len(near) / 2 and misfit < _FOLLOWS * constant_misfit:
            return None
    return Objection(f"holds heart rate about every {usual_s:.2g} s, not single beats")


def holds_the_shapes_of_beats(candidate: Candidate) -> Objection | None:
    if not (candidate.is_named or candidate.is_exact) and candidate.column.rows_per_beat:
        return Objection("repeats one shape, as the samples of a wave do", "content")
    return None


def unit_is_unknown(candidate: Candidate) -> Objection | None:
    if candidate.needs_rate:
        return Objection("counts samples", "rate_hz")
    if candidate.unit_basis != "size" or candidate.clock_measures_time:
        return None
    if len(candidate.lengths) < FEWEST_INTERVALS:
        return None
    why = f"has no unit, and its typical interval is {candidate.typical:g}"
    typical_s = candidate.typical_s
    if not could_be_a_beat(typical_s) or (typical_s < _RAT_S < 1 < candidate.typical):
        return Objection(why, "unit")
    if not candidate.may_count_samples:
        return None
    why += ", which may count samples and not milliseconds"
    if candidate.kind == "beat-times":
        peaks = candidate.is_named and "time" not in words(candidate.column.header)
        if typical_s < (_RESTING_S[0] if peaks else _FASTEST_HUMAN_S):
            return Objection(why, "unit")
        return (
            Objection(why, only_doubts=True)
            if peaks or not _within(typical_s, _RESTING_S)
            else None
        )
    if _is_bluetooth_beside_its_pulse(candidate):
        return Objection("is 2.4% longer than its heart rate says, as 1/1024 s are", "unit")
    if typical_s >= _FASTEST_HUMAN_S:
        return None
    if candidate.starts_with_a_part and candidate.lengths.argmin() == 0:
        return Objection(why, "unit")
    moves = candidate.movement
    steady = moves and moves.step < _FAST_HEART_STEP
    return None if steady else Objection(why, only_doubts=True)


def _is_bluetooth_beside_its_pulse(candidate: Candidate) -> bool:
    for column in candidate.table.data:
        minutes = column.values * candidate.column.values / 60_000
        if column.hint == "heart-rate" and np.any(minutes > 0):
            return _within(float(np.median(minutes[minutes > 0])), _BLUETOOTH_BY_PULSE)
    return False


def ticks_like_a_logger(candidate: Candidate) -> Objection | None:
    """A logger that writes about once a second is late now and then, but keeps its pace."""
    if candidate.is_named or len(candidate.lengths) <= FEWEST_INTERVALS:
        return None
    steps_s = (
        candidate.unit_s * candidate.lengths[candidate.lengths < _LOST_TICK * candidate.typical]
    )
    tick_s = max(round(steps_s.mean() / _TICK_S), 1) * _TICK_S
    late_s = np.cumsum(steps_s - steps_s.mean())
    late_s -= late_s.mean()
    # The lateness of one tick says nothing of the next one's; that of heartbeats does.
    memory = max(abs(late_s[lag:] @ late_s[:-lag]) for lag in (1, 2))
    if abs(steps_s.mean() / tick_s - 1) < _PUNCTUAL and memory < _FORGETFUL * (late_s @ late_s):
        why = f"ticks about every {tick_s:g} s, as a logger does"
        return Objection(why) if candidate.table.data else Objection(why, only_doubts=True)
    return None


def moves_unlike_a_heart(candidate: Candidate) -> Objection | None:
    if candidate.is_exact or (moves := candidate.movement) is None:
        return None
    grid_ms = candidate.resolution_ms
    on_an_ecg_grid = candidate.unit_basis != "rate" and grid_ms not in _DECIMAL_STEPS_MS
    on_an_ecg_grid &= bool(np.ptp(np.sign(np.diff(moves.values))) == 2)  # a ramp has a grid too
    lone_times = candidate.column.hint == "time" and len(candidate.table.columns) == 1
    if candidate.is_named or on_an_ecg_grid or lone_times:
        why = how_it_is_resampled(moves)
    else:
        whole_ms = grid_ms > 0 or not np.any(
            np.round(candidate.lengths * candidate.unit_s * 1000, 4) % 1
        )
        whole_ms |= candidate.unit_basis in ("rate", "clock")
        why = how_it_is_unlike_a_heart(moves, 1000 * candidate.typical_s, whole_ms=whole_ms)
    return Objection(why, only_doubts=True) if why else None


def rows_are_too_slow_for_a_wave(candidate: Candidate) -> Objection | None:
    clock = candidate.clock
    if clock is None or candidate.column.hint == "breathing" or candidate.options.rate_hz:
        return None
    in_seconds = (clock.calendar or not clock.is_whole) and clock.pace < _LONGEST_PACE_IN_SECONDS
    step_s = clock.pace * (known_unit_s(clock, candidate.options) or float(bool(in_seconds)))
    if step_s > _SLOWEST_SAMPLE_S:
        return Objection(f"has a row every {step_s:.3g} s, too seldom to show heartbeats")
    return None


def no_beat_repeats(candidate: Candidate) -> Objection | None:
    """With a rate, the search for beats has the last word."""
    column = candidate.column
    if len(column.sample) < _FEWEST_SAMPLES or np.ptp(column.sample) == 0:
        return Objection("is too short or too flat to be a wave")
    if column.rows_per_beat or candidate.options.rate_hz or column.hint == "breathing":
        return None
    if column.hint == "intervals" or (column.hint == "heart-rate" and column.median < _MOST_BPM):
        return Objection("shows no beat that repeats")
    timed = candidate.clock is not None or candidate.file_rate_hz is not None
    if timed or (candidate.is_named and len(column.sample) > _FEWEST_UNTIMED_SAMPLES):
        return None
    return Objection("shows no beat that repeats", "rate_hz")


_OF_BEATS = (named_as_something_else, column_is_nearly_empty, no_heart_has_that_pace)
RULES: dict[Kind, tuple[Callable[[Candidate], Objection | None], ...]] = {
    "intervals": (
        *_OF_BEATS,
        values_are_no_lengths,
        rows_come_at_fixed_times,
        stands_beside_a_wave,
        clock_contradicts_the_intervals,
        holds_the_shapes_of_beats,
        unit_is_unknown,
        moves_unlike_a_heart,
    ),
    "beat-times": (
        *_OF_BEATS,
        times_are_fixed,
        stands_beside_a_wave,
        times_another_column,
        ticks_like_a_logger,
        unit_is_unknown,
        moves_unlike_a_heart,
    ),
    "heart-rate": (*_OF_BEATS, rate_does_not_follow_the_clock),
    "wave": (named_as_something_else, rows_are_too_slow_for_a_wave, no_beat_repeats),
}


def objection_to(candidate: Candidate) -> Objection | None:
    return next(filter(None, (rule(candidate) for rule in RULES[candidate.kind])), None)


def _within(value: float, limits: tuple[float, float]) -> bool:
    return bool(limits[0] <= value <= limits[1])
