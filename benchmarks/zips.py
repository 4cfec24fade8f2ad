"""Many short recordings, read from a folder, from its zip, and from a zip inside a zip."""

import shutil
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.common import files, print_table
from rhythm import read
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import sources_at


def seconds_to_read(path: Path, count: int) -> float:
    """The processor's time, so that other programs do not count."""
    started = time.process_time()
    if len(read_all(sources_at(path))) != count:
        raise SystemExit(f"{path} did not give {count} readings")
    return time.process_time() - started


def measure(folder: Path, count: int) -> list[float]:
    day_ms = read(files("nights/*.ecg")[0]).intervals_ms
    (plain := folder / "plain").mkdir(parents=True)
    for number in range(count):
        np.savetxt(plain / f"{number}.txt", day_ms[20 * number :][:300], "%.0f")
    once = shutil.make_archive(str(folder / "once"), "zip", plain)
    twice = shutil.make_archive(str(folder / "twice"), "zip", folder, "once.zip")
    return [seconds_to_read(Path(path), count) for path in (plain, once, twice)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        print_table(
            ("Files", "Folder (s)", "Zip (s)", "Zip in a zip (s)"),
            ((count, *measure(Path(name, str(count)), count)) for count in (250, 1000)),
        )


if __name__ == "__main__":
    main()
