"""R peaks and the artefact mask, against the cardiologists' labels of MIT-BIH."""

import warnings
from pathlib import Path

import numpy as np

from benchmarks.common import files, print_table
from rhythm import Recording, clean, read

MATCH_S = 0.15  # the window of ANSI/AAMI EC57


def f1(found_s: np.ndarray, true_s: np.ndarray) -> float:
    from wfdb.processing import compare_annotations

    result = compare_annotations(
        *(np.round(t * 1000).astype(int) for t in (true_s, found_s)), round(MATCH_S * 1000)
    )
    return float(2 * result.tp / (2 * result.tp + result.fp + result.fn))


def measure(header: Path) -> dict[str, float]:
    import sleepecg
    import wfdb

    with warnings.catch_warnings(action="ignore"):
        record, notes = (
            wfdb.rdrecord(header.with_suffix(""), channels=[0]),
            wfdb.rdann(str(header.with_suffix("")), "atr"),
        )
    is_beat = np.isin(notes.symbol, list("NLRBAaJSVrFejnE/fQ?"))
    true_s, labels = notes.sample[is_beat] / record.fs, np.array(notes.symbol)[is_beat]
    premature, normal = labels[1:] == "V", (labels[1:] == "N") & (labels[:-1] == "N")
    detected = read(header)
    # The detected interval that ends at each labelled beat or, if that was missed, holds it.
    holding = np.minimum(
        np.searchsorted(detected.end_times_s, true_s[1:] - MATCH_S), len(detected) - 1
    )
    by_ecg, by_timing = (
        ~detected.valid[holding],
        ~clean(Recording.from_intervals(np.diff(true_s) * 1000)).valid,
    )
    return {
        "F1": f1(np.r_[detected.start_s, detected.end_times_s], true_s),
        "sleepecg's F1": f1(
            sleepecg.detect_heartbeats(record.p_signal[:, 0], record.fs) / record.fs, true_s
        ),
        "V beats": int(premature.sum()),
        "V masked, from ECG": by_ecg[premature].mean() if premature.any() else np.nan,
        "V masked, from RR": by_timing[premature].mean() if premature.any() else np.nan,
        "NN masked, from ECG": by_ecg[normal].mean(),
        "NN masked, from RR": by_timing[normal].mean(),
    }


def main() -> None:
    rows = {header.stem: measure(header) for header in files("ecg/*.hea")}

    def cell(name: str, value: float) -> str:
        return (
            f"{value:.4f}"
            if "F1" in name
            else ""
            if np.isnan(value)
            else f"{value:.1%}"
            if "masked" in name
            else str(value)
        )

    print_table(
        ("Record", *next(iter(rows.values()))),
        ((name, *(cell(*item) for item in row.items())) for name, row in rows.items()),
    )
    groups = {
        "meditation": "meditation/*.med",
        "sleep": "nights/sleeper*",
        "dog": "animals/Dog*",
        "rabbit": "animals/Rabbit*",
    }
    shares = {
        name: [1 - read(path).valid.mean() for path in files(pattern)]
        for name, pattern in groups.items()
    }
    print_table(
        ("Recordings", "Masked, median", "Most"),
        ((n, f"{np.median(s):.1%}", f"{max(s):.1%}") for n, s in shares.items()),
    )


if __name__ == "__main__":
    main()
