"""`heartdrum analyze`: files are worked on side by side, and printed in the order given."""

import json
import os
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from heartdrum.cache import CACHE
from heartdrum.cli import inputs
from heartdrum.cli.messages import printable, remarks
from heartdrum.cli.outcomes import Outcome, failure, show
from heartdrum.cli.outputs import check_output
from heartdrum.cli.pairs import Analysed, in_pairs
from heartdrum.cli.walk import Walk
from heartdrum.cohort.conditions import left_out
from heartdrum.cohort.people import Clues
from heartdrum.methods import MAIN, METHODS, breaths, in_column_order, numbers, selection, table_row
from heartdrum.methods.breaths import belt
from heartdrum.methods.method import Method, Numbers
from heartdrum.methods.options import Options
from heartdrum.text import csv_text, in_doubt, spelt
from rhythm.chance.comparison import SURROGATES
from rhythm.errors import NotEnoughDataError
from rhythm.files import replacing
from rhythm.groups import correlation
from rhythm.readers.many.reading import Reading
from rhythm.recording import Recording
from rhythm.session import Session
from rhythm.stretches import Stretch, labelled_stretches

_MOST_PROCESSES = 8


def run(arguments: Namespace) -> int:
    if arguments.csv:
        check_output(arguments.csv, arguments)
    walk = Walk(arguments)
    processes = arguments.jobs or min(os.cpu_count() or 1, _MOST_PROCESSES)
    rows, labelled, status = [], [], 0
    first_at = shown_at = time.monotonic() + 1
    for done, analysed in enumerate(walk.results(_analyse, processes), 1):
        outcomes = [outcome for own in analysed for outcome in own.outcomes]
        labelled += [own.without_text for own in analysed if own.clues]
        rows += [outcome.row for outcome in outcomes]
        status = max(status, show(outcomes, among_others=walk.count > 1))
        if walk.count > 1 and time.monotonic() > shown_at:
            shown_at = time.monotonic() + (0.2 if sys.stderr.isatty() else 5)
            print(
                f"{done} of {walk.count} files",
                end="\r" if sys.stderr.isatty() else "\n",
                file=sys.stderr,
            )
    if walk.count > 1 and shown_at != first_at:
        print(f"{walk.count} of {walk.count} files", file=sys.stderr)
    if arguments.csv and any("error" not in row for row in rows):
        with replacing(arguments.csv) as target:
            target.write(csv_text(_in_one_order(rows)).encode("utf-8", "replace"))
    if arguments.by_label:
        for line in [] if arguments.json else in_pairs(labelled):
            print(printable(line))
        return status
    found = correlation([row.get("pcr") for row in rows], list(map(breaths.counted_prq, rows)))
    if found and not arguments.json:
        print(f"PCR against meanPRQ: r = {found.r:.3f} over {found.count} recordings")
    return status


def _in_one_order(rows: list[Numbers]) -> list[Numbers]:
    """A later file may bring older columns, which still go before the newer ones."""
    columns = in_column_order(dict.fromkeys(name for row in rows for name in row))
    return [{name: row.get(name) for name in columns} for row in rows]


def _analyse(reading: Reading, arguments: Namespace) -> Analysed:
    if (session := reading.session) is None:
        return Analysed([failure(reading, arguments)])
    try:
        whole = session.recording if arguments.by_label else session.selected
        inputs.check_offers(whole, inputs.options(arguments))
        if arguments.by_label:
            return _by_label(reading, session, arguments)
        outcome = _outcome(reading.file, session, arguments)
        return Analysed([replace(outcome, remarks=remarks(reading))])
    finally:
        CACHE.clear()  # no file is asked about twice, and memory stays flat


def _by_label(reading: Reading, session: Session, arguments: Namespace) -> Analysed:
    found = labelled_stretches(session.recording, inputs.asked_span(session, arguments))
    first, *others = (
        _outcome(reading.file, session, arguments, stretch) for stretch in found.stretches or [None]
    )
    lost = [printable(f"{reading.file}: {note}") for note in left_out(found)]
    outcomes = [replace(first, remarks=[*remarks(reading), *lost]), *others]
    return Analysed(outcomes, Clues.of(session.recording))


def _outcome(
    file: str, session: Session, arguments: Namespace, stretch: Stretch | None = None
) -> Outcome:
    span = {"start_s": stretch.start_s, "end_s": stretch.end_s} if stretch else {}
    recording = session.recording.select(**span) if stretch else session.selected
    options = inputs.options(arguments)
    methods = METHODS if arguments.all else MAIN
    found = {"file": file, **numbers(recording, options, methods)}
    notes = [*recording.origin.notes, *selection.cautions(recording), *belt.cautions(recording)]
    if options.surrogates and not options.can_tell_chance:
        notes.append(options.why_untested)
    chosen = inputs.circumstances(arguments) | {"cleaned": session.cleaned} | span
    settings = options.stated(**chosen)
    if arguments.by_label:
        found["label"] = stretch.label if stretch else None
    doubts = recording.origin.doubts
    said = {"notes": " ".join(notes), "settings": settings, "doubts": " ".join(doubts)}
    row = table_row(found | said)
    if arguments.json:
        whole = found | {"notes": notes, "settings": settings, "doubts": doubts}
        return Outcome(json.dumps(whole, allow_nan=False), row, stretch=stretch)
    if arguments.csv:
        return Outcome("", row, stretch=stretch)
    lines = [f"{file} (simulated)" if recording.origin.simulated else file]
    lines[0] += f": {stretch.label}" if stretch else ""
    lines += filter(None, (in_doubt(doubts), *recording.origin.notes))
    for method in methods:
        lines += _in_words(method, recording, options, found)
    if not options.can_tell_chance:
        lines.append(f"To test against chance, use --surrogates {SURROGATES}.")
    stated = (f"{name} {spelt(value)}" for name, value in table_row(settings).items())
    lines.append(f"Settings: {', '.join(stated)}")
    return Outcome("\n  ".join(map(printable, lines)), row, stretch=stretch)


def _in_words(
    method: Method, recording: Recording, options: Options, found: Numbers
) -> Iterator[str]:
    try:
        yield f"{method.TITLE}: {method.sentence(recording, options)}"
        yield from (f"  {caution}" for caution in method.cautions(recording, options))
    except NotEnoughDataError as lack:
        yield f"{method.TITLE}: {lack}"
    own = table_row(found[method.KEY] or {}) if method.KEY else {}
    own = own or {key: found[key] for key in method.COLUMNS if not method.KEY}
    yield from (f"  {key}: {spelt(value)}" for key, value in own.items())
