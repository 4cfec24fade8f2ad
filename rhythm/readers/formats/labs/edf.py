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
from rhythm.readers.waves.pauses import with_pauses
from rhythm.recording import Event, Recording

_VERSION = re.compile(rb"0[ \0]{7}[^\n]*\Z|\xffBIOSEMI")
_FILE_HEADER_BYTES = 256
_ANNOTATION = re.compile(rb"([+-]\d+\.?\d*)(?:\x15(\d+\.?\d*))?\x14([^\0]*)")
# A record that is later than this follows a pause, by whether the file says that it has pauses.
# Some writers round the onsets, or take them from a computer's clock.
_LATEST_RECORD_S = {True: 0.05, False: 1.5}


def recognises(source: Source) -> bool:
    return _VERSION.match(source.head[:_FILE_HEADER_BYTES]) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    with parsing(WHAT):
        layout = Layout.read(quick_to_reread(source))
        draft, record_s = Draft(layout.format), float(layout.about["record seconds"])
        labels = [printable(decoded(signal["label"])) for signal in layout.signals]
        noting = [i for i, label in enumerate(labels) if label == f"{layout.format} Annotations"]
        onsets_s, notes = _annotations(layout, noting)
        first_s = float(np.nan_to_num(onsets_s[:1]).sum())
        with suppress(ValueError, OverflowError):
            _set_start(draft, layout, first_s)
        draft.events = [Event(round(at - first_s, 9), text, long) for at, long, text in notes]
        channels = [
            Channel(
                labels[index],
                options.rate_hz or checked_rate_hz(int(signal["samples"]) / record_s, WHAT),
                partial(layout.samples, index),
                printable(decoded(signal["unit"])),
            )
            for index, signal in enumerate(layout.signals)
            if index not in noting
        ]
    has_pauses = layout.about["reserved"][3:5] == b"+D"
    late_s = np.diff(onsets_s) - record_s
    if has_pauses and (late_s < -record_s).any():
        raise damaged(WHAT, "its records are not in the order of time")
    after = np.flatnonzero(late_s > _LATEST_RECORD_S[has_pauses])
    paused = [with_pauses(c, np.multiply(after + 1, record_s), late_s[after]) for c in channels]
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


def _set_start(draft: Draft, layout: Layout, first_s: float) -> None:
    import edfio

    edf = layout.parsed()
    start = datetime.combine(date.min, edf.starttime) + timedelta(seconds=first_s)
    draft.start_time = start.time()
    # The later field first, as `startdate` warns if the two differ.
    try:
        day = edf.recording.startdate
    except edfio.AnonymizedDateError:
        return
    except ValueError:
        day = edf.startdate
    draft.start_date = day + (start.date() - date.min)
