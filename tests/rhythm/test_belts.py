"""Recorded breathing is used where it is breathing, and nowhere else."""

import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import belts, people
from benchmarks.breathing import minute_errors
from rhythm import (
    Heart,
    HeartdrumError,
    Recording,
    Signal,
    Stage,
    breaths,
    read,
    simulate,
    turn_breathing,
    usable_breathing,
)
from rhythm.breathing.belt_faults import Fault
from rhythm.breathing.breaths import breathing_phase, breathing_wave, resolve_method
from rhythm.breathing.by_hand import breathing_by_hand, breathing_from_marks
from rhythm.breathing.recorded import judged_belt
from rhythm.breathing.way_up import seems_upside_down, uprightness
from tests.support import ROOT, heart_following, real

RATE_HZ = 25
TIMES_S = np.arange(300 * RATE_HZ) / RATE_HZ
CHEST = -np.cos(2 * np.pi * TIMES_S / 4)  # emptiest at 0, 4, 8 s
SWAYED = heart_following(lambda t: 850 + 40 * np.cos(2 * np.pi * (t - 0.4) / 4), 298)
INSIDE = (TIMES_S >= 100) & (TIMES_S < 160)


def wearing(values, heart=SWAYED, **about):
    return replace(heart, signals={"Belt": Signal(values, RATE_HZ, "breathing", **about)})


def noise(seed=0):
    return np.random.default_rng(seed).standard_normal(len(TIMES_S))


SPOILT = {
    Fault.STILL: np.where(INSIDE, 0.3 + 0.01 * noise(), CHEST),
    Fault.NOISE: np.where(INSIDE, 2 * noise(), CHEST),
    Fault.CLIPPED: np.where(INSIDE, 1.5, CHEST),
    Fault.MISSING: np.where(INSIDE, np.nan, CHEST),
}


@pytest.mark.parametrize("fault", SPOILT, ids=lambda fault: fault.name)
def test_a_bad_minute_is_left_out_under_its_name_and_holds_no_breath(fault):
    recording = wearing(SPOILT[fault])
    (lost,) = judged_belt(recording).left_out
    assert lost.fault == fault and 94 < lost.start_s < 101 and 159 < lost.end_s < 166
    found = breaths(recording)
    assert not np.any((found.ends_s > lost.start_s) & (found.starts_s < lost.end_s))
    assert len(found) >= 54 and found.rate_per_min == pytest.approx(15, abs=0.05)
    assert found.clear_share == pytest.approx(0.78, abs=0.03)
    phase, wave = breathing_phase(recording), breathing_wave(recording)
    assert np.array_equal(phase.times_s, wave.times_s) and np.array_equal(phase.known, wave.known)
    assert not phase.known[(phase.times_s > 101) & (phase.times_s < 159)].any()


def test_a_few_lost_samples_cost_no_breath():
    holed = wearing(np.where(np.random.default_rng(0).random(len(CHEST)) < 0.02, np.nan, CHEST))
    assert breaths(holed).starts_s == pytest.approx(breaths(wearing(CHEST)).starts_s, abs=0.05)


def test_a_jolt_that_shifts_the_belt_leaves_the_phase_around_it_true():
    recording = wearing(CHEST + 100 * (1 + np.tanh((TIMES_S - 150) / 0.2)))
    assert [s.fault for s in judged_belt(recording).left_out] == [Fault.JOLT]
    phase = breathing_phase(recording)
    error = np.angle(np.exp(1j * (phase.values - 2 * np.pi * (phase.times_s - 2) / 4)))
    near = np.abs(phase.times_s - 150)
    assert np.abs(error[(near > 5) & (near < 60)]).max() < 0.2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("exponent", [0, 1, 2])
def test_noise_of_any_colour_gives_way_to_the_estimate(exponent, seed):
    recording = wearing(belts.coloured(exponent, len(TIMES_S), np.random.default_rng(seed)))
    assert usable_breathing(recording) is None and resolve_method(recording, "auto") == "adaptive"
    assert breaths(recording).rate_per_min == pytest.approx(15, abs=0.1)
    with pytest.raises(HeartdrumError, match="shows no breathing"):
        breaths(recording, method="recorded")


def test_a_night_of_noise_has_no_lucky_minute():
    values = belts.coloured(1, 8 * 3600 * RATE_HZ, np.random.default_rng(0))
    assert usable_breathing(wearing(values, Recording.from_intervals([1000] * 28_800))) is None


@pytest.mark.parametrize("pulse", [48, 70, 100])
def test_the_hearts_knock_alone_is_no_breathing(pulse):
    heart = Recording.from_intervals([60_000 / pulse] * (5 * pulse))
    assert usable_breathing(wearing(np.sin(2 * np.pi * TIMES_S * pulse / 60), heart)) is None


@pytest.mark.parametrize(
    "values",
    [[], [1.0], [0.0, 1.0] * 9, [7.0] * 999, [np.nan] * 999, [np.inf, 0.0] * 999, range(999)],
)
@pytest.mark.parametrize("measures", ["volume", "flow"])
def test_a_signal_with_nothing_in_it_is_not_usable(values, measures):
    assert usable_breathing(wearing(np.array(values, float), measures=measures)) is None


def test_a_belt_that_is_sound_only_after_the_beats_have_ended_is_not_usable():
    early = SWAYED.select(0, 90)
    assert usable_breathing(wearing(CHEST, early, start_s=200)) is None
    assert usable_breathing(wearing(np.where(TIMES_S < 150, 0.01 * noise(), CHEST), early)) is None


