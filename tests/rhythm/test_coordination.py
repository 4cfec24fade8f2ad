import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import diric

from rhythm import (
    Heart,
    Ratio,
    Recording,
    Signal,
    Stage,
    phase_recurrence,
    simulate,
    synchrogram,
    synchronisation,
)
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.support import heart_following, real


def exact(beats_per_breath, count=600):
    beat = np.arange(count)
    return Synchrogram(beat * 1.0, 2 * np.pi * beat / beats_per_breath + 0.3, beat, 0 * beat, False)


@pytest.mark.parametrize(
    "ratio", [Ratio(3, 1), Ratio(4, 1), Ratio(7, 2), Ratio(9, 2), Ratio(10, 3)], ids=str
)
def test_appendix_gamma_is_1_on_an_exact_locking(ratio):
    found = synchronisation(exact(ratio.value))
    assert found.gamma[found.ratios.index(ratio), 20:-20] == pytest.approx(1, abs=1e-5)
    assert [epoch.ratio for epoch in found.epochs] == [ratio]
    assert found.seconds_per_10_min == pytest.approx(600)
    assert found.frequency_ratio == pytest.approx(ratio.value)
    assert len(np.unique(exact(ratio.value).psi(ratio.breaths).round(6))) == ratio.beats


def test_appendix_gamma_equals_a_plain_loop_on_real_data():
    files = real("breathing/marsh-0005-beats.csv") + real("breathing/marsh-0005-respiration.csv")
    (reading,) = read_all(map(Source.from_path, files))
    gram = synchrogram(reading.session.recording)
    found = synchronisation(gram, window_s=30)
    assert not gram.estimated
    for row, (n, m) in enumerate(found.ratios):
        for beat in np.flatnonzero(np.isfinite(found.gamma_max))[::40]:
            near = gram.phase[np.abs(gram.times_s - gram.times_s[beat]) <= 15]
            angles = [
                2 * math.pi / m * (phi % (2 * math.pi * m) / (2 * math.pi) * n % m) for phi in near
            ]
            gamma = np.mean(np.cos(angles)) ** 2 + np.mean(np.sin(angles)) ** 2
            assert found.gamma[row, beat] == pytest.approx(gamma, abs=1e-5)


def test_recorded_phase_is_the_phase_of_the_breathing():
    belt = Signal(np.cos(2 * np.pi * 0.23 * np.arange(3000) / 10), 10, "breathing")
    gram = synchrogram(Recording.from_intervals([900] * 330, signals={"belt": belt}))
    error = np.angle(np.exp(1j * (gram.phase - 2 * np.pi * 0.23 * gram.times_s)))
    assert np.abs(error[20:-20]).max() < 0.03


def test_an_epoch_ends_at_a_gap():
    gram = exact(4)
    broken = Synchrogram(
        gram.times_s + 60 * (gram.beat >= 300), gram.phase, gram.beat, gram.beat // 300, False
    )
    first, second = synchronisation(broken).epochs
    assert first.end_s < 300 and second.start_s > 360


def test_phase_recurrence_keeps_to_its_tolerance():
    assert phase_recurrence(exact(3.5)).share_by_ratio == {Ratio(7, 2): 1.0}
    # Four beats fall short of a breath by 0.02, then by 0.04.
    assert Ratio(4, 1) in phase_recurrence(exact(4 / 0.98)).share_by_ratio
    assert Ratio(4, 1) not in phase_recurrence(exact(4 / 0.96)).share_by_ratio


@pytest.mark.parametrize(
    ("coupling", "sway_ms", "ratio"), [(1, 0, 4), (1, 60, 4), (0, 60, 4 / 1.04)]
)
def test_in_the_model_coupling_locks_and_sinus_arrhythmia_does_not(coupling, sway_ms, ratio):
    heart = Heart(
        breathing_rate_per_min=15.6,
        breathing_drift=0,
        wander_ms=0,
        coupling=coupling,
        sinus_arrhythmia_ms=sway_ms,
    )
    phase = simulate([Stage(600, heart)]).breathing_phase
    assert 2 * np.pi * (len(phase) - 1) / (phase[-1] - phase[0]) == pytest.approx(ratio, abs=0.01)


