"""BIOPAC AcqKnowledge files, whose channels each have a rate of their own."""

import io
import logging
import math
import struct
import zlib
from functools import partial
from typing import Any

from numpy.typing import NDArray

from rhythm.readers.damage import damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_WHAT = "AcqKnowledge file"
_REVISIONS = range(30, 400)  # AcqKnowledge 2.0 wrote 30, and 5.0 wrote 132
_HEADER_BYTES = range(24, 2**20)
_SAMPLE_MS = (1e-4, 1e5)
_MOST_CHANNELS = 1000
_LONGEST_PATTERN = 2**24  # samples after which the interleaving of the channels repeats
_MOST_HEADER_READS = 1_000_000  # two for each marker, and each beat of a day may have one
_NEW_SEGMENT = "apnd"


class _Headers(io.BytesIO):
    """Ends the reading of headers that declare no length, which bioread would repeat for ever."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.reads_left = min(_MOST_HEADER_READS, len(data))

    def read(self, size: int | None = -1, /) -> bytes:
        self.reads_left -= 1
        if self.reads_left < 0:
            raise damaged(_WHAT)
        return super().read(size)


def recognises(source: Source) -> bool:
    """Recognise a header with a plausible revision, number of channels and sample length.

    The format has no signature.
    """
    if len(source.head) < _HEADER_BYTES.start:
        return False
    headers = (struct.unpack_from(f"{order}2xiih4xd", source.head) for order in "<>")
    return any(
        revision in _REVISIONS
        and size in _HEADER_BYTES
        and 0 < count <= _MOST_CHANNELS
        and _SAMPLE_MS[0] < ms < _SAMPLE_MS[1]
        for revision, size, count, ms in headers
    )


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the heart's channel, and keep the file's markers as events."""
    import bioread

    # It prints its own account of a damaged file.
    logging.getLogger("bioread").setLevel(logging.CRITICAL)
    data = source.read_bytes()
    with parsing(_WHAT):
        reader = bioread.reader_for_streaming(_Headers(data))
        file = reader.datafile
        _check_sizes(file, len(data))
        base_hz = options.rate_hz or float(file.samples_per_second)
        channels = [
            Channel(
                printable(channel.name) or f"channel {index + 1}",
                base_hz / channel.frequency_divider,
                partial(_load, data, file, index),
                printable(channel.units),
            )
            for index, channel in enumerate(file.channels)
        ]
        # An index is unsigned, and counts on from a first segment whose start may be cut away.
        markers = [
            ((int(m.sample_index) + 2**31) % 2**32 - 2**31, m.type_code, printable(m.text))
            for m in file.event_markers
        ]
    first = min([0, *(index for index, kind, _ in markers if kind == _NEW_SEGMENT)])
    timed = [((index - first) / base_hz, kind, text) for index, kind, text in markers]
    joins_s = [time_s for time_s, kind, _ in timed if kind == _NEW_SEGMENT and time_s > 0]
    draft = Draft("BIOPAC AcqKnowledge")
    draft.events = list(dict.fromkeys(Event(t, text) for t, _, text in timed if t > 0 and text))
    return [from_channels(channels, options, draft, joins_s=joins_s)]


def _check_sizes(file: Any, size: int) -> None:
    """bioread allocates whatever the headers declare."""
    dividers = [channel.frequency_divider for channel in file.channels]
    if min(dividers) < 1 or math.lcm(*dividers) * len(dividers) > _LONGEST_PATTERN:
        raise damaged(_WHAT)
    lengths = [channel.data_length for channel in file.channels]
    if min(lengths) < 0 or (not file.is_compressed and sum(lengths) > size):
        raise damaged(_WHAT, "it has fewer samples than its header promises")
    check_limit(max(channel.point_count for channel in file.channels), MAX_SAMPLES, "samples")


def _load(data: bytes, file: Any, index: int) -> NDArray[Any]:
    import bioread

    with parsing(_WHAT):
        if file.is_compressed:
            block = file.channel_compression_headers[index]
            length = file.channels[index].data_length
            packed = memoryview(data)[block.compressed_data_offset :][: block.compressed_data_len]
            if len(zlib.decompressobj().decompress(packed, 2 * length + 1)) > 2 * length:
                raise damaged(_WHAT, "it has more samples than its header promises")
        samples: NDArray[Any] = bioread.read(io.BytesIO(data), [index]).channels[index].data
    return samples
