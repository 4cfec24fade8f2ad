"""How often each caution on the rhythm appears, and what cleaning leaves of a slow one."""

from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.common import files, print_table
from benchmarks.rhythms import fibrillation, slow_with_pauses
from rhythm import ReadOptions, Recording, clean, read, surrogate
from rhythm.early_beats import early_beats_recur
from rhythm.irregularity import is_wholly_irregular

_GROUPS = {
    "sleep": "nights/sleeper*",
    "whole days": "nights/*.ecg",
    "meditation": "meditation/*",
    "free and paced breathing": "breathing/marsh*beats.csv",
    "dog and rabbit": "animals/*",
    "MIT-BIH 119 and 208 (premature beats)": "ecg/[12][10][98].hea",
    "MIT-BIH 203 (fibrillation and flutter)": "ecg/203.hea",
    "CPSC 2021, lasting fibrillation": "fibrillation/persistent*",
    "CPSC 2021, short spells of it": "fibrillation/paroxysmal*",
}
_AS_INTERVALS = ReadOptions(content="intervals", unit="ms")


def five_minutes(pattern: str) -> Iterator[Recording]:
    options = _AS_INTERVALS if "fibrillation" in pattern else ReadOptions()
    for recording in (read(path, options) for path in files(pattern)):
        starts = np.arange(
            recording.start_s, max(recording.end_s - 300, recording.start_s + 1), 300
        )
        counts = np.diff(np.searchsorted(recording.end_times_s, [starts, starts + 300]), axis=0)[0]
        yield from (recording.select(start, start + 300) for start in starts[counts > 100])


def _share(hearts: list[Recording], said: Callable[[Recording], bool] = is_wholly_irregular) -> str:
    return f"{np.mean([said(heart) for heart in hearts]):.1%}"


def main() -> None:
    rows = []
    for name, pattern in _GROUPS.items():
        hearts = list(five_minutes(pattern))
        twins = (
            ""
            if name.startswith(("MIT", "CPSC"))
            else _share([surrogate(heart) for heart in hearts])
        )
        rows.append((name, len(hearts), _share(hearts), twins, _share(hearts, early_beats_recur)))
    for spread in (0.15, 0.2, 0.3):
        hearts = [clean(fibrillation(seed, spread)) for seed in range(200)]
        name = f"simulated fibrillation, spread {spread:.0%}"
        rows.append((name, 200, _share(hearts), "", _share(hearts, early_beats_recur)))
    headings = (
        "Five minutes of",
        "Stretches",
        "Wholly irregular",
        "Once shuffled",
        "Early beats recur",
    )
    print_table(headings, rows)
    slow = map(slow_with_pauses, range(20))
    lost = np.mean([1 - clean(heart).valid[normal].mean() for heart, normal in slow])
    print(f"\nSimulated slow rhythm with pauses: {lost:.0%} of normal intervals masked")


if __name__ == "__main__":
    main()
