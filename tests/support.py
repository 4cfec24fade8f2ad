"""What the tests share: real recordings, outside programs, and small hearts of their own."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from benchmarks.common import DATA
from rhythm import Recording, Signal
from rhythm.coordination.synchrogram import Synchrogram

ROOT = Path(__file__).parents[1]


def unavailable(reason):
    """Skips on a developer's machine, and fails in CI, where nothing may be skipped."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def real(pattern):
    if not (found := sorted(DATA.glob(pattern))):
        unavailable(f"no {pattern} in {DATA}; set HEARTDRUM_DATA to the real recordings")
    return found


def program(*names):
    if not (found := next(filter(None, map(shutil.which, names)), None)):
        unavailable(f"{names[0]} is not installed")
    return found


def intervals(count=120, seed=0):
    """Whole milliseconds with a breathing wave, a little noise and no artefact."""
    noise = np.random.default_rng(seed).normal(0, 6, count)
    return np.round(880 + 35 * np.sin(2 * np.pi * np.arange(count) / 4.3) + noise)


def two_hearts(header):
    """A table whose columns are a heart at 68 a minute and another at 91."""
    pairs = zip(intervals(), 0.75 * intervals(seed=1), strict=True)
    return header + "".join(f"\n{slow:.0f},{fast:.0f}" for slow, fast in pairs)


def sine_heart(beats_per_cycle, count=210, mean_ms=1000.0):
    wave = np.sin(2 * np.pi * np.arange(count) / beats_per_cycle + 0.1)
    return Recording.from_intervals(mean_ms + 50 * wave)


def heart_following(rr_ms, seconds):
    """Beats whose interval is `rr_ms(t)` at the time t at which it ends."""
    times = [0.0]
    while times[-1] < seconds:
        end = times[-1] + 0.8
        for _ in range(12):
            end = times[-1] + rr_ms(end) / 1000
        times.append(end)
    return Recording.from_intervals(np.diff(times) * 1000)


def swayed_heart(swing_bpm, breath_s, peak=0.5, seconds=180, drift_bpm=0):
    """A sine of a belt that is empty at 0 s, and beats fired from a pulse about 60 that is fastest
    at the share `peak` of each breath."""
    times_s = np.arange(0, seconds, 0.02)
    turns = 2 * np.pi * times_s / breath_s
    pulse_bpm = 60 + swing_bpm / 2 * np.cos(turns - 2 * np.pi * peak)
    count = np.cumsum(pulse_bpm + drift_bpm * (times_s / seconds - 0.5)) * 0.02 / 60
    beats_s = np.interp(np.arange(0.3, count[-1]), count, times_s)
    belt = {"Breathing": Signal(-np.cos(turns[::5]), 10, "breathing")}
    return Recording.from_intervals(1000 * np.diff(beats_s), end_times_s=beats_s[1:], signals=belt)


def masked(recording, bad):
    return Recording.from_intervals(
        recording.intervals_ms,
        end_times_s=recording.end_times_s,
        valid=~bad,
        signals=recording.signals,
    )


def steady_gram(*stages):
    """A beat a second, with so many beats to a breath for so many beats."""
    steps = np.concatenate([np.full(beats, 2 * np.pi / ratio) for ratio, beats in stages])
    beat = np.arange(len(steps))
    return Synchrogram(beat + 1.0, np.cumsum(steps), beat, np.ones_like(beat), estimated=False)


def ragged(seed, count=400):
    """Coarse noise, so with ties, and with masked beats and gaps."""
    rng = np.random.default_rng(seed)
    values = rng.integers(90, 110, count) * 10.0
    ends = np.cumsum(values / 1000 + 7 * (rng.random(count) < 0.02))
    return Recording.from_intervals(values, end_times_s=ends, valid=rng.random(count) > 0.04)


def ecg(intervals_ms, rate_hz, seed=0):
    """A drawn ECG in mV, and the true times of its R waves."""
    beats = 1 + np.r_[0, np.cumsum(intervals_ms)] / 1000
    times = np.arange(int((beats[-1] + 0.7) * rate_hz)) / rate_hz
    wave = 0.1 * np.sin(times) + np.random.default_rng(seed).normal(0, 0.004, len(times))
    parts = (
        (-0.17, 0.1, 0.025),
        (-0.03, -0.1, 0.01),
        (0, 1.1, 0.011),
        (0.03, -0.1, 0.01),
        (0.25, 0.25, 0.05),
    )
    for beat in beats:
        near = slice(*np.searchsorted(times, [beat - 0.5, beat + 0.5]))
        for offset, height, width in parts:
            wave[near] += height * np.exp(-0.5 * ((times[near] - beat - offset) / width) ** 2)
    return wave, beats


def fingertip(intervals_ms, seed=0):
    """Frame times and colours under a drawn pulse, which darkens quickly and drains slowly."""
    beats_s = 0.5 + np.r_[0, np.cumsum(intervals_ms)] / 1000
    times_s = np.arange(0, beats_s[-1] + 0.5, 1 / 30)
    since = (times_s[:, np.newaxis] - beats_s) / (np.mean(intervals_ms) / 1000) ** 0.5
    blood = ((1 + np.tanh(since / 0.05)) * np.exp(-np.maximum(since, 0) / 0.5)).sum(axis=1)
    grain = np.random.default_rng(seed).normal(0, 0.01, (len(times_s), 3))
    return times_s, np.outer(1 - 0.01 * blood, [200, 30, 12]) + grain
