"""What the commands share: the data folder, timing and tables."""

import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path

DATA = Path(os.environ.get("HEARTDRUM_DATA") or Path(__file__).parents[2] / "shared" / "data")


def files(pattern: str) -> list[Path]:
    if not (found := sorted(DATA.glob(pattern))):
        raise SystemExit(f"No {pattern} in {DATA}. Set HEARTDRUM_DATA to the folder of recordings.")
    return found


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The quickest of several runs, so that imports and other programs do not count."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def print_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    names = list(headings)
    print(f"\n| {' | '.join(names)} |\n|{'---|' * len(names)}")
    for row in rows:
        print(
            f"| {' | '.join(f'{c:.3g}' if isinstance(c, float) else str(c) for c in row)} |",
            flush=True,
        )
