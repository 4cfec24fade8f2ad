"""What a table holds: the one place where that is decided.

Each reading that the table could have meets the rules below in turn, and falls at the first that
objects. The best supported of those that stand is accepted. Equals that stand, and readings that
were only doubted, become a question. If all are ruled out, the file is refused.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.readers.headers import measures_voltage, words
from rhythm.readers.tables.arrange.clock import is_even, known_unit_s
from rhythm.readers.tables.classify.candidates import Candidate, Kind

# Typical intervals in seconds.
_ANY_HEART = (0.06, 2.5)  # from a mouse's to the slowest human one
_UNSURPRISING = (0.19, 1.95)
_RESTING_BEAT_S = 0.6
_EVERYDAY = (0.45, 1.3)
_FASTEST_SAMPLE_COUNT = 0.345  # 345 counts are a resting beat at 360 Hz
_SLOWEST_BREATH_BEATS = 24
_MOST_NEIGHBOURS = 12
_FEWEST_COUNTS = 15
_OTHER_THINGS = {
    "sensor": "is another kind of measurement",
    "summary": "holds summaries, not single beats",
    "resampled": "holds intervals resampled at fixed times, which are not beats",
    **dict.fromkeys(("flag", "valid", "ignored", "person", "stage"), "is not about the beats"),
}


@dataclass(frozen=True)
class Objection:
    """`why` completes "The column ...". A doubt `asks` for the reading option that settles it."""

    why: str
    asks: str = ""


Rule = Callable[[Candidate], Objection | None]


def named_as_something_else(candidate: Candidate) -> Objection | None:
    column, hint = candidate.column, candidate.column.hint
    if candidate.options.column or candidate.is_named:
        return None
    if hint in _OTHER_THINGS and "hrv" not in words(column.header).split():
        return Objection(_OTHER_THINGS[hint])
    if hint == "summary" and (len(candidate.table.data) > 1 or candidate.typical_s < 0.3):
        return Objection(_OTHER_THINGS[hint])
    if hint == "breathing":
        return Objection("marks breaths, not heartbeats")
    if hint == "heart-rate" and candidate.kind == "intervals" and column.median < 250:
        return Objection("holds heart rate")
    if candidate.kind != "wave" and measures_voltage(column.header):
        return Objection("is a voltage")
    if candidate.kind != "wave" and hint == "ecg":
        return Objection("is named as an ECG", "content")
    return None


def column_is_nearly_empty(candidate: Candidate) -> Objection | None:
    fuller = any(len(column.sample) > FEWEST_INTERVALS for column in candidate.table.data)
    if fuller and len(candidate.column.sample) < FEWEST_INTERVALS and not candidate.is_named:
        return Objection("holds too few numbers")
    return None


def no_heart_beats_at_that_pace(candidate: Candidate) -> Objection | None:
    if candidate.kind == "heart-rate":
        low, high = (25, 400) if candidate.is_named else (35, 220)
        fits = low <= candidate.column.median <= high
    else:
        counts = candidate.column.is_whole and _FEWEST_COUNTS <= candidate.typical <= 10_000
        fits = _within(candidate.typical_s, _ANY_HEART) or (
            counts and candidate.unit_basis == "size"
        )
    if fits or candidate.needs_rate:
        return None
    if candidate.kind == "beat-times":
        return Objection(f"has times {candidate.typical_s:.3g} s apart, which is no heartbeat")
    return Objection(f"is typically {candidate.column.median:g}, which is no heartbeat")


def rows_come_at_fixed_times(candidate: Candidate) -> Objection | None:
    is_clock = candidate.kind == "beat-times"
    stamps = (
        candidate.column.sample if is_clock else candidate.stamps[np.isfinite(candidate.stamps)]
    )
    if len(stamps) <= FEWEST_INTERVALS or candidate.is_exact:
        return None
    if is_clock and not np.any(np.round(candidate.lengths * candidate.unit_s, 3) % 1):
        return Objection("has whole seconds, too coarse for heartbeats")
    if not is_even(stamps):
        return None
    step_s = np.median(np.diff(stamps)) * (candidate.unit_s if is_clock else candidate.clock_unit_s)
    if candidate.kind == "intervals" and step_s == 1:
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
    unbroken_s = max(np.split(late_s, np.flatnonzero(np.abs(late_s) > 2.5)), key=len)[1:]
    return bool(len(unbroken_s) and np.ptp(np.cumsum(unbroken_s)) < 1.05)


def clock_contradicts_the_intervals(candidate: Candidate) -> Objection | None:
    if (
        (ratio := candidate.clock_ratio) is None
        or candidate.agreement is None
        or candidate.needs_rate
    ):
        return None
    if ratio * candidate.typical_s > 600:
        return Objection(_OTHER_THINGS["summary"])
    unusual_clock = candidate.clock_unit_s > 1 and not (candidate.is_exact or candidate.is_named)
    # Beats can be lost, so the clock may run ahead of them; it can never fall behind.
    fastest = 1.012 if candidate.is_exact else 1.5 if candidate.is_named else 1.15
    slack = max(0.012, min(candidate.agreement.error, 0.1))
    if 1 - slack <= ratio <= fastest + slack and not unusual_clock:
        return None
    why = f"adds up to {60 / ratio:.3g} s for each minute on the clock"
    if ratio < 0.1 or (not candidate.is_named and not 0.3 < ratio < 20):
        return Objection(why)
    return Objection(why, "unit")


def rate_does_not_follow_the_clock(candidate: Candidate) -> Objection | None:
    """A rate for each beat rises and falls with the steps between rows; a sampled one does not."""
    if candidate.clock is None:
        if candidate.is_named or candidate.column.hint == "pulse":
            return Objection("holds heart rate with no beat times, not single beats")
        return None
    known = np.isfinite(candidate.stamps)
    steps_s = np.diff(candidate.stamps[known]) * candidate.clock_unit_s
    usual_s = float(np.median(steps_s)) if len(steps_s) else 0.0
    for own_s in (candidate.lengths[known][1:], candidate.lengths[known][:-1]):
        near = np.abs(steps_s / own_s - 1) < 0.1
        misfit = np.abs(steps_s - own_s)[near].sum()
        if near.sum() > len(near) / 2 and misfit < 0.6 * np.abs(steps_s[near] - usual_s).sum():
            return None
    return Objection(f"holds heart rate about every {usual_s:.2g} s, not single beats")


def values_are_no_lengths(candidate: Candidate) -> Objection | None:
    """Whatever the header says. One repeated value at or below zero may mark lost beats."""
    values = candidate.column.sample
    below_zero = values[values < 0]
    if len(below_zero) > 0.05 * len(values) and np.ptp(below_zero) > 0:
        return Objection("goes below zero")
    if np.mean(values <= 0) > 0.5 and not candidate.is_named and candidate.clock is None:
        return Objection("is mostly zero or less")
    if candidate.column.is_whole and candidate.typical < _FEWEST_COUNTS:
        return Objection("holds small whole numbers, too coarse for heartbeats")
    return None


def values_are_a_wave(candidate: Candidate) -> Objection | None:
    if candidate.is_exact or (moves := candidate.movement) is None:
        return None
    trusted = candidate.is_named or candidate.is_on_device_grid
    if candidate.kind == "intervals" and not trusted and candidate.column.rows_per_beat:
        return Objection("repeats one shape, as the samples of a wave do", "content")
    slow_sine = moves.is_plain and 0 < moves.sine_rows <= _SLOWEST_BREATH_BEATS
    if moves.glide > (0.99 if candidate.is_named else 0.93) and not slow_sine:
        return Objection("glides from row to row, as a sampled signal does", "content")
    if moves.held > (0.9 if candidate.is_named else 0.7):
        return Objection("keeps one value for many rows, as a slow sensor does", "content")
    return None


def values_do_not_move_like_a_heart(candidate: Candidate) -> Objection | None:
    """Without a header, a clock or a device's grid to vouch for them, numbers must look right."""
    vouched = candidate.is_named or candidate.is_exact or candidate.column.hint == "time"
    if candidate.kind == "beat-times" and len(candidate.table.columns) > 1:
        vouched = candidate.is_named
    if vouched or (moves := candidate.movement) is None or candidate.is_on_device_grid:
        return None
    whole_ms = candidate.resolution_ms > 0 or candidate.column.is_whole
    if moves.step < (0.002 if whole_ms else 0.004) or moves.high - moves.low < 0.015:
        why = "varies less than a heart does"
    elif moves.low < 0.33 or moves.high > 3.5 or moves.step > 0.65:
        why = "varies more than a heart does"
    elif moves.is_walk and (moves.step < 0.02 or moves.high > 1.5 * moves.low):
        why = "drifts like a random walk, where a heart returns to its pace"
    elif moves.is_drift and not candidate.column.is_whole and (moves.step < 0.01 or not whole_ms):
        why = "drifts slowly under a little noise, as a sensor does"
    elif moves.is_stairs:
        why = "jumps between steady levels"
    elif moves.swell_rows > _SLOWEST_BREATH_BEATS or (
        moves.is_plain and _SLOWEST_BREATH_BEATS < moves.sine_rows < len(candidate.lengths)
    ):
        why = "follows one slow wave"
    elif moves.glide > 0.6 and not (whole_ms or moves.is_plain):
        why = "glides from row to row, as a resampled series does"
    elif moves.is_plain and not _noise_could_be_a_heart(candidate, whole_ms):
        why = "varies like plain noise, and not around a resting pulse"
    elif not whole_ms and not _within(candidate.typical_s, _EVERYDAY):
        why = "has finer digits than a heart monitor gives, and no everyday pulse"
    else:
        return None
    return Objection(why, "content")


