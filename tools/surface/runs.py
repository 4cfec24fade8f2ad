"""Typical commands, and what a script would see of each: exit status, rows and columns."""

import csv
import io
import json
import tempfile
import zipfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

INPUTS = "inputs.zip"
_OUTPUT = "out"  # the stem of every file that a command writes
_PLAIN = (
    *("rr_ms.txt", "rr_s.txt", "beat_times.txt", "one_line.txt", "header.csv", "two_columns.csv"),
    *("two_bare_columns.txt", "semicolons.csv", "artefacts.txt"),
)
_TYPED = ("sine.txt", "step.txt", "ramp.txt")
_COMMANDS = (
    *(f"inspect {name} --json" for name in (*_PLAIN, *_TYPED, "study", "study.zip", "mixed")),
    *(f"convert {name} -o out.txt" for name in _TYPED),
    "convert ramp.txt --content intervals -o out.txt",
    "inspect rr_ms.txt",
    "inspect rr_s.txt --unit s --content intervals --json",
    "inspect two_hearts.csv --column right --json",
    "inspect two_columns.csv --column 2 --time-column none --json",
    "inspect ecg.txt --rate 250 --json",
    "inspect ecg.txt --rate 250 --content ecg --polarity upright --json",
    "inspect study.zip --part 2 --json",
    "inspect study --part 1 --json",
    "inspect unsorted.zip --json",
    "inspect unsorted.zip --part 1 --json",
    "inspect missing.txt --json",
    "inspect empty.txt --json",
    "analyze rr_ms.txt",
    "analyze sine.txt step.txt ramp.txt --jobs 1 --json",
    "analyze rr_s.txt missing.txt header.csv --jobs 1 --json",
    "analyze artefacts.txt --no-clean --start 10 --end 100 --breath-method paper --json",
    "analyze rr_ms.txt --surrogates 19 --seed 1 --json",
    "analyze rr_ms.txt --csv out.csv",
    "analyze rr_ms.txt --all --csv out.csv",
    "analyze rr_ms.txt --breathing belt.csv --all --csv out.csv",
    "analyze study --jobs 1 --csv out.csv",
    "analyze study.zip --csv out.csv",
    "analyze mixed --jobs 1 --csv out.csv",
    "analyze words.txt rr_ms.txt missing.txt --jobs 1 --csv out.csv",
    "convert two_columns.csv --end 20 -o out.csv",
    "convert study.zip --part 3 --end 20 -o out.txt",
    "convert ecg.txt --rate 250 -o out.heartdrum",
    "render rr_ms.txt -o out.mid",
    "render sine.txt --end 10 -o out.wav",
    "render study.zip --part 1 --end 10 -o out.musicxml",
    "simulate 7to2 --seed 3 -o out.heartdrum",
    "report step.txt --end 40 --surrogates 0 -o out.html",
)


def describe(inputs: Path) -> dict[str, Any]:
    return {command: run(command, inputs) for command in _COMMANDS}


def run(command: str, inputs: Path) -> dict[str, Any]:
    """Run it among the files of the zip `inputs`. Computed values are left out."""
    from heartdrum.cli import main

    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        with zipfile.ZipFile(inputs) as archive:
            archive.extractall()
        with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
            status = main(command.split())
        written = next((file for file in Path().glob(f"{_OUTPUT}.*") if file.stat().st_size), None)
        seen = {"status": status, "writes": written is not None}
        if "--json" in command:
            return seen | {"rows": [_row(json.loads(o)) for o in printed.getvalue().splitlines()]}
        if written and written.suffix in (".csv", ".txt"):
            return seen | _table(written)
        return seen


def _table(file: Path) -> dict[str, Any]:
    lines = [line for line in file.read_text("utf-8").splitlines() if not line.startswith("#")]
    if file.suffix == ".txt":
        return {"intervals": " ".join(f"{float(line):g}" for line in lines)}
    rows = list(csv.DictReader(lines))
    if "file" in rows[0]:
        return {"rows": list(map(_row, rows)), "columns": list(rows[0])}
    return {"intervals": " ".join(f"{float(r['rr_ms']):g}" for r in rows), "columns": list(rows[0])}


def _row(found: dict[str, Any]) -> list[Any]:
    """The file, and its number of intervals, which tells the hearts apart; 0 for an error."""
    count = len(found.get("intervals_ms", ())) or int(found.get("intervals") or 0)
    return [found["file"].replace("\\", "/"), count]
