import math

import numpy as np
import pytest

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
from rhythm.readers.batch import read_all
from rhythm.readers.source import Source
from tests.support import real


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
