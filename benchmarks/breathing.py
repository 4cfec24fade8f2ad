"""Breathing from RR against breath marks, and the time in epochs with real breathing."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.common import print_table
from benchmarks.people import Person, intensive_care, marsh
from rhythm import Recording, breaths, synchrogram, synchronisation
from rhythm.breathing.breaths import counted_breaths
from rhythm.breathing.ridge import Bars

Cycles = tuple[np.ndarray, np.ndarray]
Errors = dict[str, list[np.ndarray]]  # by data set and person, for each minute

CANDIDATES = [Bars(fast, slow) for fast in (1.3, 1.4, 1.5, 1.7) for slow in (2.4, 2.7, 3.0)]
TOLERATED_ERROR = 1.0  # breaths a minute, among the people on whom the bars are chosen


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


def cross_validated(people: dict[str, tuple[Person, ...]]) -> Errors:
    """Each person's errors under the bars that count most minutes of all the others, within the
    tolerated error in each data set."""

    def errors_of(person: Person, bars: Bars) -> np.ndarray:
        found = counted_breaths(person.recording, bars)
        return minute_errors((found.starts_s, found.ends_s), person.marks_s)

    tried = [
        {name: [errors_of(person, bars) for person in group] for name, group in people.items()}
        for bars in CANDIDATES
    ]

    def merit(errors: Errors, left_out: tuple[str, int]) -> tuple[float, int]:
        others = [
            np.concatenate([e for place, e in enumerate(group) if (name, place) != left_out])
            for name, group in errors.items()
        ]
        worst = max(TOLERATED_ERROR, *(float(np.nanmean(group)) for group in others))
        return -worst, sum(int(np.isfinite(group).sum()) for group in others)

    return {
        name: [
            max(tried, key=partial(merit, left_out=(name, place)))[name][place]
            for place in range(len(group))
        ]
        for name, group in people.items()
    }


def error_and_share(errors: list[np.ndarray]) -> tuple[str, str]:
    minutes = np.concatenate(errors)
    return f"{np.nanmean(minutes):.2f}", f"{np.isfinite(minutes).mean():.0%}"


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


def _print_errors() -> None:
    people = {"MARSH": marsh(), "BIDMC": intensive_care()}
    rows = {"adaptive, cross-validated": cross_validated(people)}
    for method, find in (("paper", partial(ours, method="paper")), ("NeuroKit2", neurokit)):
        rows[method] = {
            name: [minute_errors(find(person.recording), person.marks_s) for person in group]
            for name, group in people.items()
        }
    print_table(
        ("Method", *(f"{name}: {what}" for name in people for what in ("error", "minutes"))),
        (
            (method, *(cell for group in errors.values() for cell in error_and_share(group)))
            for method, errors in rows.items()
        ),
    )
    recorded = [minute_errors(ours(p.recording, "recorded"), p.marks_s) for p in marsh()]
    print("\nMARSH's recorded breathing: error {} over {}".format(*error_and_share(recorded)))


def _print_epochs() -> None:
    own = [person.recording for person in marsh()]
    swapped = [
        replace(heart, signals=other.signals)
        for heart, other in zip(own, own[1:] + own[:1], strict=True)
    ]
    grams = [list(map(synchrogram, group)) for group in (own, swapped)]
    rows = []
    for window_s in (10, 20, 30, 60):
        seconds = [
            [synchronisation(gram, window_s=window_s).seconds_per_10_min for gram in group]
            for group in grams
        ]
        rows.append((window_s, *map(round, np.mean(seconds, axis=1))))
    print_table(("Window (s)", "Own breathing (s per 10 min)", "Another person's"), rows)


def main() -> None:
    _print_errors()
    _print_epochs()


if __name__ == "__main__":
    main()
