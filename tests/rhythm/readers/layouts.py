"""Known intervals, written into a table in any of the ways that programs and people do."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from rhythm import Heart, ReadOptions, Stage, simulate
from rhythm.errors import AmbiguousFileError
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source

UNITS = {"ms": 1, "s": 1e-3, "us": 1e3, "1024": 1.024, "256": 0.256, "360": 0.36}
UNIT_HEADERS = {
    "ms": ["rr_ms", "RR-interval [ms]", "IBI (ms)", "RR", "value"],
    "s": ["rr_s", "RR (s)", "ibi", "value"],
    "us": ["RR [µs]", "rr"],
    "1024": ["rr", "RR [1/1024 s]", "rrs"],
    "256": ["RR_interval [s/256]", "rr"],
    "360": ["RR (samples)", "rr"],
}
# Shortly before midnight, and before clocks in Europe go forward and back.
STARTS = [datetime(2024, 3, 5, 23, 59), datetime(2024, 3, 31, 1, 59), datetime(2024, 10, 27, 2, 59)]


@dataclass
class Written:
    data: bytes
    hearts: list  # each person's intervals in ms, as the file has them
    gaps: list  # the intervals before which beats were lost, if the file can show that
    choices: dict


def heart_ms(rng):
    pulse = rng.uniform(48, 130)
    heart = Heart(
        heart_rate_bpm=pulse,
        breathing_rate_per_min=rng.uniform(8, 20),
        sinus_arrhythmia_ms=rng.uniform(600, 3000) / pulse,
        slow_wave_ms=rng.uniform(300, 1500) / pulse,
    )
    stages = [Stage(rng.uniform(100, 240), heart)]
    return simulate(stages, seed=int(rng.integers(10**6))).recording.intervals_ms


def zoned(start, seconds):
    """Local time and offset, across the change of summer time."""
    moment, hours = start + timedelta(seconds=seconds), 2 if start.month == 10 else 1
    if start.day > 20 and moment.hour != start.hour:
        change = 1 if start.month == 3 else -1
        moment, hours = moment + timedelta(hours=change), hours + change
    return moment, f"+0{hours}:00"


def iso(moment, between="T"):
    return moment.isoformat(between, "milliseconds")


CLOCKS = {
    "none": None,
    "seconds": ("time_s", lambda start, t: f"{t:.3f}"),
    "tenths": ("Time", lambda start, t: f"{t:.1f}"),
    "whole seconds": ("time", lambda start, t: f"{int(t)}"),
    "millis": ("timestamp", lambda start, t: f"{1000 * t + 5000:.0f}"),
    "micros": ("time", lambda start, t: f"{(1e6 * t + 4.25e9) % 2**32:.0f}"),
    "unix": ("timestamp", lambda start, t: f"{1.7e9 + t:.3f}"),
    "unix ms": ("ts", lambda start, t: f"{1.7e12 + 1000 * t:.0f}"),
    "unix ns": ("sensor time", lambda start, t: f"{17 * 10**17 + round(1e9 * t)}"),
    "local": ("Date", lambda start, t: iso(zoned(start, t)[0], " ")),
    "offset": ("timestamp", lambda start, t: iso(zoned(start, t)[0]) + zoned(start, t)[1]),
    "utc": ("timestamp", lambda start, t: iso(start + timedelta(seconds=t)) + "Z"),
    "day first": ("Zeit", lambda start, t: f"{start + timedelta(seconds=t):%d.%m.%Y %H:%M:%S}"),
    "minutes": ("Date", lambda start, t: f"{start + timedelta(seconds=t):%m/%d/%Y %H:%M}"),
    "time of day": ("Time", lambda start, t: iso(start + timedelta(seconds=t))[11:]),
    "no hour": ("Time", lambda start, t: iso(start + timedelta(seconds=t))[14:-2]),
}
SHARED_STAMPS = ("whole seconds", "day first")


def pick(rng, options):
    return list(options)[rng.integers(len(options))]


def choose(rng):
    """A layout that holds enough to be read: ticks, repeats and order need a clock or a name."""
    clock = pick(rng, CLOCKS)
    timed, fine = clock != "none", clock not in ("none", "minutes")
    c = {"clock": clock, "unit": pick(rng, ["ms", "ms", "s", *UNITS]), "start": pick(rng, STARTS)}
    c["header"] = rng.random() < 0.85 or not fine
    c["name"] = pick(rng, UNIT_HEADERS[c["unit"]])
    if c["unit"] == "1024" and not fine:
        c["name"] = "RR [1/1024 s]"
    if c["unit"] == "360" and not fine:
        c["name"] = "RR (samples)"
    c["late"] = timed and rng.random() < 0.25
    c["packets"] = pick(rng, [None, None, None, "space", "quoted", "ragged", "numbered", "json"])
    c["people"] = pick(rng, [None, None, "id", "header", *["restart", "mixed"] * fine])
    if clock in ("micros", "local") and c["people"] == "restart":  # these step back by themselves
        c["people"] = "header"
    c["order"] = pick(
        rng,
        [None, None, "doubled" if timed else None, *["reversed", "overlap", "some twice"] * fine],
    )
    c["dropout"] = fine and rng.random() < 0.3
    c["separator"] = pick(rng, [",", ";", "\t", "|"])
    c["comma"] = c["separator"] in ";\t" and c["packets"] is None and rng.random() < 0.4
    c["encoding"] = pick(rng, ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    c["newline"] = pick(rng, ["\n", "\r\n"])
    c["title"] = pick(rng, ["", "", "# 2 samples, 5 min of Jürgen's rest\n", "Export für Kurs\n\n"])
    # Without its name, a clock in whole seconds beside a pulse of 60 is a row number.
    c["header"] |= c["people"] == "header" or (clock, c["unit"]) == ("whole seconds", "1024")
    if c["order"] == "some twice" and (c["packets"] or clock in SHARED_STAMPS):
        c["order"] = "doubled"
    return c


def rows_of(rng, c):
    """One person's rows as (time, cells), the intervals in them, and where beats are missing."""
    factor = UNITS[c["unit"]]
    counts = np.round(heart_ms(rng) * factor, 3 if c["unit"] == "s" else 0)
    ends_s = np.cumsum(counts / factor) / 1000
    gaps = []
    if c["dropout"]:
        kept = (ends_s < 40) | (ends_s > 40 + rng.uniform(8, 30))
        counts, ends_s, gaps = counts[kept], ends_s[kept], [int(np.argmin(kept))]
    if c["packets"]:
        ends_s = np.ceil(ends_s)
    starts = np.flatnonzero(np.diff(ends_s, prepend=-1))
    times_s = ends_s[starts] + c["late"] * rng.uniform(0, 0.3, len(starts))
    rows = []
    for time_s, packet in zip(times_s, np.split(counts, starts[1:]), strict=True):
        cells = [f"{value:.10g}" for value in packet]
        cells = {
            "space": [" ".join(cells)],
            "quoted": ['"' + ",".join(cells) + '"'],
            "json": ['"[' + ", ".join(cells) + ']"'],
            "numbered": [*cells, "", ""][:3],
        }.get(c["packets"], cells)
        stamp = [CLOCKS[c["clock"]][1](c["start"], time_s)] if CLOCKS[c["clock"]] else []
        rows.append((time_s, stamp + cells))
    if c["order"] == "reversed":
        rows.reverse()
    elif c["order"] == "overlap":
        # Under a stamp that rows share, one or two repeated rows could be beats of equal length.
        fewest = 3 if c["clock"] in SHARED_STAMPS else 1
        rows = rows[:60] + rows[60 - rng.integers(fewest, 40) :]
    elif c["order"]:
        share = 1 if c["order"] == "doubled" else 0.1
        rows = [row for row in rows for _ in range(1 + (rng.random() < share))]
    return rows, counts / factor, gaps


