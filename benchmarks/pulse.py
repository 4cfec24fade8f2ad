"""Pulse waves against the same person's ECG, and waves that hold no heart. All are unnamed."""

from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import drawn
from benchmarks.common import files, print_table
from benchmarks.ecg import f1
from rhythm import ReadOptions, Recording, clean
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.waves.channels import Channel, from_channels

SEEDS = range(2000, 2100)  # the rules were chosen on seeds below 1100
IN_THE_TESTS = ("03", "11", "13", "31", "47")


def unnamed(wave: np.ndarray, rate_hz: float) -> Recording | None:
    try:
        channel = Channel("column 1", rate_hz, lambda: wave)
        return clean(from_channels([channel], ReadOptions(), Draft("")))
    except ReadError:
        return None


def against_ecg(path: Path, every: int = 1) -> dict[str, Any]:
    """With `every` nth sample of the pulse wave."""
    with np.load(path) as record:
        rate_hz = float(record["rate_hz"])
        ecg = unnamed(record["ecg"], rate_hz)
        pulse = unnamed(record["pulse"][::every], rate_hz / every)
    if ecg is None or pulse is None:
        return {"kinds": (), "polarity": "", "F1": 0.0, "error_ms": np.nan}
    latest = np.maximum(np.searchsorted(ecg.end_times_s, pulse.end_times_s) - 1, 0)
    # The pulse arrives after its R wave; the lag is the one at which most intervals agree.
    lags_s = np.median(pulse.end_times_s - ecg.end_times_s[latest])
    lags_s = lags_s + np.arange(-1, 3) * np.median(ecg.intervals_ms) / 1000
    fits = []
    for lag_s in lags_s:
        sent_s = pulse.end_times_s - lag_s
        nearest = np.abs(sent_s[:, np.newaxis] - ecg.end_times_s).argmin(axis=1)
        errors_ms = np.abs(pulse.intervals_ms - ecg.intervals_ms[nearest])[pulse.valid]
        fits.append((f1(sent_s, ecg.end_times_s), float(np.median(errors_ms))))
    score, error_ms = max(fits, key=lambda fit: (round(fit[0], 2), -fit[1]))
    details = [dict(recording.origin.details) for recording in (ecg, pulse)]
    return {
        "kinds": tuple(found["Content"] for found in details),
        "polarity": details[1]["Polarity"],
        "F1": score,
        "error_ms": error_ms,
    }


def _summary(paths: list[Path], every: int) -> tuple[object, ...]:
    rows = [against_ecg(path, every) for path in paths]
    scores = [row["F1"] for row in rows]
    return (
        f"{125 // every} Hz",
        f"{sum(row['kinds'] == ('ecg', 'pulse') for row in rows)} of {len(rows)}",
        sum(row["polarity"] == "inverted" for row in rows),
        f"{np.median(scores):.3f}",
        f"{min(scores):.3f}",
        f"{np.nanmedian([row['error_ms'] for row in rows]):.1f} ms",
    )


def main() -> None:
    import edfio

    paths = files("bidmc/*.npz")
    held_out = [path for path in paths[1::2] if path.stem[-2:] not in IN_THE_TESTS]
    halves = {"development": [p for p in paths if p not in held_out], "held out": held_out}
    print_table(
        ("People", "Rate", "Both kinds right", "Inverted", "F1, median", "Lowest", "Error"),
        ((name, *_summary(half, every)) for name, half in halves.items() for every in (1, 5)),
    )
    brain = [s for s in edfio.read_edf(files("ecg/*.edf")[0]).signals if "EEG" in s.label]
    belts = [np.genfromtxt(p, delimiter=",")[1:, -1] for p in files("breathing/*respiration.csv")]
    groups = {
        "real EEG": [(s.data, s.sampling_frequency) for s in brain],
        "real breathing": [(np.load(path)["breathing"], 125.0) for path in paths]
        + [(belt, 10.0) for belt in belts],
    }
    groups |= {
        f"simulated {kind}": [drawn.no_heart(kind, seed) for seed in SEEDS]
        for kind in drawn.NO_HEART
    }
    print_table(
        ("No heart", "Waves", "Accepted"),
        (
            (name, len(waves), sum(unnamed(*wave) is not None for wave in waves))
            for name, waves in groups.items()
        ),
    )


if __name__ == "__main__":
    main()
