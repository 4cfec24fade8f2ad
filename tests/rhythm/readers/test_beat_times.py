"""Beats keep their own intervals, and a file's stamps show only where time ran on without them."""

import numpy as np
import pytest

from rhythm.readers.beat_times import beat_times
from tests.rhythm.readers.examples import ENDS, RR, opened
from tests.support import intervals

RR_S = intervals(400) / 1000
ENDS_S = np.cumsum(RR_S)
NOISE = np.random.default_rng(0).random(400)
# Name: (the stamps, how they are read, the fewest lost beats that they show, how near in s).
STAMPS = {
    "ends": (ENDS_S, "the end", 1, 1e-9),
    "starts": (ENDS_S - RR_S, "the start", 1, 1e-9),
    "punctual": (ENDS_S + NOISE / 10, "arrival", 1, 0.05),
    "whole seconds": (np.floor(ENDS_S), "arrival", 4, 0.2),
    "late": (np.maximum.accumulate(ENDS_S + 2.5 * NOISE), "arrival", 6, 0.6),
    "slipping": (ENDS_S + NOISE / 10 - 5 * (np.arange(400) // 2 == 50), "arrival", 1, 0.05),
    "whole minutes": (ENDS_S // 60 * 60, "arrival", 12, 1.0),
}


@pytest.mark.parametrize("case", STAMPS)
def test_stamps_make_no_gap_of_their_own(case):
    stamps_s, meaning, _, _ = STAMPS[case]
    ends_s, said = beat_times(RR_S, stamps_s)
    assert np.diff(ends_s) == pytest.approx(RR_S[1:]) and said.startswith(meaning)


@pytest.mark.parametrize("case", STAMPS)
def test_lost_beats_are_a_gap_of_their_length(case):
    stamps_s, _, lost, within_s = STAMPS[case]
    rows = np.delete(np.arange(400), np.s_[240 : 240 + lost])
    missing_s = np.diff(beat_times(RR_S[rows], stamps_s[rows])[0]) - RR_S[rows][1:]
    assert missing_s.sum() == pytest.approx(RR_S[240:][:lost].sum(), abs=within_s)
    # Late stamps may share the gap among neighbours, and minutes put it where they change.
    near = {"late": 5, "whole minutes": 70}.get(case, 0)
    assert np.abs(np.flatnonzero(missing_s > 1e-6) - 239).max() <= near


def test_short_dropouts_under_late_stamps_add_up():
    rows = np.delete(np.arange(400), np.r_[100:102, 160:162, 220:222])
    ends_s, _ = beat_times(RR_S[rows], STAMPS["late"][0][rows])
    assert ends_s[-1] - ends_s[0] == pytest.approx(ENDS_S[-1] - ENDS_S[0], abs=2)


def test_a_clock_that_drifts_a_little_makes_no_gap():
    ends_s, _ = beat_times(RR_S, 1.003 * ENDS_S + NOISE / 10)
    assert np.diff(ends_s) == pytest.approx(RR_S[1:])


def test_whole_seconds_beside_a_pulse_of_sixty_are_no_beat_times():
    steps_s = 1 + (NOISE - 0.5) / 50
    ends_s, _ = beat_times(steps_s, np.arange(400.0))
    assert np.diff(ends_s) == pytest.approx(steps_s[1:])


def test_phone_stamps_show_gaps_and_do_not_time_the_beats():
    arrivals = np.ceil(ENDS) + 20 * (np.arange(len(RR)) >= 25)
    lines = (f"{1.7e12 + 1000 * at:.0f}, {rr}, 0" for at, rr in zip(arrivals, RR, strict=True))
    recording = opened("timestamp, rr, since_start\n" + "\n".join(lines))
    assert recording.intervals_ms.tolist() == RR.tolist()
    assert np.flatnonzero(recording.after_gap).tolist() == [25]


def test_stamps_that_slip_back_and_recover_make_no_gap():
    arrivals = np.ceil(ENDS) - 5 * np.isin(np.arange(len(RR)), (20, 21))
    lines = (f"{1.7e12 + 1000 * at:.0f}, {rr}" for at, rr in zip(arrivals, RR, strict=True))
    assert not opened("timestamp, rr\n" + "\n".join(lines)).after_gap.any()
