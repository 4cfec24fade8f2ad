from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

import rhythm
from rhythm import Recording, channel_series, simulate_preset, slow_band, wavelet_map
from rhythm.slow.background import FITTED_HZ, background
from rhythm.slow.band import SlowBand, band_locking
from rhythm.slow.event_scan import levelness_test
from rhythm.slow.shared_by_chance import information_test
from tests.rhythm.waves import TIMES, series, sine


def red(memory, count, seed):
    """AR(1) noise whose innovations have a variance of 1."""
    return lfilter([1], [1, -memory], np.random.default_rng(seed).normal(size=count + 500))[500:]


def noisy_heart(memory, seconds, seed, mean_ms=900):
    values = red(memory, seconds * 1000 // mean_ms, seed)
    return Recording.from_intervals(mean_ms + 40 * (values - values.mean()) / values.std())


@pytest.mark.parametrize("wave_ms", [0, 30])
@pytest.mark.parametrize("memory", [0, 0.7, 0.99])
def test_the_background_is_the_ar1_spectrum_with_or_without_a_wave_on_it(memory, wave_ms):
    beat = np.arange(8000)
    noise = red(memory, len(beat), 0)
    rr = 1200 + 5 * (noise - noise.mean()) + wave_ms / 3 * sine(0.12, beat)
    found = background(channel_series(Recording.from_intervals(rr), "RR", 4), *FITTED_HZ)
    hz = np.array([0.03, 0.06, 0.1, 0.2])
    spectrum = 2 * 1.2 * 5**2 / np.abs(1 - memory * np.exp(2j * np.pi * 1.2 * hz)) ** 2
    assert np.interp(hz, found.frequencies_hz, found.smooth) == pytest.approx(spectrum, rel=0.2)
    assert found.has_peak(0.1, searched_hz=0.1) == bool(wave_ms)


@pytest.mark.parametrize("memory", [0, 0.7, 0.99])
def test_noise_is_announced_in_at_most_a_tenth_of_recordings(memory):
    announced = []
    for seed in range(30):
        heart = noisy_heart(memory, 300, seed)
        rr = channel_series(heart, "RR", 4)
        announced.append(
            [
                rhythm.correlogram(heart).shape != "aperiodic",
                wavelet_map(rr).clear.any(),
                slow_band(rr).present.any(),
                bool(rhythm.resonance_quality(heart).stretches),
            ]
        )
    assert np.mean(announced, axis=0).max() <= 0.1


def test_the_spline_through_an_hour_of_slow_beats_makes_no_rhythm():
    hearts = (noisy_heart(0.9, 3600, seed, mean_ms=1200) for seed in range(10))
    maps = (wavelet_map(channel_series(heart, "RR", 4), max_columns=500) for heart in hearts)
    assert sum(found.clear.any() for found in maps) <= 1


def test_the_map_marks_a_wave_where_and_when_it_is_and_not_the_stronger_drift():
    burst = (TIMES > 200) & (TIMES < 400)
    found = wavelet_map(series(red(0.995, len(TIMES), 0) + 4 * sine(0.3) * burst))
    ridge = found.clear_ridge_hz
    assert ridge[(TIMES > 220) & (TIMES < 380)] == pytest.approx(0.3, abs=0.03)
    assert not found.clear[:, (TIMES < 180) | (TIMES > 420)].any()
    assert not found.clear[found.frequencies_hz < 0.18].any()
    assert np.nanmedian(found.ridge_hz[~burst]) < 0.15


def test_one_odd_beat_is_no_rhythm():
    rr = 900 + 10 * red(0, 330, 0)
    rr[150] += 150
    assert not wavelet_map(channel_series(Recording.from_intervals(rr), "RR", 4)).clear.any()


@pytest.mark.parametrize("values", [np.zeros(2400), sine(0.3)[:40]], ids=["flat", "ten seconds"])
def test_nothing_stands_out_where_no_background_can_be_fitted(values):
    assert not wavelet_map(series(values)).clear.any()


def test_two_metronomes_are_in_step_and_level_but_no_more_than_chance():
    wave = np.exp(2j * np.pi * 0.1508 * TIMES)
    band = SlowBand(series(wave.real), wave, np.ones(len(TIMES), bool), ())
    locking = band_locking(band, series(2 * np.pi * 0.1508 * TIMES)).total
    assert (locking.observed, locking.p) == (600, 1)
    level = levelness_test(series(sine(0.125)[:2376]), series(sine(0.25)[:2376]))
    assert level.observed == pytest.approx(1)
    assert level.surrogates == pytest.approx(1)


def test_level_stripes_and_shared_information_need_the_same_wandering():
    one, other = (
        np.cumsum(2 * np.pi / 4 * (0.15 + 0.002 * red(0.99, len(TIMES), seed))) for seed in (0, 1)
    )
    first = series(np.sin(one))
    for phase, related in ((one + 1, True), (other, False)):
        second = series(np.sin(phase))
        found = rhythm.transinformation(first, second, delay=6, dimension=2)
        shared = information_test(first, second, found)
        assert shared.observed == pytest.approx(found.mean_bits, abs=0.1)
        assert shared.beyond_chance == levelness_test(first, second).beyond_chance == related


def test_information_from_another_time_equals_that_of_a_shifted_signal():
    recording = simulate_preset("uncoupled").recording
    rr, breath = (channel_series(recording, name, 1).values[:300] for name in ("RR", "Breathing"))
    near = [np.abs(x - x[:, None]) <= 0.2 * np.ptp(np.percentile(x, [1, 99])) for x in (rr, breath)]
    apart = np.abs(np.arange(300) - np.arange(300)[:, None])
    others = (apart > 1) & (apart < 299)
    one, two = near[0] & others, np.roll(near[1], (45, 45), axis=(0, 1)) & others
    met = (one & two).any(axis=1)
    bits = np.log2((one & two).sum(1)[met] * 297 / (one.sum(1) * two.sum(1))[met])
    pair = series(rr, 1), series(breath, 1)
    found = information_test(*pair, rhythm.transinformation(*pair, delay=1, dimension=1))
    assert found.surrogates[2] == pytest.approx(bits.mean(), abs=1e-3)


def test_the_background_follows_the_jitter_of_badly_timed_beats():
    rr = 1000 + np.diff(np.random.default_rng(0).normal(0, 5, 8001)) + red(0.9, 8000, 1)
    found = background(channel_series(Recording.from_intervals(rr), "RR", 4), *FITTED_HZ)
    turn = np.exp(2j * np.pi * (hz := np.array([0.03, 0.1, 0.2, 0.3])))
    spectrum = 2 * (np.abs(5 * (1 - turn)) ** 2 + np.abs(1 - 0.9 * turn) ** -2)
    assert np.interp(hz, found.frequencies_hz, found.smooth) == pytest.approx(spectrum, rel=0.3)


def test_the_amplitude_of_a_wave_leaves_the_background_out():
    noise = np.random.default_rng(0).normal(0, 10, len(TIMES))
    found = background(series(noise + 6 * sine(0.3)), *FITTED_HZ)
    assert found.amplitude(0.3) == pytest.approx(6, rel=0.1)


def test_a_lively_minute_is_no_rhythm_but_a_minute_of_one_wave_is():
    noise, minute = np.random.default_rng(0).normal(size=len(TIMES)), np.abs(TIMES - 300) < 30
    assert not wavelet_map(series(noise * (1 + 3 * minute))).clear.any()
    assert wavelet_map(series(noise + 2 * minute * sine(0.2))).clear.any()


@pytest.mark.parametrize(
    ("hz", "present"), [(0.11, False), (0.13, True), (0.17, True), (0.19, False)]
)
def test_a_wave_beside_the_band_only_leaks_into_it(hz, present):
    noise = np.random.default_rng(0).normal(0, 0.3, len(TIMES))
    wave = sine(hz) + 0.5 * (not present) * sine(0.15 + (hz - 0.15) * 0.8)
    assert slow_band(series(wave + noise)).present.any() == present


def test_with_every_other_pair_masked_only_slow_waves_can_be_found():
    beat = np.arange(1200)
    rr = 1000 + 3 * red(0.7, len(beat), 0) + 20 * (sine(0.06, beat) + sine(0.2, beat))
    heart = Recording.from_intervals(rr, valid=beat % 4 < 2)
    found = background(channel_series(heart, "RR", 4), *FITTED_HZ)
    assert [found.has_peak(hz, searched_hz=0.1) for hz in (0.06, 0.2)] == [True, False]


def test_breathing_that_is_not_known_is_never_in_step():
    band = slow_band(series(sine(0.15) + np.random.default_rng(0).normal(0, 0.1, len(TIMES))))
    phase = series(2 * np.pi * 0.15 * TIMES)
    halved = replace(phase, known=TIMES < 300)
    whole, half = (band_locking(band, each).seconds["1:1"] for each in (phase, halved))
    assert (whole, half) == pytest.approx((600, 300), abs=2)
