"""Breathing from RR against the MARSH breath marks, and synchronisation with real breathing."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.common import files, print_table
from rhythm import Recording, breaths, read, synchrogram, synchronisation, synchronisation_test
from rhythm.readers.batch import read_breathing
from rhythm.readers.source import Source

Cycles = tuple[np.ndarray, np.ndarray]


def minute_errors(cycles: Cycles, marks_s: np.ndarray) -> np.ndarray:
    """For each whole minute, the error of 60 / mean breath length; NaN where no breath is found."""
    minutes = int(marks_s[-1] // 60)

    def rates(starts_s: np.ndarray, ends_s: np.ndarray) -> np.ndarray:
        minute = ((starts_s + ends_s) / 120).astype(int)
        count, total = (
            np.bincount(minute, w, minutes)[:minutes] for w in (None, ends_s - starts_s)
        )
        return 60 * count / np.where(count > 0, total, np.nan)

    truth = rates(marks_s[:-1], marks_s[1:])
    return np.abs(rates(*cycles) - truth)[np.isfinite(truth)]


def marks_of(beats: Path) -> np.ndarray:
    return np.loadtxt(str(beats).replace("beats.csv", "breath-marks.csv"), skiprows=1)


def ours(recording: Recording, method: str) -> Cycles:
    found = breaths(recording, method=method)
    return found.starts_s, found.ends_s


def neurokit(recording: Recording, rate_hz: int = 10) -> Cycles:
    import neurokit2 as nk

    grid_s = np.arange(0, recording.end_s, 1 / rate_hz)
    pulse = np.interp(grid_s, recording.end_times_s, 60_000 / recording.intervals_ms)
    peaks_s = (
        nk.rsp_peaks(nk.ecg_rsp(pulse, sampling_rate=rate_hz), sampling_rate=rate_hz)[1][
            "RSP_Peaks"
        ]
        / rate_hz
    )
    return peaks_s[:-1], peaks_s[1:]


def main() -> None:
    paths = files("breathing/marsh-*-beats.csv")
    belts = [
        read_breathing(Source.from_path(str(p).replace("beats.csv", "respiration.csv")))
        for p in paths
    ]
    recordings = [
        replace(read(path), signals={"Breathing": belt})
        for path, belt in zip(paths, belts, strict=True)
    ]
    rows = []
    for method in ("adaptive", "paper", "NeuroKit2", "recorded"):
        cycles = [neurokit(r) if method == "NeuroKit2" else ours(r, method) for r in recordings]
        errors = [
            minute_errors(found, marks_of(path)) for found, path in zip(cycles, paths, strict=True)
        ]
        parts = (np.concatenate(part) for part in (errors[::2], errors[1::2], errors))
        rows.append(
            (
                method,
                *(f"{np.nanmean(part):.2f}" for part in parts),
                f"{np.isfinite(np.concatenate(errors)).mean():.1%}",
            )
        )
    print_table(
        ("Method", "8 used in development", "7 held out", "All 15", "Minutes covered"), rows
    )

    swapped = [
        replace(r, signals={"Breathing": belt})
        for r, belt in zip(recordings, belts[1:] + belts[:1], strict=True)
    ]
    grams = [[synchrogram(recording) for recording in group] for group in (recordings, swapped)]
    print_table(
        ("Window (s)", "Own breathing (s per 10 min)", "Another person's"),
        (
            (
                w,
                *(
                    round(
                        np.mean([synchronisation(g, window_s=w).seconds_per_10_min for g in group])
                    )
                    for group in grams
                ),
            )
            for w in (10, 20, 30, 60)
        ),
    )
    own, other = (
        sum(synchronisation_test(recording).coupled for recording in group)
        for group in (recordings, swapped)
    )
    print(
        "\nCalled coupled: "
        f"{own} of {len(paths)} with their own breathing, {other} with another person's"
    )


if __name__ == "__main__":
    main()
