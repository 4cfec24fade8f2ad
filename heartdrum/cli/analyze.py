"""`heartdrum analyze`: files are worked on side by side, and printed in the order given."""

import json
import os
import signal
import sys
import time
from argparse import Namespace
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass

from heartdrum import findings
from heartdrum.analysis import Result, further_results, main_results, table_row
from heartdrum.cli import inputs
from heartdrum.text import csv_text, number
from rhythm.errors import HeartdrumError
from rhythm.files import replacing
from rhythm.groups import correlation
from rhythm.readers.batch import Reading


@dataclass(frozen=True)
class Outcome:
    """Kept small: the long lists of a result live only in `text`."""

    row: Result
    text: str
    complaint: str = ""


def run(arguments: Namespace) -> int:
    paths = inputs.paths(arguments.files)
    rows, status, shown_at = [], 0, time.monotonic() + 1
    for done, outcomes in enumerate(_in_order(paths, arguments), 1):
        for outcome in outcomes:
            rows.append(outcome.row)
            if outcome.complaint:
                status = 2
                inputs.complain(outcome.complaint)
            if outcome.text and (len(paths) > 1 or len(outcomes) > 1 or not outcome.complaint):
                print(outcome.text, flush=True)
        if len(paths) > 1 and time.monotonic() > shown_at:
            shown_at = time.monotonic() + (0.2 if sys.stderr.isatty() else 5)
            print(
                f"{done} of {len(paths)} files",
                end="\r" if sys.stderr.isatty() else "\n",
                file=sys.stderr,
            )
    if arguments.csv and any("error" not in row for row in rows):
        with replacing(arguments.csv) as target:
            target.write(csv_text(rows).encode("utf-8", "replace"))
    found = correlation([row.get("pcr") for row in rows], [row.get("mean_prq") for row in rows])
    if found and not arguments.json:
        print(f"PCR against meanPRQ: r = {found.r:.3f} over {found.count} recordings")
    return status


def _in_order(paths: list[str], arguments: Namespace) -> Iterator[list[Outcome]]:
    jobs = min(arguments.jobs or min(os.cpu_count() or 1, 8), len(paths) // 2)
    if jobs < 2:
        yield from (_analyse_file(path, arguments) for path in paths)
        return
    pool = ProcessPoolExecutor(
        jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        # Only a few files are under way at once, so memory stays flat.
        waiting: deque[Future[list[Outcome]]] = deque()
        for path in paths:
            waiting.append(pool.submit(_analyse_file, path, arguments))
            if len(waiting) > 2 * jobs:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    finally:
        pool.shutdown(cancel_futures=True)


def _analyse_file(path: str, arguments: Namespace) -> list[Outcome]:
    return [_analyse(reading, arguments) for reading in inputs.readings(path, arguments)]


def _analyse(reading: Reading, arguments: Namespace) -> Outcome:
    if reading.session is None:
        row = {"file": reading.file, "error": str(reading.error)}
        return Outcome(row, json.dumps(row) if arguments.json else "", inputs.complaint(reading))
    recording, options = reading.session.selected, inputs.analysis_options(arguments)
    try:
        result = {"file": reading.file, **main_results(recording, options)}
        further = further_results(recording, options) if arguments.all else {}
    except HeartdrumError as error:
        return _analyse(Reading(reading.file, error=error), arguments)
    notes = [*recording.origin.notes, *findings.cautions(recording)]
    row = table_row(result | further) | {"notes": " ".join(notes)}
    if arguments.json:
        return Outcome(row, json.dumps(result | further | {"notes": notes}, allow_nan=False))
    lines = [
        findings.about(recording) + " (simulated)" * result["simulated"],
        *notes,
        *_summary(result),
    ]
    lines += [
        f"{key}: {number(value) if isinstance(value, float | None) else value}"
        for key, value in table_row(further).items()
    ]
    text = "\n  ".join(map(inputs.printable, [reading.file, *lines]))
    return Outcome(row, "" if arguments.csv else text)


def _summary(result: Result) -> list[str]:
    hours = result["predominant_hours"]
    if result["hourly"]:
        predominant = ", ".join(
            f"{ratio} in {count} of {result['hours']} h" for ratio, count in hours.items()
        )
    else:
        predominant = ", ".join(
            hours
        ) + " (one stretch under an hour, where noise passes the thresholds too)" * bool(hours)
    beyond = result["patterns_beyond_chance"]
    weak = "; sinus arrhythmia is too weak to trust it" * result["breathing_too_weak"]
    return [
        f"Predominant: {predominant or 'none'}",
        "Beyond chance: "
        f"{'not tested; add --surrogates 199' if beyond is None else ', '.join(beyond) or 'none'}",
        f"PCR: {number(result['pcr'])}",
        f"meanPRQ: {number(result['mean_prq'])} ({len(result['breaths']):,} breaths, "
        f"{result['breath_method']} method{weak})",
    ]
