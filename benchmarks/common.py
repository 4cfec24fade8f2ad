"""What the commands share: the data folder, timing and tables."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

DATA = Path(os.environ.get("HEARTDRUM_DATA") or Path(__file__).parents[2] / "shared" / "data")
HEARTDRUM = (sys.executable, "-m", "heartdrum")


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


def memory_mb(pid: int) -> float:
    """Resident memory of a process and its children; 0 once it has ended."""
    import psutil

    try:
        family = [process := psutil.Process(pid), *process.children(recursive=True)]
        return sum(member.memory_info().rss for member in family) / 1e6
    except psutil.Error:
        return 0.0


def run_measured(command: Iterable[object]) -> tuple[float, int]:
    """Seconds and peak megabytes of a command, which must succeed."""
    started, peak = time.perf_counter(), 0.0
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, memory_mb(process.pid))
            time.sleep(0.03)
    if process.returncode:
        raise SystemExit(f"{process.args} failed")
    return time.perf_counter() - started, round(peak)


def print_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    names = list(headings)
    print(f"\n| {' | '.join(names)} |\n|{'---|' * len(names)}")
    for row in rows:
        print(
            f"| {' | '.join(f'{c:.3g}' if isinstance(c, float) else str(c) for c in row)} |",
            flush=True,
        )