def _noise_could_be_a_heart(candidate: Candidate, whole_ms: bool) -> bool:
    """Shuffled beats and fibrillation are noise too, so only its size can tell."""
    assert candidate.movement is not None
    step, breathes = candidate.movement.step, candidate.movement.sine_rows > 0
    among_others = any(not 0.5 < c.median / candidate.typical < 2 for c in candidate.table.data)
    if not breathes and (step < 0.018 or among_others):
        return False
    if not whole_ms or candidate.unit_s == 1e-6:
        return _within(candidate.typical_s, (0.69, 1.05)) and 0.012 < step < 0.12
    if breathes:
        return step < 0.25
    return _within(candidate.typical_s, (0.4, 1.3)) and step < 0.45


def clock_only_ticks(candidate: Candidate) -> Objection | None:
    """A logger that writes about once a second is late now and then, but keeps its pace."""
    if candidate.is_named or len(candidate.lengths) <= FEWEST_INTERVALS:
        return None
    if any(column.hint in ("heart-rate", "intervals") for column in candidate.table.data):
        return Objection("times the rows of another column")
    for column in candidate.table.data[:_MOST_NEIGHBOURS]:
        beside = replace(candidate, kind="intervals", column=column, clock=candidate.column)
        adds_up = _within(beside.clock_ratio or 0, (0.98, 1.02))
        if adds_up or (beside.rate_by_clock_hz and not values_do_not_move_like_a_heart(beside)):
            return Objection("may only time the rows of another column", "content")
    lengths_s = candidate.lengths[candidate.lengths < 1.5 * candidate.typical] * candidate.unit_s
    tick_s = max(round(lengths_s.mean() * 20) / 20, 0.05)
    late_s = np.cumsum(lengths_s - tick_s)
    late_s -= np.linspace(0, late_s[-1], len(late_s)) + late_s.mean() - late_s[-1] / 2
    round_pace = abs(lengths_s.mean() / tick_s - 1) < 0.004
    # The lateness of one tick says nothing of the next one's; that of heartbeats does.
    forgetful = all(abs(late_s[lag:] @ late_s[:-lag]) < 0.3 * (late_s @ late_s) for lag in (1, 2))
    if round_pace and forgetful:
        return Objection(f"ticks about every {tick_s:g} s, as a logger does", "content")
    return None


