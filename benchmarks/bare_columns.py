"""Columns of numbers with no header or clock: real hearts, and what is no heart.

People are dealt into two halves. The reader's limits were chosen on half 0.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import edfio
import numpy as np

from benchmarks.common import files
from rhythm import read, simulate_preset
from rhythm.arrays import FloatArray
from rhythm.simulation.presets import PRESETS

HEARTS = {
    "sleep": ("nights/sleeper*",),
    "whole days": ("nights/*.ecg", "nights/*.atr"),
    "meditation": ("meditation/*",),
    "paced breathing": ("breathing/*-beats.csv",),
    "students": ("students/*",),
    "intensive care": ("bidmc/*",),
    "arrhythmia": ("ecg/*.atr",),
    "fibrillation": ("fibrillation/*",),
    "animals": ("animals/*",),
    "straps and watches": (
        "camera/*strap*",
        "formats/elite_hrv/*",
        "formats/empatica_e4/*",
        "formats/fit/*",
        "formats/hrv_logger/*",
        "formats/plain_rr_kubios/*",
        "formats/polar_hrm/exercise*",
        "formats/polar_sensor_logger/*_[RP][RP]*.txt",
        "more_formats/fit/*",
    ),
    "presets": (),
}
SIMULATED = ("walk", "sine", "noise", "steps")
# The rates at which each kind of sensor is written down, in Hz.
SENSORS = {
    "belt": (4, 10, 25, 50),
    "EEG": (64, 100, 250, 500),
    "skin conductance": (4, 10, 25, 100),
    "pulse wave": (15, 25, 50, 125),
    "slow ECG": (20, 25, 30, 36, 44),
}


def _of_half(paths: list[Path], half: int) -> list[Path]:
    """Files of one person share their name up to a dot, or to "-rest" or "_"."""
    names = [path.name.split(".")[0].split("-rest")[0].split("_")[0] for path in paths]
    people = sorted(set(names))[half::2]
    return [path for path, name in zip(paths, names, strict=True) if name in people]


@cache
def hearts(group: str, half: int) -> list[FloatArray]:
    if group == "presets":
        return [simulate_preset(name).recording.intervals_ms for name in list(PRESETS)[half::2]]
    paths = [path for pattern in HEARTS[group] for path in files(pattern)]
    return [read(path, cleaned=False).intervals_ms for path in _of_half(paths, half)]


def cuts(intervals_ms: FloatArray, minutes: float, most: int) -> list[FloatArray]:
    """At most so many stretches of that length, spread over the recording."""
    edges = np.flatnonzero(np.diff(np.cumsum(intervals_ms) // (60_000 * minutes))) + 1
    found = [cut for cut in np.split(intervals_ms, edges)[:-1] if len(cut) >= 20]
    return found[:: -(-len(found) // most) or 1]


def spellings(intervals_ms: FloatArray, rng: np.random.Generator) -> dict[str, FloatArray]:
    """Up to 4 ms of jitter hides the ECG's sampling grid, as a strap's rounding does."""
    jitter_ms = 4 if np.median(intervals_ms) > 400 else 1
    blurred_ms = intervals_ms + rng.uniform(-jitter_ms, jitter_ms, len(intervals_ms))
    return {
        "ms": np.round(intervals_ms, 3),
        "seconds": np.round(intervals_ms / 1000, 3),
        "grid hidden": np.round(blurred_ms),
    }


def simulated(kind: str, rng: np.random.Generator) -> FloatArray:
    """Size and offset are each drawn from six powers of ten, which cover seconds and ms."""
    count = int(10 ** rng.uniform(2, 3.6))
    noise = rng.normal(size=count)
    if kind == "walk":
        shape = np.cumsum(noise)
    elif kind == "sine":
        wave = np.sin(2 * np.pi * np.arange(count) / 10 ** rng.uniform(0.5, 3) + rng.uniform(0, 7))
        shape = wave + rng.choice([0, 0.02, 0.2]) * noise
    elif kind == "noise":
        shape = noise if rng.random() < 0.6 else rng.uniform(-1, 1, count)
    else:
        levels = np.cumsum(rng.random(count) < 10 ** rng.uniform(-2, -1))
        shape = rng.normal(size=count + 1)[levels] + rng.choice([0, 0.02, 0.1]) * noise
    values = 10 ** rng.uniform(-2, 4) + 10 ** rng.uniform(-3, 3) * shape / (shape.std() or 1)
    return np.round(values) if rng.random() < 0.25 else values


@cache
def _traces(kind: str, half: int) -> list[tuple[FloatArray, float]]:
    """Real signals with their rates. Of EEG and skin conductance there is one person each."""
    if kind == "EEG":
        signals = edfio.read_edf(files("ecg/*.edf")[0]).signals[half:19:2]
        return [(signal.data, signal.sampling_frequency) for signal in signals]
    if kind == "skin conductance":
        import bioread

        channel = bioread.read_file(str(files("more_formats/biopac/*")[0])).channels[-1]
        return [(np.asarray(channel.data, np.float64), channel.samples_per_second)]
    key = {"belt": "breathing", "pulse wave": "pulse", "slow ECG": "ecg"}[kind]
    patients = [np.load(path) for path in files("bidmc/*")[half::2]]
    found = [(patient[key].astype(np.float64), float(patient["rate_hz"])) for patient in patients]
    if kind == "belt":
        for path in files("breathing/*-respiration.csv")[half::2]:
            found.append((np.loadtxt(path, delimiter=",", skiprows=1)[:, 1], 10.0))
    if kind == "slow ECG":
        for path in _of_half(files("ecg/*.hea"), half) + _of_half(files("students/*"), half):
            ecg = next(s for s in read(path, cleaned=False).signals.values() if s.kind == "ecg")
            found.append((ecg.values.astype(np.float64), ecg.rate_hz))
    return found


def sensed(kind: str, half: int, rng: np.random.Generator, *, moved: bool) -> Iterator[FloatArray]:
    """Stretches of real sensors without end, in their own units or `moved` to where intervals lie.

    Moved, they are the hardest case: the counts of a converter around 300 to 2,000,
    or volts around 0.3 to 2, that swing by 0.5 to 20% as intervals do.
    """
    traces = _traces(kind, half)
    while True:
        values, own_hz = traces[rng.integers(len(traces))]
        rows = np.arange(0, len(values) - 1, max(1, own_hz / rng.choice(SENSORS[kind])))
        count = min(len(rows), int(10 ** rng.uniform(2.5, 3.6)))
        rows = rows[rng.integers(len(rows) - count + 1) :][:count]
        shape = np.nan_to_num(np.interp(rows, np.arange(len(values)), values))
        if not moved:
            yield shape
            continue
        shape = (shape - np.median(shape)) / (shape.std() or 1)
        counts = rng.uniform(300, 2000) * (1 + 10 ** rng.uniform(-2.3, -0.7) * shape)
        yield np.round(counts) if rng.random() < 0.6 else np.round(counts / 1000, 5)