@pytest.mark.parametrize("seed", range(8))
def test_the_verdict_ignores_unit_offset_and_sign(seed):
    rng = np.random.default_rng(seed)
    values = SPOILT[Fault(rng.choice(list(SPOILT)))]
    changed = (values + rng.uniform(-50, 50)) * rng.choice([-1, 1]) * 10.0 ** rng.integers(-6, 6)
    (one,), (other,) = (judged_belt(wearing(v)).left_out for v in (values, changed))
    assert one.fault == other.fault
    assert (other.start_s, other.end_s) == pytest.approx((one.start_s, one.end_s), abs=1)


@pytest.mark.parametrize(
    ("pulse", "rate"), [(50, 3), (60, 6), (70, 35), (170, 55), (270, 55), (600, 150)]
)
def test_slow_fast_and_animal_breathing_is_kept_whole(pulse, rate):
    heart = Heart(heart_rate_bpm=pulse, breathing_rate_per_min=rate, breathing_drift=0.08)
    recording = simulate([Stage(300, heart)]).recording
    assert judged_belt(recording).left_out == ()
    assert breaths(recording).rate_per_min == pytest.approx(rate, rel=0.05)


def test_a_flow_gives_the_breaths_of_its_volume_whatever_its_offset():
    flow = wearing(np.sin(2 * np.pi * TIMES_S / 4) + 0.7 + 0.1 * noise(), measures="flow")
    assert breaths(flow).starts_s == pytest.approx(np.arange(4, 293, 4), abs=0.15)
    # The integral of sin(2 pi t / 4) has an amplitude of 2 / pi.
    assert np.std(usable_breathing(flow).values) == pytest.approx(2**0.5 / np.pi, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_marks_come_back_as_breaths_however_uneven_but_not_across_a_pause(seed):
    lengths_s = np.random.default_rng(seed).uniform(2.5, 7, 50)
    lengths_s[20] = 25
    marks_s = 3 + np.cumsum(np.r_[0, lengths_s])
    found = breaths(replace(SWAYED, signals={"Marks": breathing_from_marks(marks_s)}))
    whole = np.delete(np.c_[marks_s[:-1], marks_s[1:]], 20, axis=0)
    misses_s = np.abs(np.c_[found.starts_s, found.ends_s][:, np.newaxis] - whole).max(axis=2)
    assert len(found) >= 47 and misses_s.min(axis=1).max() < 0.1


def test_tapped_breaths_are_not_judged():
    starts_s = np.cumsum(np.random.default_rng(0).uniform(2, 10, 40))
    signals = breathing_by_hand(np.c_[starts_s, starts_s + 1.2], "tapped")
    found = breaths(replace(SWAYED, signals=signals))
    assert found.starts_s[-30:] == pytest.approx(starts_s[-31:-1], abs=0.1)


def test_turning_swaps_full_and_empty_and_can_be_undone():
    recording = wearing(-CHEST)
    turned = turn_breathing(recording)
    assert seems_upside_down(recording) and not seems_upside_down(turned)
    assert breaths(turned).starts_s[:3] == pytest.approx([4, 8, 12], abs=0.05)
    assert turn_breathing(turned).digest == turned.digest != recording.digest
    assert turn_breathing(turned, turned=False).digest == recording.digest
    with pytest.raises(HeartdrumError, match="none to turn"):
        turn_breathing(SWAYED)


def test_without_sway_only_the_shape_tells_the_way_up():
    steady = Recording.from_intervals([1000] * 298)
    resting = (1 + CHEST) ** 2
    assert [seems_upside_down(wearing(v, steady)) for v in (CHEST, -CHEST, resting, -resting)] == [
        False,
        False,
        False,
        True,
    ]
    assert uprightness(wearing(-resting, steady)) == pytest.approx(
        -uprightness(wearing(resting, steady))
    )


def test_a_signal_is_judged_once_and_its_verdict_goes_with_it():
    recording = wearing(CHEST)
    assert judged_belt(recording) is judged_belt(replace(recording, events=()))
    verdict = weakref.ref(judged_belt(recording))
    del recording
    gc.collect()
    assert verdict() is None


def test_the_bundled_real_belt_is_kept_whole_and_upright():
    recording = read(ROOT / "sample_sessions/breathing.heartdrum")
    assert judged_belt(recording).left_out == ()
    assert not seems_upside_down(recording) and seems_upside_down(turn_breathing(recording))


def test_real_belts_keep_their_breaths_and_their_way_up():
    real("breathing/marsh-*")
    group = people.marsh()
    assert np.mean([belts.kept(p.recording, p.marks_s) for p in group]) > 0.97
    found = [breaths(p.recording) for p in group]
    errors = [
        minute_errors((f.starts_s, f.ends_s), p.marks_s) for f, p in zip(found, group, strict=True)
    ]
    assert np.nanmean(np.concatenate(errors)) < 0.6
    assert not any(seems_upside_down(p.recording) for p in group)
    assert sum(seems_upside_down(turn_breathing(p.recording)) for p in group) >= 14


@pytest.mark.parametrize("name", belts.SPOILERS)
def test_two_bad_minutes_in_a_real_belt_are_left_out(name):
    real("breathing/marsh-*")
    spoilt = (
        belts.spoilt(person, belts.SPOILERS[name], (310, 430), seed)
        for seed, person in enumerate(people.marsh()[1::2])
    )
    assert np.mean([belts.kept(recording, np.arange(310, 430)) for recording in spoilt]) < 0.1


@pytest.mark.parametrize("name", ["white noise", "pink noise"])
def test_a_brief_burst_in_a_real_belt_is_left_out(name):
    real("breathing/marsh-*")
    spoilt = (belts.spoilt(p, belts.SPOILERS[name], (60, 80), 0) for p in people.marsh()[1::2])
    assert np.mean([belts.kept(recording, np.arange(60, 80)) for recording in spoilt]) < 0.2