def rows_are_samples_of_another_column(candidate: Candidate) -> Objection | None:
    if candidate.is_named or candidate.is_exact or candidate.options.column:
        return None
    others = [column for column in candidate.table.data if column is not candidate.column]
    if any(c.hint in ("ecg", "breathing") or c.rows_per_beat for c in others[:_MOST_NEIGHBOURS]):
        return Objection("stands beside a sampled wave, and so has no row for each beat")
    return None


def unit_is_in_doubt(candidate: Candidate) -> Objection | None:
    if candidate.needs_rate:
        return Objection("counts samples", "rate_hz")
    if candidate.kind == "heart-rate":
        return None if candidate.clock else Objection("could be a heart rate", "unit")
    measured = candidate.clock and known_unit_s(candidate.clock, candidate.options)
    measured = measured or (candidate.clock and not candidate.clock.is_whole)
    if candidate.unit_basis != "size" or measured or len(candidate.lengths) < FEWEST_INTERVALS:
        return None
    typical, typical_s = candidate.typical, candidate.typical_s
    doubt = Objection(f"has no unit, and its typical interval is {typical:g}", "unit")
    if candidate.column.is_whole and candidate.resolution_ms <= 1 and candidate.unit_s == 1e-3:
        if candidate.kind == "intervals" and _is_bluetooth_beside_its_pulse(candidate):
            return Objection("is 2.4% longer than its heart rate says, as 1/1024 s are", "unit")
        if candidate.kind == "beat-times":
            as_peaks = candidate.is_named and "time" not in words(candidate.column.header)
            return doubt if as_peaks or not _within(typical_s, (0.6, 1.3)) else None
        if typical_s < _FASTEST_SAMPLE_COUNT and _varies_like_a_slow_heart(candidate):
            return doubt
    if _within(typical_s, _UNSURPRISING) or (candidate.is_on_device_grid and typical_s > 0.19):
        return None
    return None if candidate.is_named and _within(typical_s, (0.19, _ANY_HEART[1])) else doubt


