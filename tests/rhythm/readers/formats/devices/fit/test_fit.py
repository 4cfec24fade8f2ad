from datetime import time

import numpy as np
import pytest

from rhythm import read
from tests.rhythm.readers.examples import opened, readings
from tests.rhythm.readers.fit_files import (
    NOON,
    activity,
    beat_intervals,
    fit_file,
    hrv,
    message,
    raw_bbi,
    record,
    stored,
)
from tests.support import intervals, real

RR = intervals(200).astype(int)
BEATS_S = np.r_[0, np.cumsum(RR)] / 1000


@pytest.mark.parametrize(
    "kinds", [[hrv], [beat_intervals], [raw_bbi], [raw_bbi, hrv, beat_intervals]]
)
def test_each_kind_of_message_gives_the_beats_once(kinds):
    recording = opened(fit_file(activity(RR, kinds=kinds)[0]))
    assert recording.intervals_ms.tolist() == RR.tolist()
    assert recording.joined[1:].all()


def test_stored_beats_are_unpacked_and_a_new_stamp_shows_a_dropout():
    recording = opened(fit_file(stored(BEATS_S[:100]) + stored(BEATS_S[110:])))
    assert recording.intervals_ms == pytest.approx(np.r_[RR[:99], RR[110:]], abs=1)
    assert np.flatnonzero(recording.after_gap).tolist() == [99]
    assert recording.duration_s == pytest.approx(BEATS_S[-1], abs=0.002)


def test_a_store_that_repeats_the_live_beats_adds_only_the_swim():
    run = activity(RR[100:], start_s=round(BEATS_S[100]))[0]
    recording = opened(fit_file(run) + fit_file(stored(BEATS_S[:120])))
    assert recording.intervals_ms[-100:].tolist() == RR[100:].tolist()
    assert 190 < len(recording) <= 200
    assert recording.duration_s == pytest.approx(BEATS_S[-1], abs=1)


def test_doubtful_wrist_beats_are_masked_and_a_gap_entry_is_no_beat():
    flags = {20: 0, 50: 0x8000}
    beats = zip(RR.tolist(), BEATS_S[1:].astype(int).tolist(), strict=True)
    recording = opened(
        fit_file(raw_bbi([rr], at, flags.get(i, 0x4000)) for i, (rr, at) in enumerate(beats))
    )
    assert recording.intervals_ms.tolist() == np.delete(RR, 50).tolist()
    assert np.flatnonzero(~recording.valid).tolist() == [20]
    assert np.flatnonzero(recording.after_gap).tolist() == [50]


@pytest.mark.parametrize("seed", range(40))
def test_no_dropout_is_spliced_and_none_is_made_up(seed):
    rng = np.random.default_rng(seed)
    rr = np.round(intervals(400, seed) * rng.uniform(0.5, 1.25)).astype(int)
    starts = rng.choice([20, 65, 110], rng.integers(0, 4), replace=False) + rng.integers(0, 7)
    spans = [(int(start), int(start + rng.choice([3, 4, 6, 12, 25]))) for start in starts]
    messages, kept = activity(
        rr,
        kinds=[(hrv, hrv, beat_intervals, raw_bbi)[seed % 4]],
        silent=spans[seed % 2 :],
        stopped=spans[: seed % 2],
        every_s=rng.choice([1, 4, 7]),
    )
    recording = opened(fit_file(messages))
    assert recording.intervals_ms.tolist() == rr[kept].tolist()
    assert not recording.joined[1:][np.diff(np.flatnonzero(kept)) > 1].any()
    assert recording.after_gap.sum() == len(spans)
    assert recording.valid.mean() > 0.85
    assert recording.duration_s == pytest.approx(rr.sum() / 1000, abs=1.5)


def test_a_late_packet_is_no_dropout():
    ends = np.ceil(BEATS_S[1:])
    arrivals = np.where((ends > 60) & (ends < 65), 65, ends)
    messages = []
    for second in range(int(ends[-1]) + 1):
        messages += [*(hrv([rr], second) for rr in RR[arrivals == second]), record(second)]
    assert opened(fit_file(messages)).joined[1:].all()


def test_the_clock_is_that_of_the_first_beat_however_late_the_strap_starts():
    zone = message(34, {253: ("I", [NOON]), 5: ("I", [NOON + 3600])})
    waiting = [record(second) for second in range(80)]
    recording = opened(fit_file([*waiting, *activity(RR, start_s=80)[0], zone]))
    assert recording.start_time == time(2, 48)  # NOON is 01:46:40 UTC
    assert not recording.after_gap.any()


def test_chained_files_follow_their_clock():
    first, later = (fit_file(activity(RR, start_s=start)[0]) for start in (0, 300))
    assert np.flatnonzero(opened(first + later).after_gap).tolist() == [200]
    assert len(opened(first + first)) == 200
    assert [len(r.session.recording) for r in readings({"a.fit": later + first})] == [200, 200]


def test_real_activities_gain_no_gap():
    for path in real("formats/fit/*") + real("more_formats/fit/*"):
        recording = read(path, cleaned=False)
        assert recording.joined[1:].all(), path
