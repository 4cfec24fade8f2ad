import numpy as np
import pytest

from rhythm import (
    Ratio,
    Recording,
    Stage,
    prq_test,
    simulate,
    surrogate,
    synchrogram,
    synchronisation,
    synchronisation_test,
)
from rhythm.chance.comparison import one_sided, p_value, two_sided
from rhythm.simulation.presets import locked
from tests.support import intervals, ragged, sine_heart


@pytest.mark.parametrize("kind", ["shuffled", "iaaft"])
@pytest.mark.parametrize("seed", range(3))
def test_a_surrogate_keeps_the_intervals_and_the_places_of_masks_and_gaps(kind, seed):
    recording = ragged(seed)
    twin, masked = surrogate(recording, kind=kind, seed=seed), ~recording.valid
    assert sorted(twin.intervals_ms) == sorted(recording.intervals_ms)
    assert (twin.intervals_ms[masked] == recording.intervals_ms[masked]).all()
    assert (twin.joined == recording.joined).all()
    assert twin.digest == surrogate(recording, kind=kind, seed=seed).digest
    assert twin.digest != surrogate(recording, kind=kind, seed=seed + 1).digest


def test_iaaft_keeps_the_spectrum_and_shuffling_does_not():
    recording = Recording.from_intervals(intervals(600))

    def likeness(twin):
        spectra = [np.abs(np.fft.rfft(r.intervals_ms))[1:] for r in (recording, twin)]
        return np.corrcoef(spectra)[0, 1]

    assert likeness(surrogate(recording, kind="iaaft")) > 0.98
    assert likeness(surrogate(recording)) < 0.2


def test_p_counts_the_original_and_ties():
    assert p_value(3.0, np.array([1.0, 2.0, 3.0, 4.0])) == 3 / 5


def test_real_breaths_are_steadier_than_those_found_in_shuffles():
    assert prq_test(Recording.from_intervals(intervals(300)), count=19).steadiness.p == 1 / 20


def test_effect_size_is_the_distance_from_the_surrogates_in_standard_deviations():
    # Their mean is 5, and their squared deviations sum to 32, so the deviation is sqrt(32 / 8).
    surrogates = [2.0, 4, 4, 4, 5, 5, 7, 9]
    assert one_sided(np.array([11, *surrogates])).effect_size == 3
    assert one_sided(np.array([4, *surrogates])).effect_size == -0.5
    assert one_sided(np.array([11.0, 5, 5])).effect_size is None


@pytest.mark.parametrize("observed", [-9.0, 9.0])
def test_a_two_sided_p_counts_the_extremes_on_both_sides(observed):
    # All six have mean 0, and two of the five surrogates lie 9 or more from it.
    surrogates = np.sign(observed) * np.array([-12.0, 10, -4, -2, -1])
    assert two_sided(np.r_[observed, surrogates]).p == (1 + 2) / (1 + 5)


@pytest.mark.parametrize(("count", "beyond"), [(18, False), (19, True)])
def test_beating_every_surrogate_reaches_5_percent_from_19_of_them(count, beyond):
    found = one_sided(np.r_[1, np.zeros(count)])
    assert (found.beaten, found.beyond_chance) == (count, beyond)


def test_what_is_set_against_the_surrogates_is_what_the_analyses_report():
    recording = simulate([Stage(300, locked(Ratio(4, 1)))]).recording
    found, test = synchronisation(synchrogram(recording)), synchronisation_test(recording, count=1)
    assert test.time.observed == pytest.approx(found.seconds_per_10_min) and found.total_s > 0
    assert test.strength.observed == pytest.approx(np.nanmean(found.gamma_max))


def test_breaths_of_one_length_have_a_steadiness_of_1():
    assert prq_test(sine_heart(4), count=1).steadiness.observed == pytest.approx(1, abs=1e-3)
