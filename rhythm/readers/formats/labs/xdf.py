"""XDF, from Lab Streaming Layer: streams of samples, intervals and markers on one clock."""

import io
import logging
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.headers import meaning
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.refusals import refuse_entities
from rhythm.readers.source import Source
from rhythm.readers.tables.reader import read_arrays
from rhythm.readers.waves.breathing_channel import breathing_channel, breathing_signal
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_WHAT = "XDF file"
_SAMPLES_TAG = b"\3\0"
_CHUNK_IDS_BYTES = 6  # a tag and the number of a stream
_TELLING = ("ecg", "pulse", "breathing", "intervals", "heart-rate")
_FASTEST_BEATS_HZ = 10  # a stream of intervals may state a rate too, but none above this
_LONGEST_STEP = 5  # in samples; pyxdf would smear up to 500 missing ones over the whole stream
# pyxdf reads every file through one buffer of its module.
_PYXDF = threading.Lock()


@dataclass(frozen=True)
class _Stream:
    """`times_s` count from the file's first sample. `rate_hz` is 0 if it is irregular."""

    names: list[str]
    values: Any
    times_s: FloatArray
    rate_hz: float

    def holds_intervals(self, index: int) -> bool:
        return self.rate_hz < _FASTEST_BEATS_HZ and meaning(self.names[index]) == "intervals"

    def channel(self, index: int, rate_hz: float) -> Channel:
        # pyxdf has evened out the stamps, but for the breaks between its segments.
        firsts = np.flatnonzero(np.diff(self.times_s) > _LONGEST_STEP / self.rate_hz) + 1
        late_s = np.r_[0, self.times_s[firsts] - self.times_s[0] - firsts / self.rate_hz]
        load = self.values[:, index].view
        channel = Channel(self.names[index], rate_hz, load, start_s=self.times_s[0])
        return channel.with_pauses(firsts / rate_hz, np.diff(np.maximum.accumulate(late_s)))


def recognises(source: Source) -> bool:
    """Recognise the "XDF:" signature."""
    return source.head.startswith(b"XDF:")


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the beats from a sampled stream, or else from one of intervals; keep the markers."""
    draft, channels, intervals = Draft("XDF"), [], {}
    for stream in _streams(source, draft):
        for index, name in enumerate(stream.names):
            if isinstance(stream.values, list) or "marker" in name.casefold():
                draft.events += [] if stream.rate_hz or index else _events(stream)
            elif stream.holds_intervals(index):
                intervals[name] = [("time (s)", stream.times_s), (name, stream.values[:, index])]
            elif stream.rate_hz:
                channels.append(stream.channel(index, options.rate_hz or stream.rate_hz))
    names = [*(channel.name for channel in channels), *intervals]
    chosen = options.column and names[find_column(names, options.column)]
    if not (chosen in intervals or (intervals and options.content == "intervals")):
        try:
            return [from_channels(channels, options, draft)]
        except ReadError:
            if chosen or not intervals:
                raise
    name = chosen if chosen and chosen in intervals else next(iter(intervals))
    if breathing := breathing_channel(channels, options):
        draft.signals[breathing.name] = breathing_signal(breathing)
    if others := [other for other in intervals if other != name]:
        draft.notes.append(f"{name} gives the beats. Choose the column for: {', '.join(others)}.")
    columns = [(header, values.astype(np.float64)) for header, values in intervals[name]]
    as_intervals = replace(options, column=name, content="intervals", breathing_column=None)
    return read_arrays(columns, source, as_intervals, draft)


def _events(stream: _Stream) -> list[Event]:
    labels = (printable(" ".join(map(str, row))) for row in stream.values)
    return [Event(t, label) for t, label in zip(stream.times_s.tolist(), labels, strict=True)]


def _streams(source: Source, draft: Draft) -> list[_Stream]:
    import pyxdf

    # It prints its own account of a damaged file.
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    data = source.read_bytes()
    if (whole := _whole_chunks(data)) < len(data):
        draft.notes.append("The file is cut short or damaged; what comes before that was read.")
    with _PYXDF, parsing(_WHAT):
        load = partial(pyxdf.load_xdf, jitter_break_threshold_samples=_LONGEST_STEP)
        loaded, _ = load(io.BytesIO(data[:whole]))
        for stream in loaded:
            if 0 < float((info := stream["info"])["nominal_srate"][0]) < _FASTEST_BEATS_HZ:
                # Beats come when they come, so their stamps must not be evened out.
                again = load(io.BytesIO(data[:whole]), info["stream_id"], dejitter_timestamps=False)
                stream["time_stamps"] = again[0][0]["time_stamps"]
        if not (loaded := [stream for stream in loaded if len(stream["time_stamps"])]):
            raise damaged(_WHAT, "it holds no samples")
        zero_s = min(stream["time_stamps"][0] for stream in loaded)
        streams = []
        for stream in loaded:
            info, times_s = stream["info"], stream["time_stamps"] - zero_s
            if not np.isfinite(times_s).all():
                raise damaged(_WHAT)
            rate_hz = float(info["nominal_srate"][0]) and info["effective_srate"]
            rate_hz = rate_hz and checked_rate_hz(rate_hz, _WHAT)
            streams.append(_Stream(_names(info), stream["time_series"], times_s, rate_hz))
    return streams


def _whole_chunks(data: bytes) -> int:
    """The bytes up to the first broken chunk. pyxdf trusts sizes, and skips damage in silence."""

    def number(at: int) -> tuple[int, int]:
        end = at + 1 + (data[at] if at < len(data) else 0)
        return int.from_bytes(data[at + 1 : end], "little"), end

    at = len(b"XDF:")
    while at < len(data) and data[at] in (1, 4, 8):
        size, start = number(at)
        if data.startswith(_SAMPLES_TAG, start):
            if number(start + _CHUNK_IDS_BYTES)[0] > size:
                break
        else:
            refuse_entities(data[start : start + size].decode("latin-1"))
        if not 0 < size <= len(data) - start:
            break
        at = start + size
    return at


def _names(info: dict[str, Any]) -> list[str]:
    """Each channel's label, or if that says nothing, with its stream's name and type."""
    count, labels = int(info["channel_count"][0]), []
    with suppress(TypeError, IndexError):
        listed = info["desc"][0]["channels"][0]["channel"]
        labels = [printable(channel["label"][0] or "") for channel in listed]
    if len(labels) != count:
        labels = [str(n + 1) for n in range(count)] if count > 1 else [""]
    name, kind = (printable((info[key] or [""])[0] or "") for key in ("name", "type"))
    stream = name if kind.casefold() in name.casefold().split() else f"{name} {kind}"
    return [
        label if meaning(label) in _TELLING else f"{stream} {label}".strip() for label in labels
    ]