def written(seed):
    rng = np.random.default_rng(seed)
    c = choose(rng)
    people = [rows_of(rng, c) for _ in range(2 if c["people"] else 1)]
    names = [f"{c['name']} {n}" for n in (1, 2, 3)] if c["packets"] == "numbered" else [c["name"]]
    header = [*([CLOCKS[c["clock"]][0]] if CLOCKS[c["clock"]] else []), *names]
    named = c["people"] in ("id", "mixed")
    header = [pick(rng, ["subject", "Participant ID", "id", "code"]), *header] if named else header
    rows = []
    for number, (own, _, _) in enumerate(people, 1):
        if c["header"] and (number == 1 or c["people"] == "header"):
            rows.append((-np.inf, header))
        rows += [(time_s, [f"P0{number}"] * named + cells) for time_s, cells in own]
    if c["people"] == "mixed" and c["order"] in (None, "doubled", "some twice"):
        rows.sort(key=lambda row: row[0])
    lines = []
    for time_s, cells in rows:
        if c["comma"] and time_s > -np.inf:
            cells = [cell if ":" in cell else cell.replace(".", ",") for cell in cells]
        lines.append(c["separator"].join(cells))
    text = (c["title"] + "\n".join(lines) + "\n").replace("\n", c["newline"])
    hearts = sorted(people, key=lambda person: person[1].mean())
    return Written(text.encode(c["encoding"]), [h[1] for h in hearts], [h[2] for h in hearts], c)


def outcome(table):
    """ "right", "question", or what went wrong."""
    readings = read_all([Source.from_bytes("t.csv", table.data)], ReadOptions(), cleaned=False)
    if isinstance(error := readings[0].error, AmbiguousFileError):
        return "question"
    if error:
        return f"refused: {error}"
    doubted = any(reading.session.recording.origin.rivals for reading in readings)
    found = sorted((r.session.recording for r in readings), key=lambda r: r.intervals_ms.mean())
    if (counts := list(map(len, found))) != list(map(len, table.hearts)):
        return f"wrong: {counts} intervals for {list(map(len, table.hearts))}"
    for recording, intervals_ms, gaps in zip(found, table.hearts, table.gaps, strict=True):
        if not np.allclose(recording.intervals_ms, intervals_ms, atol=0.01):
            if doubted:  # counts of samples, with their rate among the rivals
                return "question"
            return f"wrong: {recording.intervals_ms[:3]} for {intervals_ms[:3]}"
        at = np.flatnonzero(recording.after_gap)
        # A late or shared stamp can put a gap a beat or two beside its place.
        if len(at) != len(gaps) or np.any(np.abs(at - gaps) > 2):
            return f"gaps: {at} for {gaps}"
    return "right"
