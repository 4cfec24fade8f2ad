"""Apple Health export: many recordings of about a minute, streamed out of one large XML file."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from defusedxml.ElementTree import fromstring

from rhythm.errors import ReadError
from rhythm.readers import refusals
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.build.beats import sharpened
from rhythm.readers.tables.load.cells import numbers
from rhythm.readers.tables.load.stamps import read_stamps
from rhythm.recording import Recording

_BEATS, _OPEN, _CLOSE = "<HeartRateVariabilityMetadataList", "<Record ", "</Record>"
_BLOCK = 2**22
_LONGEST_RECORD = 2**20
_HALF_DAY_S = 43_200.0


def recognises(source: Source) -> bool:
    """Recognise the export by its HealthData element or document type."""
    text = source.head_text
    return text.startswith("<") and ("<HealthData" in text or "DOCTYPE HealthData" in text)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read each record with enough single beats as a recording of its own."""
    recordings = []
    for fragment in _records_with_beats(source):
        with parsing("XML file"):
            record = fromstring(fragment)
        beats = list(record.iter("InstantaneousBeatsPerMinute"))
        rates = numbers([beat.get("bpm", "") for beat in beats])
        # Finnish and Danish phones write 13.05.09,80.
        times = [beat.get("time", "") for beat in beats]
        times_s, _ = read_stamps([t if ":" in t else t.replace(".", ":", 2) for t in times])
        known = (rates > 0) & np.isfinite(times_s)
        draft = Draft("Apple Health", {"Unit": "beats per minute"}, sensor="pulse")
        draft.part = record.get("startDate", "")[:19]
        draft.starts_as_written(draft.part)
        # Some are only a few beats long; the others are still worth having.
        with suppress(ReadError):
            if known.sum() > 1:
                # A 12-hour clock in an unknown language turns over at noon as well.
                elapsed_s = np.r_[0, np.cumsum(np.diff(times_s[known]) % _HALF_DAY_S)]
                intervals_ms = sharpened(60_000 / rates[known], elapsed_s)
                ends_s = elapsed_s + intervals_ms[0] / 1000
                recordings.append(draft.from_timed_intervals(intervals_ms, ends_s))
    if not recordings:
        raise refusals.no_beats(
            "The Health export holds no beat-to-beat readings: a watch takes them during "
            "Mindfulness sessions and at rest."
        )
    return recordings


def _records_with_beats(source: Source) -> Iterator[str]:
    """Found by plain search, which skips the broken DTD of iOS 16 and all other health data."""
    text = ""
    with source.open_text() as stream:
        while block := stream.read(_BLOCK):
            text, done = text + block, 0
            while (at := text.find(_BEATS, done)) >= 0 and (end := text.find(_CLOSE, at)) >= 0:
                start, done = text.rfind(_OPEN, done, at), end + len(_CLOSE)
                if start >= 0:
                    yield text[start:done]
            text = text[max(done, len(text) - _LONGEST_RECORD) :]
    if "</HealthData>" not in text:
        raise ReadError(
            "The Health export is cut short. Export it again, and wait until it is done."
        )
