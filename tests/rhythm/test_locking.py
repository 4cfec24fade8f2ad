"""The verdict on locking must beat a heart that is swayed just as much, but free."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.locking import pulled_into_step, swayed_but_free
from rhythm import (
    Heart,
    Ratio,
    Recording,
    Stage,
    simulate,
    swing,
    synchrogram,
    synchronisation,
    synchronisation_test,
)
from rhythm.breathing.breaths import breathing_wave
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.chance.free_heart import free_hearts
from rhythm.errors import NotEnoughDataError
from rhythm.simulation.presets import locked
from tests.support import masked, real, steady_gram, swayed_heart


def verdicts(recordings, kind=None):
    return [synchronisation_test(r, kind=kind, count=39, seed=s) for s, r in enumerate(recordings)]


def simulated(heart, runs):
    return (simulate([Stage(300, heart)], seed=seed).recording for seed in range(runs))


def first_free_heart(recording):
    hearts = free_hearts(synchrogram(recording), breathing_wave(recording))
    return next(hearts.beat_times(1, seed=0))[0]


def test_a_free_heart_keeps_the_pulse_and_the_swing_but_not_the_beats():
    heart = Heart(sinus_arrhythmia_ms=60, breathing_rate_per_min=11)
    (recording,) = simulated(heart, 1)
    beats_s = first_free_heart(recording)
    free = Recording.from_intervals(
        1000 * np.diff(beats_s), end_times_s=beats_s[1:], signals=recording.signals
    )
    assert free.heart_rate_bpm == pytest.approx(recording.heart_rate_bpm, rel=0.005)
    assert swing(free).beats_per_min == pytest.approx(swing(recording).beats_per_min, rel=0.1)
    assert swing(free).peak_share == pytest.approx(swing(recording).peak_share, abs=0.03)
    assert np.std(beats_s - synchrogram(recording).times_s) > 0.05


def test_a_heart_that_does_nothing_but_answer_the_breath_is_its_own_free_heart():
    whole = swayed_heart(10, 4.7)
    for recording in (whole, masked(whole, np.arange(len(whole)) % 13 == 5)):
        moved_s = first_free_heart(recording) - synchrogram(recording).times_s
        assert np.median(np.abs(moved_s)) < 0.05


@pytest.mark.parametrize("drift", [0.01, 0.1])
def test_the_models_free_hearts_are_called_locked_in_at_most_8_percent(drift):
    tests = verdicts(simulated(Heart(sinus_arrhythmia_ms=60, breathing_drift=drift), 200))
    assert np.mean([test.coupled for test in tests]) <= 0.08


@pytest.mark.parametrize("ratio", [Ratio(4, 1), Ratio(7, 2)], ids=str)
def test_the_models_locked_hearts_are_found_at_their_ratio_in_90_percent(ratio):
    tests = verdicts(simulated(locked(ratio), 50))
    assert np.mean([test.coupled and test.ratio == ratio for test in tests]) >= 0.9


@pytest.mark.parametrize("coupling", [0, 0.7])
def test_a_heart_so_steady_that_every_surrogate_is_one_epoch_is_still_judged_rightly(coupling):
    quiet = {"breathing_drift": 0.01, "slow_wave_ms": 0, "wander_ms": 0, "noise_ms": 1}
    heart = Heart(breathing_rate_per_min=17.14, ratio=Ratio(7, 2), coupling=coupling, **quiet)
    tests = verdicts(simulated(heart, 20))
    assert np.median([test.time.expected for test in tests]) == pytest.approx(600)
    assert np.mean([test.coupled == (coupling > 0) for test in tests]) >= 0.95


def test_hearts_that_real_belts_only_sway_beat_shifted_breathing_but_are_not_called_locked():
    real("breathing/marsh-*")
    tests = verdicts(map(swayed_but_free, range(90)), kind="breath")
    assert np.mean([test.beats_surrogates for test in tests]) > 0.15
    assert np.mean([test.coupled for test in tests]) <= 0.08


def test_hearts_that_a_phase_oscillator_pulls_are_called_locked_in_85_percent():
    real("breathing/marsh-*")
    assert np.mean([test.coupled for test in verdicts(map(pulled_into_step, range(30)))]) >= 0.85


def test_an_estimated_phase_never_claims_locking():
    (recording,) = simulated(locked(Ratio(4, 1)), 1)
    test = synchronisation_test(replace(recording, signals={}), count=19)
    assert test.strength.beyond_chance
    assert not test.coupled
    with pytest.raises(NotEnoughDataError, match="swayed by a recorded breath"):
        synchronisation_test(replace(recording, signals={}), kind="free")


@pytest.mark.parametrize(("way", "can_tell"), [("tapped", True), ("paced", False)])
def test_a_pacer_supports_no_verdict(way, can_tell):
    (recording,) = simulated(locked(Ratio(4, 1)), 1)
    starts_s = recording.end_times_s[::4]
    signals = breathing_by_hand(np.column_stack([starts_s, starts_s + 1.6]), way)
    test = synchronisation_test(replace(recording, signals=signals), count=39)
    assert test.beats_surrogates
    assert test.can_show_coupling == test.coupled == can_tell


@pytest.mark.parametrize(
    ("beats", "breaths", "seconds", "is_named"),
    [(4, 1, 45, False), (4, 1, 60, True), (22, 3, 95, False), (22, 3, 120, True)],
)
def test_a_ratio_is_named_after_half_a_minute_and_four_of_its_cycles(
    beats, breaths, seconds, is_named
):
    """The first and last 8 s have no full window."""
    found = synchronisation(steady_gram((beats / breaths, seconds)))
    assert [epoch.ratio for epoch in found.epochs] == [Ratio(beats, breaths)]
    assert found.leading_ratio == (Ratio(beats, breaths) if is_named else None)
