"""A clock that overflows or changes its hour lets the beats run on."""

import numpy as np
import pytest

from rhythm import arrays
from rhythm.readers.tables.arrange.jumps import jumps_of
from rhythm.readers.tables.columns import Calendar
from tests.rhythm.readers.tables.arrange.builders import ENDS_S, RR, parts

HOUR_S, LOCAL = 3600, Calendar()


def changed(hour, by_hours):
    """Local stamps that jump when they reach `hour`."""
    stamps_s = hour * HOUR_S - 50 + ENDS_S
    return stamps_s + by_hours * HOUR_S * (stamps_s >= hour * HOUR_S)


# Name: (the clock, its units in a second).
JUMPS = {
    "16 bits of ms": (("time", (1000 * ENDS_S + 9000) % 2**16), 1e3),
    "32 bits of µs": (("time", (1e6 * ENDS_S - 5e7) % 2**32), 1e6),
    "seconds of the day": (("time", (ENDS_S - 50) % 86_400), 1),
    "ms of the day": (("time", 1000 * (ENDS_S - 50) % 86_400_000), 1e3),
    "summer time begins": (("time", changed(2, 1), LOCAL), 1),
    "summer time ends": (("time", changed(3, -1), LOCAL), 1),
    "a twelve-hour clock": (("time", changed(13, -12), LOCAL), 1),
}


@pytest.mark.parametrize("case", JUMPS)
def test_time_runs_on(case):
    clock, per_second = JUMPS[case]
    (part,) = parts(clock, ("rr", RR))
    assert np.diff(part.clock.values) / per_second == pytest.approx(RR[1:] / 1000)
    assert ("summer time" in " ".join(part.notes)) == ("summer" in case)


@pytest.mark.parametrize("case", JUMPS)
def test_an_export_may_start_again_from_before_the_jump(case):
    (header, stamps, *calendar), per_second = JUMPS[case]
    rows = np.r_[0:68, 52:120]
    (part,) = parts((header, stamps[rows], *calendar), ("rr", RR[rows]))
    assert np.diff(part.clock.values) / per_second == pytest.approx(RR[1:] / 1000)


@pytest.mark.parametrize(("hour", "calendar"), [(14, LOCAL), (2, Calendar(has_zone=True))])
def test_an_hour_lost_by_day_or_under_a_zone_is_a_pause(hour, calendar):
    (part,) = parts(("time", changed(hour, 1), calendar), ("rr", RR))
    assert np.diff(part.clock.values).max() > HOUR_S and not part.notes


def test_a_restart_near_a_small_power_of_two_is_no_overflow():
    assert len(parts(("time", ENDS_S % 64), ("rr", RR))) == 2


def test_steps_back_are_seen_across_blocks_and_empty_cells(monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", 3)
    random = np.random.default_rng(0)
    for length in [*range(1, 12)] * 20:
        stamps = np.arange(length) + 2 * random.random(length)
        stamps[random.random(length) < 0.4] = np.nan
        known = np.flatnonzero(np.isfinite(stamps))
        assert jumps_of(stamps)[0].tolist() == known[1:][np.diff(stamps[known]) < 0].tolist()


def test_a_counter_that_passes_the_limit_later_did_not_overflow_at_it():
    first_ms = np.cumsum(RR[:74])
    stamps_ms = np.r_[first_ms - first_ms[-1] + 65_000, np.cumsum(RR) - RR[0] + 100]
    assert len(parts(("time", stamps_ms), ("rr", np.r_[RR[:74], RR]))) == 2
