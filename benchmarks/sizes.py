"""The command line on the paper's study size, and on the largest files that it promises to read."""

import tempfile
from pathlib import Path

import edfio
import numpy as np
import wfdb

from benchmarks.common import HEARTDRUM, files, print_table, run_measured
from rhythm import read

_FILLER = '<Record type="HKQuantityTypeIdentifierStepCount" startDate="2024-03-01" value="12"/>\n'


def study(folder: Path, count: int) -> Path:
    """Text files, each one of the real days turned by its own amount."""
    days = [read(path).intervals_ms for path in files("nights/*.ecg")]
    (inside := folder / f"study-{count}").mkdir()
    for number in range(count):
        values = np.roll(days[number % len(days)], 100 * number).round().astype(int)
        (inside / f"{number}.txt").write_text("\n".join(map(str, values.tolist())))
    return inside


def fortnight(folder: Path) -> Path:
    values = np.tile(read(files("nights/*.ecg")[0]).intervals_ms, 15)
    np.savetxt(folder / "beats.csv", np.c_[np.cumsum(values) / 1000, values], "%.3f", ",")
    return folder / "beats.csv"


def day_of_ecg(folder: Path, suffix: str) -> Path:
    record = wfdb.rdrecord(files("ecg/100.hea")[0].with_suffix(""), sampto=648_000)
    half_hour = record.p_signal[:, 0]
    if suffix == "edf":
        edfio.Edf([edfio.EdfSignal(np.tile(half_hour, 48), 360, label="ECG")]).write(
            folder / "360Hz.edf"
        )
    else:
        (folder / "360Hz.csv").write_text("ECG\n" + "".join(f"{v:.3f}\n" for v in half_hour) * 48)
    return folder / f"360Hz.{suffix}"


def day_of_ecg_with_exponents(folder: Path) -> Path:
    """A sample is missing every five minutes."""
    with day_of_ecg(folder, "csv").open() as bare, (folder / "e 360Hz.csv").open("w") as spelt:
        spelt.write(next(bare))
        spelt.writelines(
            f"{float(line):.3e}\n" if row % 108_000 else "NaN\n" for row, line in enumerate(bare, 1)
        )
    return folder / "e 360Hz.csv"


def timed_day_of_ecg(folder: Path, name: str, *, lost: int = 0, packet: int = 1) -> Path:
    """`lost` rows are missing from each ten minutes, and a `packet` of rows has one stamp."""
    with day_of_ecg(folder, "csv").open() as bare, (folder / f"{name}.csv").open("w") as timed:
        timed.write(f"time (s),{next(bare)}")
        timed.writelines(
            f",{line}" if row % packet else f"{row / 360:.4f},{line}"
            for row, line in enumerate(bare)
            if row % 216_000 >= lost
        )
    return folder / f"{name}.csv"


def health_export(folder: Path) -> Path:
    beats = "".join(
        f'<InstantaneousBeatsPerMinute bpm="{60 + s % 2}" time="1:00:{s:02}.00"/>'
        for s in range(50)
    )
    record = (
        f"<Record ><HeartRateVariabilityMetadataList>{beats}</HeartRateVariabilityMetadataList>"
        "</Record>"
    )
    with (folder / "export.xml").open("w") as export:
        export.write("<HealthData>")
        while export.tell() < 1e9:
            export.write(_FILLER * 5000 + record)
        export.write("</HealthData>")
    return folder / "export.xml"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, everything = Path(name), ["analyze", "--all", "--surrogates", 199]
        jobs = {
            "`--version` (idle)": ["--version"],
            "`analyze --all --surrogates 199`, a day whose breath is too weak to test": [
                *everything,
                *files("nights/nsr001.ecg"),
            ],
            "the same, a day whose synchronisation is tested": [
                *everything,
                *files("nights/nsr004.ecg"),
            ],
            "`analyze`, 20 days": ["analyze", study(folder, 20), "--csv", folder / "out.csv"],
            "`analyze`, 196 days": ["analyze", study(folder, 196), "--csv", folder / "out.csv"],
            "`analyze`, 14 days in one file": ["analyze", fortnight(folder)],
            "`inspect`, 24 h of ECG at 360 Hz, EDF": ["inspect", day_of_ecg(folder, "edf")],
            "`inspect`, the same as CSV": ["inspect", day_of_ecg(folder, "csv")],
            "`inspect`, the same with exponents and a few NaN": [
                "inspect",
                day_of_ecg_with_exponents(folder),
            ],
            "`inspect`, the same with a time column": [
                "inspect",
                timed_day_of_ecg(folder, "timed"),
            ],
            "`inspect`, the same with 2 s of rows missing every ten minutes": [
                "inspect",
                timed_day_of_ecg(folder, "holed", lost=720),
            ],
            "`inspect`, the same with a stamp on every 72nd row": [
                "inspect",
                timed_day_of_ecg(folder, "packets", packet=72),
            ],
            "`inspect`, a 1 GB Health export": ["inspect", health_export(folder)],
        }
        print_table(
            ("Command", "Time (s)", "Peak memory, all processes (MB)"),
            ((job, *run_measured([*HEARTDRUM, *words])) for job, words in jobs.items()),
        )


if __name__ == "__main__":
    main()
