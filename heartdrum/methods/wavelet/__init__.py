"""Which rhythm leads in a channel, moment by moment."""

from collections.abc import Mapping

import numpy as np

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.channels import SLOW_RATE_HZ, in_words
from heartdrum.methods.method import Claims, Figure, Numbers
from heartdrum.methods.options import Options
from heartdrum.text import share
from rhythm.recording import Recording
from rhythm.series import RR, body_pace, channel_names
from rhythm.slow.wavelet import FREQUENCIES_HZ, WaveletMap

KEY = "wavelet"
TITLE = "Time-frequency map"
NEEDS = "several waves of the slowest rhythm of interest"
ABOUT = (
    "The map is the amplitude of a Morlet wavelet. Its ridge is the strongest frequency "
    "among those that rise above a smooth background by more than chance."
)
SOURCE = sources.SLOW_RHYTHM
COLUMNS: Mapping[str, str] = {}
_MOST_COLUMNS = 1500


def channel(recording: Recording, options: Options) -> str:
    return options.channel if options.channel in channel_names(recording) else RR


def result(recording: Recording, options: Options) -> WaveletMap:
    return _map(recording, channel(recording, options))


def time_frequency_map(recording: Recording, name: str) -> WaveletMap:
    """Over frequencies that suit the body's size."""
    pace = body_pace(recording)
    wave = rhythm.channel_series(recording, name, SLOW_RATE_HZ * pace)
    return rhythm.wavelet_map(wave, FREQUENCIES_HZ * pace, max_columns=_MOST_COLUMNS, pace=pace)


_map = cached(time_frequency_map)


def numbers(recording: Recording, options: Options) -> Numbers:
    ridge_hz = result(recording, options).clear_ridge_hz
    clear = np.isfinite(ridge_hz)
    # Never a mean of the middle two, which could lie between two rhythms.
    typical_hz = float(np.quantile(ridge_hz[clear], 0.5, method="lower")) if clear.any() else None
    return {"median_ridge_hz": typical_hz, "ridge_share": float(clear.mean())}


def sentence(recording: Recording, options: Options) -> str:
    name, found = channel(recording, options), numbers(recording, options)
    if (typical_hz := found["median_ridge_hz"]) is None:
        return f"No rhythm in {name} stands out from chance on the map."
    return (
        f"A rhythm in {name} stands out from chance for {share(found['ridge_share'])} of the time. "
        f"The strongest is typically at {typical_hz:.2f} Hz, one wave in {1 / typical_hz:.1f} s."
    )


def plain(recording: Recording, options: Options) -> str:
    name, found = in_words(recording, channel(recording, options)), numbers(recording, options)
    if (typical_hz := found["median_ridge_hz"]) is None:
        return f"No wave in {name} is clearer than chance would make it."
    return (
        f"A clear wave runs through {name} for {share(found['ridge_share'])} of the time, "
        f"typically one every {1 / typical_hz:.1f} seconds."
    )


def cautions(recording: Recording, options: Options) -> list[str]:
    return []


def figures(recording: Recording, options: Options, *, relative: bool = True) -> list[Figure]:
    from heartdrum.methods.wavelet import charts

    caption = (
        "Yellow is strong and blue weak (Morlet wavelet amplitude). "
        "Regions in full colour, outlined in white, beat chance; noise could give the pale rest. "
        "The orange ridge follows the strongest rhythm within them, up to two hours. "
        "Blank edges are the cone of influence, too near an end or a gap to trust."
    )
    arguments = result(recording, options), relative, body_pace(recording)
    return [Figure("Time-frequency map", charts.wavelet, arguments, caption)]


CLAIMS: Claims = {
    "a strongest rhythm": lambda *given: numbers(*given)["median_ridge_hz"] is not None,
}
