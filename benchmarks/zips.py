"""Many short recordings, read from a folder, from its zip, and from a zip inside a zip."""

import shutil
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.common import best_time, files, print_table
from rhythm import read
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import sources_at


def read_everything(path: Path, count: int) -> None:
    if len(read_all(sources_at(path))) != count:
        raise SystemExit(f"{path} did not give {count} readings")


def measure(folder: Path, count: int) -> list[float]:
    day_ms = read(files("nights/*.ecg")[0]).intervals_ms
    (plain := folder / "plain").mkdir(parents=True)
    for number in range(count):
        np.savetxt(plain / f"{number}.txt", day_ms[20 * number :][:300], "%.0f")
    once = shutil.make_archive(str(folder / "once"), "zip", plain)
    twice = shutil.make_archive(str(folder / "twice"), "zip", folder, "once.zip")
    return [best_time(partial(read_everything, Path(p), count), 2) for p in (plain, once, twice)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        print_table(
            ("Files", "Folder (s)", "Zip (s)", "Zip in a zip (s)"),
            ((count, *measure(Path(name, str(count)), count)) for count in (250, 1000)),
        )


if __name__ == "__main__":
    main()
