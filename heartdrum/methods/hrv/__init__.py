"""The standard figures of heart rate variability, with no norms and no score."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from heartdrum.text import duration, listed
from rhythm.hrv import BANDS, LONGEST_BRIDGE_S, MOST_BRIDGED, RATE_HZ, SMOOTHNESS, WINDOW_S, Hrv
from rhythm.recording import Recording
from rhythm.series import body_pace

KEY = "hrv"
TITLE = "Standard HRV"
NEEDS = "a few intervals; HF takes a minute, LF two and VLF five"
ABOUT = (
    "Differences are taken only between valid neighbours. "
    f"The spectrum is Welch's, from a cubic spline at {RATE_HZ:g} Hz, "
    f"in windows of up to {WINDOW_S} s that overlap by half. "
    f"A straight line bridges holes of up to {LONGEST_BRIDGE_S:g} s; no window spans a longer one."
)
SOURCE = sources.HRV
COLUMNS: Mapping[str, str] = {
    "mean_rr_ms": "Mean RR (ms)",
    "sdnn_ms": "SDNN (ms)",
    "rmssd_ms": "RMSSD (ms)",
    "pnn50_percent": "pNN50 (%)",
    "sd1_ms": "SD1 (ms)",
    "sd2_ms": "SD2 (ms)",
    "vlf_ms2": "VLF (ms²)",
    "lf_ms2": "LF (ms²)",
    "hf_ms2": "HF (ms²)",
    "lf_hf": "LF/HF",
}
_NOTABLY_BRIDGED = 0.05
_MOST_OF_THE_TIME = 0.8

_hrv = cached(rhythm.hrv)


def result(recording: Recording, options: Options) -> Hrv:
    return _hrv(recording, detrend=options.detrend != "none")


def numbers(recording: Recording, options: Options) -> Numbers:
    return picked(result(recording, options), *COLUMNS)


def sentence(recording: Recording, options: Options) -> str:
    found = result(recording, options)
    if found.sdnn_ms is None or found.rmssd_ms is None:
        return "No two usable intervals follow each other here, so there is no RMSSD."
    done = (
        f"after detrending by smoothness priors (λ = {SMOOTHNESS:g})"
        if found.detrended
        else "without detrending"
    )
    return (
        f"RMSSD is {found.rmssd_ms:.1f} ms and SDNN {found.sdnn_ms:.1f} ms "
        f"over {duration(recording.duration_s)}, {done}."
    )


def plain(recording: Recording, options: Options) -> str:
    found = result(recording, options)
    if found.mean_rr_ms is None or found.rmssd_ms is None:
        return "Too few beats follow each other here to measure how they vary."
    return (
        f"A heartbeat lasts about {found.mean_rr_ms:.0f} thousandths of a second (ms), "
        f"and typically differs from the last by {found.rmssd_ms:.0f}."
    )


def cautions(recording: Recording, options: Options) -> list[str]:
    spectrum, found = result(recording, options).spectrum, []
    if lacking := [name for name in BANDS if not spectrum or name not in spectrum.power_ms2]:
        needs = listed(f"{BANDS[name].needs_s / 60:g} min for {name}" for name in lacking)
        holes = (
            f", with no hole over {LONGEST_BRIDGE_S:g} s and at most {MOST_BRIDGED:.0%} missing"
            if len(recording.runs[0]) > 1
            else ""
        )
        found.append(f"No stretch is long enough: it takes {needs}{holes}.")
    if spectrum is None:
        return found
    if spectrum.used_s < _MOST_OF_THE_TIME * recording.duration_s:
        found.append(
            f"The spectrum's windows cover {duration(spectrum.used_s)} "
            f"of the {duration(recording.duration_s)}."
        )
    if spectrum.bridged_share > _NOTABLY_BRIDGED:
        found.append(
            f"Straight lines bridge {spectrum.bridged_share:.0%} of the time in the spectrum, "
            "which lowers HF and raises LF/HF."
        )
    if body_pace(recording) > 1:
        found.append("The bands are those for people. A heart this fast has its waves above them.")
    return found


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.hrv import charts

    found, shown = result(recording, options), []
    if found.spectrum:
        caption = "In the spectrum, a band's power is its area."
        shown.append(Figure("Spectrum", charts.spectrum, (found,), caption))
    if found.sd1_ms is not None:
        caption = (
            "The Poincaré plot sets each interval against the one before. "
            "The ellipse reaches SD1 across the diagonal and SD2 along it."
        )
        shown.append(Figure("Poincaré plot", charts.poincare, (found,), caption))
    return shown


CLAIMS: Claims = {}
