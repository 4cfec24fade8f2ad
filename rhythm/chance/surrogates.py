"""Series that keep some features of a recording and lose the rest."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.recording import Recording
from rhythm.series import Series, fast_length

SurrogateKind = Literal["shuffled", "iaaft", "breath", "free"]

_BATCH_VALUES = 400_000
_IAAFT_ROUNDS = 20
_DISTORTED_BREATHS = 2
_MOST_SURROGATES = 100_000


def surrogate(
    recording: Recording, *, kind: SurrogateKind = "shuffled", seed: int = 0
) -> Recording:
    """Make one surrogate of a recording: the same intervals (ms) in another order.

    "shuffled" is the rhythm paper's surrogate, and keeps only their distribution. "iaaft"
    (Schreiber and Schmitz 1996) keeps their spectrum too. Masked intervals and gaps keep their
    places in the series. Departure: IAAFT stops after 20 rounds, converged or not.

    >>> twin = surrogate(Recording.from_intervals([800, 810, 820, 830]), seed=1)
    >>> sorted(twin.intervals_ms.tolist())
    [800.0, 810.0, 820.0, 830.0]
    """
    return with_intervals(recording, next(surrogate_intervals(recording, kind, 1, seed))[0])


def with_intervals(recording: Recording, intervals_ms: FloatArray) -> Recording:
    """Give a recording other intervals, and move its beats' times to match. Gaps are kept."""
    shift_s = np.cumsum(intervals_ms - recording.intervals_ms) / 1000
    ends_s = np.maximum.accumulate(recording.end_times_s + shift_s)
    return replace(recording, intervals_ms=intervals_ms, end_times_s=ends_s)


def surrogate_intervals(
    recording: Recording, kind: SurrogateKind, count: int, seed: int
) -> Iterator[FloatArray]:
    """Yield surrogate intervals, one series a row, in batches small enough to keep memory flat."""
    if kind not in ("shuffled", "iaaft"):
        raise ParameterError(
            f"Intervals are reordered by 'shuffled' or 'iaaft' surrogates, not {kind!r}."
        )
    rng = generator(count, seed)
    values = recording.intervals_ms[recording.valid]
    for size in batch_sizes(count, len(recording)):
        rows = rng.permuted(np.tile(values, (size, 1)), axis=1)
        if kind == "iaaft" and len(values) > 3:
            rows = _match_spectrum(rows, values)
        if len(values) < len(recording):
            rows, valid_rows = np.tile(recording.intervals_ms, (len(rows), 1)), rows
            rows[:, recording.valid] = valid_rows
        yield rows


def shifted_breathing(
    phase: Series, count: int, seed: int
) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Yield the breathing phase shifted in time, running forwards or backwards.

    Heart and breath each keep their rhythm, and their relation is lost. It comes in batches of
    rows, each with the time of its seam, where its end meets its start.

    A surrogate must be no rougher than the original, or uncoupled hearts would beat it. So the
    phase near ends and gaps, which the filter distorts, stays where it is.
    """
    steps, times_s = np.diff(phase.values), phase.times_s
    breath_s = 2 * np.pi / max(float(np.median(steps)), 1e-3) / phase.rate_hz
    margin_s = min(_DISTORTED_BREATHS * breath_s, phase.duration_s / 8)
    places = np.flatnonzero((phase.known & (phase.distance_to_edge_s(times_s) > margin_s))[1:])
    if len(places) < 2:
        raise NotEnoughDataError(
            "No stretch of breathing is long enough to shift. Select a cleaner stretch."
        )
    rng = generator(count, seed)
    # Short shifts are as likely as any other: leaving them out would flatter the original.
    shifts = rng.integers(1, len(places), count)
    twice = [np.tile(steps[order], 2) for order in (places, places[::-1])]
    for batch in np.split(shifts, np.cumsum(batch_sizes(count, len(steps)))[:-1]):
        rows = np.tile(np.r_[0, steps], (len(batch), 1))
        for row, shift in zip(rows, batch.tolist(), strict=True):
            row[1:][places] = twice[rng.integers(2)][len(places) - shift : 2 * len(places) - shift]
            row[0] = rng.uniform(0, 2 * np.pi)
        yield np.cumsum(rows, axis=1, out=rows), times_s[places[batch]]


def batch_sizes(count: int, length: int) -> list[int]:
    """How many of `count` surrogates, each of `length` values, go into each batch."""
    size = max(1, _BATCH_VALUES // length)
    return [min(size, count - done) for done in range(0, count, size)]


def generator(count: int, seed: int) -> np.random.Generator:
    """Make the random generator for `count` surrogates, after checking the count and the seed."""
    if not 1 <= count <= _MOST_SURROGATES:
        raise ParameterError(
            f"The number of surrogates must be from 1 to {_MOST_SURROGATES:,}, not {count}."
        )
    if seed < 0:
        raise ParameterError(f"The seed must be 0 or more, not {seed}.")
    return np.random.default_rng(seed)


def _match_spectrum(rows: FloatArray, values: FloatArray) -> FloatArray:
    """Schreiber and Schmitz (1996): impose the spectrum, then the values, by turns."""
    # A length with a large prime factor makes the FFT crawl, and zeros at the end are harmless.
    length = len(values) if len(values) < 2000 else fast_length(len(values))
    mean = values.mean()
    amplitudes = np.abs(np.fft.rfft(values - mean, length))
    ordered = np.sort(values)
    for _ in range(_IAAFT_ROUNDS):
        spectrum = np.fft.rfft(rows - mean, length)
        spectrum *= amplitudes / (np.abs(spectrum) + 1e-12)
        smooth = np.fft.irfft(spectrum, length)[:, : len(values)].astype(np.float32)
        np.put_along_axis(rows, np.argsort(smooth, axis=1), ordered, axis=1)
    return rows
