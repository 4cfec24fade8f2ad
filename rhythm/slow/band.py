"""The 0.15 Hz band, its spindles, and its time in step with breathing."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.chance.comparison import FEWEST_SURROGATES, Comparison, p_value
from rhythm.errors import NotEnoughDataError
from rhythm.series import ComplexArray, Series, band_pass, moving_mean, padded_spectrum
from rhythm.slow.background import FITTED_HZ, background

CENTRE_HZ, WIDTH_HZ = 0.15, 0.03
# Breaths to slow waves, as the paper writes them.
LOCKINGS = {"1:1": (1, 1), "2:1": (2, 1), "1:2": (1, 2)}
_WINDOW_S = 40.0
# A rhythm that is stronger in a neighbouring band lies outside ours, and only leaks into it.
_WITH_NEIGHBOURS_HZ = CENTRE_HZ + 2 * WIDTH_HZ * np.array([0, -1, 1])
_CREST_WINDOWS = 2
_WHOLE_BAND_HZ = (0.05, 0.5)
_PRESENT_SHARE = 0.25
_LOCKED = 0.9
_SHORTEST_SPINDLE_S = 20.0


@dataclass(frozen=True, eq=False)
class SlowBand:
    """The 0.15 Hz band of a series, where it is present, and its spindles.

    `wave` is the band's analytic signal on the grid of `series`. It is `present` where it holds a
    quarter of the power from 0.05 to 0.5 Hz, outweighs the bands on either side, and rises above
    the smooth background by more than chance. Spindles are (start_s, end_s).
    """

    series: Series
    wave: ComplexArray
    present: BoolArray
    spindles: tuple[tuple[float, float], ...]

    @cached_property
    def filtered(self) -> Series:
        """The series with only this band left in it."""
        return replace(self.series, values=self.wave.real)

    @property
    def envelope(self) -> FloatArray:
        """The band's amplitude at each sample, in the unit of the series."""
        return np.abs(self.wave)

    @property
    def present_s(self) -> float:
        """The total time for which the band is `present`."""
        return float(self.present.sum() / self.series.rate_hz)


@dataclass(frozen=True)
class BandLocking:
    """The seconds for which the 0.15 Hz band keeps step with the breath, at each of `LOCKINGS`.

    `chance_seconds` are the same with the breathing taken from other times. `total` sets the
    seconds at all three together against those other times.
    """

    seconds: dict[str, float]
    chance_seconds: dict[str, float]
    total: Comparison


def slow_band(series: Series) -> SlowBand:
    """Filter out the 0.15 Hz band of a series, and find where it is present.

    The filter is a Gaussian band-pass with a standard deviation of 0.03 Hz. The wave and its
    envelope are in the unit of the series, and spindles in seconds. Inferred: the paper's "± 0.03
    Hz" is a standard deviation. Departure: it marks spindles by eye. Here one is a rise and fall of
    the envelope by half its height or more, over at least three waves, while the band is present.

    >>> from rhythm import channel_series, simulate_preset
    >>> recording = simulate_preset("relaxation").recording
    >>> band = slow_band(channel_series(recording, "Pulse wave", 4))
    >>> len(band.spindles)  # the model makes one every 110 s, for 660 s
    6
    """
    from scipy.signal import find_peaks

    if series.duration_s < _WINDOW_S:
        raise NotEnoughDataError(
            f"The 0.15 Hz band needs {_WINDOW_S:.0f} s, and there are {series.duration_s:.0f}. "
            "Select more."
        )
    frequencies, spectrum, length = padded_spectrum(series, 30)
    gains = 2 * np.exp(-0.5 * ((frequencies - _WITH_NEIGHBOURS_HZ[:, np.newaxis]) / WIDTH_HZ) ** 2)
    wave, *beside = np.fft.ifft(spectrum * gains, length)[:, : len(series.values)]
    width, envelope = round(_WINDOW_S * series.rate_hz), np.abs(wave)
    power = moving_mean(band_pass(series, *_WHOLE_BAND_HZ) ** 2, width)
    present = moving_mean(envelope**2 / 2, width) > _PRESENT_SHARE * power + 1e-9
    usable = series.distance_to_edge_s(series.times_s) > 0
    for other in beside:
        usable &= moving_mean(envelope**2 - np.abs(other) ** 2, _CREST_WINDOWS * width) > 0
    present &= background(series, *FITTED_HZ).exceeded(envelope, usable, CENTRE_HZ, WIDTH_HZ)
    peaks, about = find_peaks(
        envelope, prominence=envelope / 2, width=0, rel_height=0.8, wlen=10 * width
    )
    spindles = [
        (
            float(series.start_s + left / series.rate_hz),
            float(series.start_s + right / series.rate_hz),
        )
        for peak, left, right in zip(peaks, about["left_ips"], about["right_ips"], strict=True)
        if present[peak] and right - left >= _SHORTEST_SPINDLE_S * series.rate_hz
    ]
    # A tall spindle's flanks can reach around a smaller neighbour; the inner ones are kept.
    inner = [
        a for a, b in zip(spindles, [*spindles[1:], (np.inf, np.inf)], strict=False) if a[1] < b[1]
    ]
    return SlowBand(series, wave, present, tuple(inner))


def band_locking(band: SlowBand, breathing_phase: Series) -> BandLocking:
    """Measure for how long the 0.15 Hz band keeps step with the breath.

    The two phases then keep their distance: their mean vector is above 0.9 over 40 s. Time in which
    the breathing is not known never counts.
    """
    series = band.series
    breath = np.interp(series.times_s, breathing_phase.times_s, breathing_phase.values)
    known = np.interp(series.times_s, breathing_phase.times_s, breathing_phase.known) == 1
    slow, width = np.unwrap(np.angle(band.wave)), round(_WINDOW_S * series.rate_hz)
    pairs = [(np.exp(-1j * n * slow), np.exp(1j * m * breath)) for n, m in LOCKINGS.values()]
    held = np.zeros((FEWEST_SURROGATES + 1, len(pairs)))
    lost = np.zeros(len(held))
    for row, shift in enumerate(other_times(len(slow)) if band.present.any() else ()):
        in_step = band.present & np.array(
            [np.abs(moving_mean(a * np.roll(b, shift), width)) > _LOCKED for a, b in pairs]
        )
        in_step &= np.roll(known, shift)
        held[row] = in_step.sum(axis=1) / series.rate_hz
        if shift == 0:
            own = in_step
        # The shifted breathing jumps where its ends meet, which must not count in favour of the
        # original: two steady rhythms would pass on that alone.
        seam = slice(max(0, shift - width // 2), shift + width // 2)
        lost[row] = (own[:, seam].sum() - in_step[:, seam].sum()) / series.rate_hz
    totals = held.sum(axis=1)
    return BandLocking(
        dict(zip(LOCKINGS, held[0].tolist(), strict=True)),
        dict(zip(LOCKINGS, held[1:].mean(axis=0).tolist(), strict=True)),
        Comparison(
            float(totals[0]), totals[1:], p_value(totals[0], (totals + np.maximum(lost, 0))[1:])
        ),
    )


def other_times(count: int) -> list[int]:
    """Even shifts around a series of this length: 0, then the 19 that stand for chance."""
    return [turn * count // (FEWEST_SURROGATES + 1) for turn in range(FEWEST_SURROGATES + 1)]