@pytest.mark.parametrize(("gamma", "epochs"), [(0.199, 0), (0.201, 1)])
def test_papers_epoch_needs_gamma_above_0_2(gamma, epochs):
    # Over the 31 beats of a window, a phase that slips evenly gives the Dirichlet kernel, squared.
    slip = brentq(lambda angle: diric(angle, 31) ** 2 - gamma, 0.01, 0.2)
    found = synchronisation(exact(4 / (1 + slip / (2 * np.pi))))
    assert found.gamma_max[15:-15] == pytest.approx(gamma, abs=1e-5)
    assert len(found.epochs) == epochs


def broken_before(gram, *beats):
    return replace(gram, run=np.searchsorted(beats, gram.beat, side="right"))


@pytest.mark.parametrize(("length_s", "epochs"), [(10, 2), (10.25, 3)])
def test_papers_epoch_lasts_more_than_10_seconds(length_s, epochs):
    gram = broken_before(exact(4), 200, 201 + round(4 * length_s))
    assert len(synchronisation(replace(gram, times_s=gram.times_s / 4)).epochs) == epochs


def test_papers_measures_are_scaled_to_10_minutes():
    # A window is 80% full from the ninth beat to the ninth last, here beats 8 to 310. Less the two
    # broken steps that is 300 s, of which the 5 s between the breaks are too short for an epoch.
    found = synchronisation(broken_before(exact(4, 319), 100, 106))
    assert [(epoch.start_s, epoch.end_s) for epoch in found.epochs] == [(8, 99), (106, 310)]
    assert found.epochs_per_10_min == 2 * 2
    assert found.seconds_per_10_min == 2 * 295
    assert found.mean_epoch_s == 295 / 2
    assert found.seconds_by_ratio == {Ratio(4, 1): 295}


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_estimated_phase_rises_through_0_where_breathing_in_has_made_rr_shortest(method):
    heart = heart_following(lambda t: 900 - 50 * np.cos(2 * np.pi * 0.23 * t), 300)
    gram = synchrogram(heart, method=method)
    error = np.angle(np.exp(1j * (gram.phase - 2 * np.pi * 0.23 * gram.times_s)))
    assert np.abs(error[20:-20]).max() < 0.03


@pytest.mark.parametrize(("in_step", "coordinated"), [(6, []), (7, list(range(20, 27)))])
def test_phase_recurrence_needs_three_beats_in_a_row(in_step, coordinated):
    # Of seven beats a quarter of a breath apart, three recur. Elsewhere the breath stands still.
    gram = exact(4, 50)
    gram = replace(gram, phase=gram.phase[np.clip(gram.beat, 20, 19 + in_step)])
    assert np.flatnonzero(phase_recurrence(gram).coordinated).tolist() == coordinated


@pytest.mark.parametrize(
    ("beats_per_breath", "tried"), [(3.19, False), (3.21, True), (4.99, True), (5.01, False)]
)
def test_a_ratio_is_tried_within_25_percent_of_the_beats_per_breath(beats_per_breath, tried):
    assert (Ratio(4, 1) in synchronisation(exact(beats_per_breath)).ratios) == tried


def test_a_synchrograms_run_ends_at_a_gap_and_at_a_masked_beat():
    beat = np.arange(60)
    belt = Signal(np.cos(np.arange(800) / 7), 10, "breathing")
    recording = Recording.from_intervals(
        [1000] * 60,
        end_times_s=1 + beat + 9 * (beat >= 20),
        valid=beat != 40,
        signals={"belt": belt},
    )
    gram = synchrogram(recording)
    assert gram.beat[1:][np.diff(gram.run) > 0].tolist() == [20, 41]
