"""The Morlet time-frequency map."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.series import Series, padded_spectrum
from rhythm.slow.background import FITTED_HZ, background

OMEGA = 6.0
FREQUENCIES_HZ = np.geomspace(0.04, 0.6, 64)
_CONE_WAVES = 2**0.5 * OMEGA / (2 * np.pi)
_BANDS_PER_E_FOLD = OMEGA  # as many as are independent, and as many again for those between


@dataclass(frozen=True, eq=False)
class WaveletMap:
    """A series' amplitude at each frequency and time.

    `amplitude` has a row for each frequency. A sine of amplitude A shows as A. `edge_s` is each
    column's distance from the nearest end or long gap. `clear` marks where the amplitude rises
    above the smooth background by more than chance, allowing for the whole map.
    """

    times_s: FloatArray
    frequencies_hz: FloatArray
    amplitude: NDArray[np.float32]
    edge_s: FloatArray
    clear: BoolArray

    @property
    def relative(self) -> NDArray[np.float32]:
        """The paper's scaling: each moment as a share of its own maximum."""
        return np.asarray(self.amplitude / np.maximum(self.amplitude.max(axis=0), 1e-6))

    @property
    def cone_hz(self) -> FloatArray:
        """At each time, the frequency below which an edge distorts the map."""
        return np.asarray(_CONE_WAVES / np.maximum(self.edge_s, 1e-3))

    @property
    def trusted(self) -> BoolArray:
        """Whether each point of the map lies outside the cone of influence."""
        return self.frequencies_hz[:, np.newaxis] >= self.cone_hz

    @property
    def ridge_hz(self) -> FloatArray:
        """The strongest frequency at each time, between rows; NaN inside the cone of influence."""
        return self._frequency_of(self.amplitude.argmax(axis=0))

    @property
    def clear_ridge_hz(self) -> FloatArray:
        """The strongest of the crests that beat chance at each time; NaN where none does."""
        around = np.pad(self.amplitude, ((1, 1), (0, 0)), constant_values=np.inf)
        crests = self.clear & (self.amplitude >= np.maximum(around[:-2], around[2:]))
        ridge = self._frequency_of(np.where(crests, self.amplitude, 0).argmax(axis=0))
        return np.where(crests.any(axis=0), ridge, np.nan)

    def _frequency_of(self, row: IntArray) -> FloatArray:
        inner = np.clip(row, 1, len(self.frequencies_hz) - 2)
        below, at, above = np.log(
            self.amplitude[inner + np.array([[-1], [0], [1]]), np.arange(len(row))] + 1e-12
        )
        shift = np.where(
            row == inner, (below - above) / np.minimum(2 * (below - 2 * at + above), -1e-9), 0
        )
        ridge = np.interp(row + shift, np.arange(len(self.frequencies_hz)), self.frequencies_hz)
        return np.where(
            (ridge >= self.cone_hz) & (self.amplitude.max(axis=0) > 1e-6), ridge, np.nan
        )


def wavelet_map(
    series: Series,
    frequencies_hz: FloatArray = FREQUENCIES_HZ,
    *,
    max_columns: int | None = None,
    pace: float = 1.0,
) -> WaveletMap:
    """Compute a series' time-frequency map with Morlet wavelets.

    Their omega is 6; the paper gives no value. A row is a frequency in Hz and a column a time in
    seconds. Departure: amplitudes are in the unit of the series, and the paper's scaling is in
    `relative`. With `max_columns`, neighbouring columns are averaged as they are made, which bounds
    memory. The background is fitted from 0.015 to 0.45 Hz, times `pace` for a small animal.

    >>> from rhythm import channel_series, simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> found = wavelet_map(channel_series(recording, "RR", 4))
    >>> round(float(np.nanmedian(found.ridge_hz)), 2)  # 15 breaths a minute
    0.25
    """
    from scipy import fft

    if (
        len(frequencies_hz) < 3
        or not 0 < frequencies_hz.min() < frequencies_hz.max() < series.rate_hz / 2
    ):
        raise ParameterError(
            f"Give three or more frequencies between 0 and {series.rate_hz / 2:g} Hz."
        )
    if series.duration_s < 3 / frequencies_hz.max():
        raise NotEnoughDataError(
            f"{series.duration_s:.0f} s are too short for a map. Select a minute or more."
        )
    count = len(series.values)
    step = 1 if max_columns is None else -(-count // max_columns)
    columns = count // step
    axis_hz, spectrum, length = padded_spectrum(series, 3 / frequencies_hz.min())
    amplitude = np.empty((len(frequencies_hz), columns), np.float32)
    clear = np.empty(amplitude.shape, bool)
    noise = background(series, FITTED_HZ[0] * pace, FITTED_HZ[1] * pace)
    bands = 1 + _BANDS_PER_E_FOLD * np.log(frequencies_hz.max() / frequencies_hz.min())
    edge_s = series.distance_to_edge_s(series.times_s)
    for row, centre in enumerate(frequencies_hz):
        near = slice(*np.searchsorted(axis_hz, centre * np.array([1 - 5 / OMEGA, 1 + 5 / OMEGA])))
        passed = np.zeros(length, np.complex64)
        passed[near] = (
            2 * spectrum[near] * np.exp(-0.5 * (OMEGA * (axis_hz[near] / centre - 1)) ** 2)
        )
        wave = np.abs(fft.ifft(passed, overwrite_x=True)[:count])
        amplitude[row] = wave[: columns * step].reshape(columns, step).mean(axis=1)
        # An envelope changes little within one wave, so the test needs no more samples than that.
        skip = max(1, int(series.rate_hz / centre / 2))
        usable = edge_s[::skip] >= _CONE_WAVES / centre
        marked = noise.exceeded(wave[::skip], usable, centre, centre / OMEGA, bands)
        clear[row] = marked[(np.arange(columns) * step + step // 2) // skip]
    times_s = series.times_s[: columns * step].reshape(columns, step).mean(axis=1)
    return WaveletMap(times_s, frequencies_hz, amplitude, series.distance_to_edge_s(times_s), clear)
