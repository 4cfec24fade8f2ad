"""The 0.15 Hz rhythm, its spindles, and its time in step with the breathing."""

from collections.abc import Mapping

import numpy as np

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.channels import (
    SLOW_RATE_HZ,
    breathing_channel,
    in_words,
    series,
    slow_channel,
)
from heartdrum.methods.method import Claims, Figure, Numbers
from heartdrum.methods.options import Options
from heartdrum.text import counted, duration, p_text, share
from rhythm.breathing.breaths import breathing_phase
from rhythm.breathing.recorded import usable_breathing
from rhythm.chance.comparison import Comparison
from rhythm.recording import Recording
from rhythm.series import RR
from rhythm.slow.band import BandLocking, SlowBand, band_locking

KEY = "slow_band"
TITLE = "The 0.15 Hz rhythm"
NEEDS = "a few minutes, and recorded breathing for the time in step"
ABOUT = (
    "The channel passes a Gaussian filter at 0.15 ± 0.03 Hz. "
    "It is present where it is strong and rises above a smooth background by more than chance. "
    "Spindles are the stretches in which its envelope grows and fades."
)
SOURCE = sources.SLOW_RHYTHM
COLUMNS: Mapping[str, str] = {"present_s": "0.15 Hz band (s)"}

_band = cached(rhythm.slow_band)
_locking = cached(band_locking)
_phase = cached(breathing_phase)


def result(recording: Recording, options: Options) -> SlowBand:
    return _band(series(recording, slow_channel(recording, options), SLOW_RATE_HZ))


def locking(recording: Recording, options: Options) -> BandLocking:
    breathing_channel(recording)  # says why, if there is none
    return _locking(result(recording, options), _phase(recording, method="recorded"))


def numbers(recording: Recording, options: Options) -> Numbers:
    band = result(recording, options)
    locked = locking(recording, options) if usable_breathing(recording) else None
    return {
        "channel": slow_channel(recording, options),
        "present_s": band.present_s,
        "spindles": np.round(band.spindles, 2).tolist(),
        "locked_s": locked and locked.seconds,
        "locked_by_chance_s": locked and locked.chance_seconds,
        "locked_p": locked and locked.total.p,
    }


def sentence(recording: Recording, options: Options) -> str:
    band = result(recording, options)
    name = slow_channel(recording, options)
    if not band.present_s:
        return f"No 0.15 Hz rhythm stands out from chance in {name}."
    present = (
        f"The 0.15 Hz band is strong beyond chance in {name} "
        f"for {share(band.present_s / band.series.duration_s)} of the time, "
        f"with {counted(len(band.spindles), 'spindle')}."
    )
    if not usable_breathing(recording):
        return present
    total = locking(recording, options).total
    if not total.observed:
        return f"{present} It is never in step with the breathing."
    return (
        f"{present} It is in step with the breathing for {duration(total.observed)}: "
        f"{against_other_times(total, duration(total.expected))}."
    )


def against_other_times(test: Comparison, expected: str) -> str:
    verdict = "more than chance" if test.beyond_chance else "no more than chance could give"
    return f"{verdict} ({expected} with the breathing from other times, {p_text(test.p)})"


def plain(recording: Recording, options: Options) -> str:
    band, name = result(recording, options), in_words(recording, slow_channel(recording, options))
    if not band.present_s:
        return f"No wave of about seven seconds stands out in {name}."
    part = share(band.present_s / band.series.duration_s)
    said = f"A wave of about seven seconds runs through {name} for {part} of the time."
    if usable_breathing(recording) and locking(recording, options).total.beyond_chance:
        return f"{said} It keeps step with the breath."
    return said


def cautions(recording: Recording, options: Options) -> list[str]:
    return []


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.slow_band import charts

    caption = (
        "The channel between 0.12 and 0.18 Hz, with its envelope. "
        "Green stretches are spindles, in which the wave grows and fades. "
        "Any filtered noise does that too, so only those that beat chance are marked."
    )
    name = slow_channel(recording, options)
    unit = "ms" if name == RR else recording.signals[name].unit or "sensor's units"
    return [Figure("The 0.15 Hz band", charts.band, (result(recording, options), unit), caption)]


CLAIMS: Claims = {
    "a 0.15 Hz rhythm": lambda *given: result(*given).present_s > 0,
    "spindles": lambda *given: bool(result(*given).spindles),
    "the band keeps step with breathing": lambda *given: locking(*given).total.beyond_chance,
}
