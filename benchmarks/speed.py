"""The core on a real day of beats, beside NeuroKit2 and PyWavelets."""

import warnings
from pathlib import Path

import neurokit2 as nk
import numpy as np
import pywt

import rhythm
from benchmarks.common import best_time, files, print_table
from benchmarks.nights import night_of
from rhythm.slow.wavelet import FREQUENCIES_HZ, OMEGA


def whole_job(path: Path) -> object:
    recording = rhythm.read(path)
    return rhythm.predominance(recording).pcr, rhythm.breaths(recording).mean_prq


def beside_neurokit(path: Path) -> tuple[object, ...]:
    day = rhythm.read(path)
    peaks, night = np.round(day.end_times_s * 128).astype(int), night_of(day)
    with warnings.catch_warnings(action="ignore"):
        theirs = best_time(
            lambda: nk.signal_fixpeaks(peaks, 128, iterative=False, method="kubios"), 3
        )
    ours, shuffles = (
        best_time(lambda: whole_job(path)),
        best_time(lambda: rhythm.pattern_test(night)),
    )
    return path.stem, len(day), theirs, ours, round(theirs / ours), shuffles


def main() -> None:
    days = files("nights/*.ecg") + files("nights/*.atr")
    print_table(
        (
            "Day",
            "Beats",
            "NeuroKit2 (s)",
            "Read to meanPRQ (s)",
            "Times as fast",
            "199 shuffles of the night (s)",
        ),
        map(beside_neurokit, days),
    )

    hour = rhythm.channel_series(rhythm.read(days[0]).select(0, 3600), "RR", 4)
    centre = OMEGA / (2 * np.pi)
    scales = centre * 4 / FREQUENCIES_HZ
    theirs = best_time(
        lambda: np.abs(pywt.cwt(hour.values, scales, f"cmor2.0-{centre}", method="fft")[0]), 20
    )
    ours = best_time(lambda: rhythm.wavelet_map(hour), 20)
    print_table(
        ("Wavelet map of an hour (s)", "PyWavelets, FFT (s)", "Times as fast"),
        [(ours, theirs, theirs / ours)],
    )

    minutes = rhythm.simulate([rhythm.Stage(1200, rhythm.Heart())]).recording
    pair = [rhythm.channel_series(minutes, name, 10) for name in ("RR", "Breathing")]
    settings = (
        {},
        *(
            {"delay": d, "dimension": m, "radius": r}
            for d, m, r in ((10, 9, 0.4), (12, 6, 0.3), (13, 4, 0.2))
        ),
    )
    print_table(
        ("Transinformation of 20 min: delay, dimension, radius", "Time (s)"),
        (
            (
                ", ".join(map(str, s.values())) or "automatic",
                best_time(lambda s=s: rhythm.transinformation(*pair, **s), 2),
            )
            for s in settings
        ),
    )


if __name__ == "__main__":
    main()
