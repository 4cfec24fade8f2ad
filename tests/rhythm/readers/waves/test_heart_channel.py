"""Hearts that are hard to see, and channels that only look like one."""

import numpy as np
import pytest

from rhythm import ReadOptions, clean, read
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.waves.channels import Channel, from_channels
from tests.support import ecg, intervals, real

RR = intervals(40)


def opened(wave, rate_hz, name="A1"):
    return clean(from_channels([Channel(name, rate_hz, wave.copy)], ReadOptions(), Draft("Test")))


@pytest.mark.parametrize("at_s", [0.5, 1.5, 20, 36])
@pytest.mark.parametrize("size", [10, 60, 1000])
def test_one_jolt_costs_only_the_beats_around_it(at_s, size):
    wave, beats_s = ecg(RR, 200)
    since_s = np.arange(len(wave)) / 200 - at_s
    found = opened(wave + size * np.exp(-((since_s / 0.2) ** 2)) * np.sin(50 * since_s), 200)
    errors_s = np.abs(found.end_times_s[found.valid, np.newaxis] - beats_s).min(axis=1)
    assert len(errors_s) >= len(RR) - 4 and errors_s.max() < 0.01


@pytest.mark.parametrize("rate_hz", [130, 360, 1000])
@pytest.mark.parametrize("size", [3, -10])
def test_a_paced_heart_keeps_all_its_beats(rate_hz, size):
    wave, beats_s = ecg(np.full(40, 857.14), rate_hz)
    for before_s in (0.035, 0.2):
        at = np.round((beats_s - before_s) * rate_hz).astype(int)
        wave[at] += size * np.random.default_rng(0).uniform(0.1, 1, len(at))
    found = opened(wave, rate_hz)
    assert found.end_times_s == pytest.approx(beats_s[1:], abs=0.003) and found.valid.all()
    assert "pacemaker" in " ".join(found.origin.notes)


@pytest.mark.parametrize(("rate_hz", "speed"), [(100, 1), (130, 1), (250, 5), (1000, 8)])
def test_narrow_r_waves_are_no_spikes(rate_hz, speed):
    wave, _ = ecg(intervals(150), rate_hz / speed)
    found = opened(wave, rate_hz)
    assert found.signals["A1"].values.tolist() == wave.astype(np.float32).tolist()
    assert "pacemaker" not in " ".join(found.origin.notes)


@pytest.mark.parametrize("name", ["bidmc/bidmc-31.npz", "formats/opensignals/OSmontage2A.txt"])
def test_real_notches_and_muscle_noise_are_no_spikes(name):
    assert "pacemaker" not in " ".join(read(*real(name)).origin.notes)


@pytest.mark.parametrize("name", ["A1", "ECG"])
@pytest.mark.parametrize("volts", [1, 0.0032])
def test_an_input_that_flickers_is_no_heart_but_a_faint_ecg_is(name, volts):
    rng, times_s = np.random.default_rng(0), np.arange(20_000) / 1000
    lulls = np.cumsum(rng.normal(0.21, 0.015, 100))
    calm = np.abs(times_s[:, np.newaxis] - lulls).min(axis=1) < 0.015
    flicker = (np.arange(20_000) % 8 == 0) * np.where(calm, 1, 4)
    with pytest.raises(ReadError, match="No heartbeat"):
        opened(volts * flicker, 1000, name)
    assert len(opened(volts * np.round(6 * ecg(RR, 250)[0]), 250, name)) == len(RR)


@pytest.mark.parametrize("noise", [0, 0.01])
@pytest.mark.parametrize("width_s", [0.01, 0.05, 0.2])
def test_a_trigger_at_each_breath_is_no_heart(noise, width_s):
    rng = np.random.default_rng(0)
    wave = rng.normal(0, noise, 9000)
    for start in np.cumsum(rng.normal(200, 10, 40)).astype(int):
        wave[start : start + round(100 * width_s)] += 1
    with pytest.raises(ReadError, match="No heartbeat"):
        opened(wave, 100)


@pytest.mark.parametrize("breath_s", [2.5, 4, 7])
@pytest.mark.parametrize("knock", [0.003, 0.03])
def test_a_belt_that_the_heart_knocks_on_looks_like_breathing(breath_s, knock):
    wave, _ = ecg(RR, 250)
    belt = np.tanh(1.5 * np.sin(2 * np.pi * np.arange(len(wave)) / 250 / breath_s))
    with pytest.raises(ReadError, match="looks like breathing"):
        opened(belt + knock * wave, 250)