def _is_bluetooth_beside_its_pulse(candidate: Candidate) -> bool:
    for column in candidate.table.data:
        products = column.values * candidate.column.values
        if column.hint == "heart-rate" and np.any(products > 0):
            return _within(float(np.median(products[products > 0])) / 60_000, (1.017, 1.031))
    return False


def _varies_like_a_slow_heart(candidate: Candidate) -> bool:
    """A fast heart is a steady one, with no breathing wave. Sample counts vary as people do."""
    if (moves := candidate.movement) is None or candidate.starts_with_a_part:
        return True
    also_slow = moves.high * candidate.typical_s > _RESTING_BEAT_S
    return not also_slow and moves.step > (0.03 if moves.glide < -0.15 else 0.012)


def rows_are_too_slow_for_a_wave(candidate: Candidate) -> Objection | None:
    unit_s = candidate.clock and known_unit_s(candidate.clock, candidate.options)
    if candidate.clock is None or candidate.column.hint == "breathing" or candidate.options.rate_hz:
        return None
    if not unit_s and (candidate.clock.calendar or not candidate.clock.is_whole):
        unit_s = 1.0 if candidate.clock.pace < 1.5 else None
    if unit_s and (step_s := candidate.clock.pace * unit_s) > 0.11:
        return Objection(f"has a row every {step_s:.3g} s, too seldom to show heartbeats")
    return None


def no_beat_repeats(candidate: Candidate) -> Objection | None:
    """With a rate, the search for beats has the last word; without, it is worth asking for one
    only if there may be a wave."""
    column = candidate.column
    if len(column.sample) < 100 or np.ptp(column.sample) == 0:
        return Objection("is too short or too flat to be a wave")
    if column.rows_per_beat or candidate.options.rate_hz or column.hint == "breathing":
        return None
    if column.hint == "intervals" or (column.hint == "heart-rate" and column.median < 250):
        return Objection("shows no beat that repeats")
    timed = candidate.clock is not None or candidate.file_rate_hz is not None
    if candidate.is_named and (timed or len(column.sample) > 1000):
        return None
    return None if timed else Objection("shows no beat that repeats", "rate_hz")


_OF_BEATS = (values_are_a_wave, values_do_not_move_like_a_heart, unit_is_in_doubt)
RULES: dict[Kind, tuple[Rule, ...]] = {
    "intervals": (
        named_as_something_else,
        column_is_nearly_empty,
        no_heart_beats_at_that_pace,
        values_are_no_lengths,
        rows_come_at_fixed_times,
        rows_are_samples_of_another_column,
        clock_contradicts_the_intervals,
        *_OF_BEATS,
    ),
    "beat-times": (
        named_as_something_else,
        column_is_nearly_empty,
        no_heart_beats_at_that_pace,
        rows_come_at_fixed_times,
        rows_are_samples_of_another_column,
        clock_only_ticks,
        *_OF_BEATS,
    ),
    "heart-rate": (
        named_as_something_else,
        column_is_nearly_empty,
        no_heart_beats_at_that_pace,
        rate_does_not_follow_the_clock,
        values_are_a_wave,
        unit_is_in_doubt,
    ),
    "wave": (named_as_something_else, rows_are_too_slow_for_a_wave, no_beat_repeats),
}


def objection_to(candidate: Candidate) -> Objection | None:
    return next(filter(None, (rule(candidate) for rule in RULES[candidate.kind])), None)


def weakness(candidate: Candidate) -> tuple[int, bool, bool, bool]:
    """Orders readings, the best supported first."""
    if candidate.kind == "wave":
        sure = candidate.is_named and (candidate.column.hint != "breathing")
        return (1 if sure else 5, False, not candidate.column.rows_per_beat, False)
    if candidate.kind != "intervals":
        rank = (
            2 if candidate.kind == "heart-rate" and (candidate.is_named or candidate.clock) else 4
        )
        is_exact = no_heart_beats_at_that_pace(candidate) is None and candidate.is_exact
        return (rank, not candidate.is_named, not is_exact, False)
    return (
        0 if candidate.is_named or candidate.is_exact else 3,
        not candidate.is_exact,
        not candidate.is_named,
        candidate.unit_basis == "clock"
        or (candidate.unit_basis == "size" and candidate.clock is None),
    )


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
