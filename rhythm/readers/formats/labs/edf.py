"""EDF, EDF+ and BDF. The patient's field is never read."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import partial

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.archive import quick_to_reread
from rhythm.readers.damage import checked_rate_hz, damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.formats.labs.edf_layout import WHAT, Layout, decoded
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_VERSION = re.compile(rb"0[ \0]{7}[^\n]*\Z|\xffBIOSEMI")
_FILE_HEADER_BYTES = 256
_ANNOTATION = re.compile(rb"([+-]\d+\.?\d*)(?:\x15(\d+\.?\d*))?\x14([^\0]*)")
# A record that is later than this follows a pause, by whether the file says that it has pauses.
# Some writers round the onsets, or take them from a computer's clock.
_LATEST_RECORD_S = {True: 0.05, False: 1.5}
_FULL_DATE = re.compile(r"Startdate +(\d\d?)-(\w{3})-(\d{4})\b")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_FIRST_YEAR = 1985  # of the hundred that two digits can stand for


def recognises(source: Source) -> bool:
    """Recognise the version field that opens an EDF or BDF header."""
    return _VERSION.match(source.head[:_FILE_HEADER_BYTES]) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the heart's channel. Annotations become events, and pauses gaps."""
    with parsing(WHAT):
        layout = Layout(quick_to_reread(source))
        draft, record_s = Draft(layout.format), float(layout.about["record_s"])
        labels = [printable(signal["label"]) for signal in layout.signals]
        noting = [i for i, label in enumerate(labels) if label == f"{layout.format} Annotations"]
        onsets_s, notes = _annotations(layout, noting)
        first_s = float(np.nan_to_num(onsets_s[:1]).sum())
        with suppress(ValueError, OverflowError):
            _set_start(draft, layout.about, first_s)
        draft.events = [Event(round(at - first_s, 9), text, long) for at, long, text in notes]
        channels = [
            Channel(
                labels[index],
                options.rate_hz or checked_rate_hz(int(signal["samples"]) / record_s, WHAT),
                partial(layout.samples, index),
                printable(signal["unit"]),
            )
            for index, signal in enumerate(layout.signals)
            if index not in noting
        ]
    has_pauses = layout.about["reserved"][3:5] == "+D"
    late_s = np.diff(onsets_s) - record_s
    if has_pauses and (late_s < -record_s).any():
        raise damaged(WHAT, "its records are not in the order of time")
    after = np.flatnonzero(late_s > _LATEST_RECORD_S[has_pauses])
    paused = [c.with_pauses(np.multiply(after + 1, record_s), late_s[after]) for c in channels]
    return [from_channels(paused, options, draft)]


def _annotations(
    layout: Layout, signals: list[int]
) -> tuple[FloatArray, list[tuple[float, float, str]]]:
    """The onset of each record, and each text after its onset and its duration."""
    onsets_s, notes = [], []
    for signal in signals:
        for record in (row for block in layout.blocks(signal) for row in block):
            found = _ANNOTATION.findall(record.tobytes())
            if signal == signals[0]:
                onsets_s.append(float(found[0][0]) if found else np.nan)
            notes += [
                (float(onset), float(duration or 0), decoded(text))
                for onset, duration, texts in found
                for text in filter(None, texts.split(b"\x14"))
            ]
    return np.array(onsets_s), sorted(notes)


def _set_start(draft: Draft, about: dict[str, str], first_s: float) -> None:
    hour, minute, second = map(int, re.findall(r"\d+", about["time"]))
    start = datetime.min.replace(hour=hour, minute=minute, second=second)
    start += timedelta(seconds=first_s)
    draft.start_time = start.time()
    if about["recording"].split()[:2] == ["Startdate", "X"]:  # the date is withheld
        return
    if (full := _FULL_DATE.match(about["recording"])) and full[2].upper() in _MONTHS:
        day, month, year = int(full[1]), _MONTHS.index(full[2].upper()) + 1, int(full[3])
    else:
        day, month, year = map(int, re.findall(r"\d+", about["date"]))
        year = _FIRST_YEAR + (year - _FIRST_YEAR) % 100
    draft.start_date = date(year, month, day) + (start.date() - date.min)
