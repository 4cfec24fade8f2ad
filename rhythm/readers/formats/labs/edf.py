"""EDF, EDF+ and BDF. The patient and recording fields are never read."""

import io
import warnings
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.formats.labs.edf_layout import Layout, Records, decoded
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_WHAT = "EDF file"
_BETWEEN_ANNOTATIONS = b"\x14"


def recognises(source: Source) -> bool:
    head = source.head
    version = head[:8].replace(b"\0", b" ")
    return version in (b"0       ", b"\xffBIOSEMI") and b"\n" not in head[:256] and len(head) >= 256


def read(source: Source, options: ReadOptions) -> list[Recording]:
    source = _quick_to_reread(source)
    with source.open() as stream, parsing(_WHAT), warnings.catch_warnings(action="ignore"):
        layout = Layout.read(stream)
        expected = layout.header_bytes + int(layout.about["records"]) * layout.record_bytes
        if source.size < expected:
            raise damaged(
                _WHAT, f"its header promises {expected:,} bytes and it has {source.size:,}"
            )
        draft = Draft("BDF" if layout.is_bdf else "EDF")
        label = f"{draft.format} Annotations".encode()
        annotating = [i for i, signal in enumerate(layout.signals) if signal["label"] == label]
        edf = _without_samples(source, layout, annotating)
        if not edf.is_continuous:
            raise ReadError("It is a discontinuous EDF+D file. Export it as continuous EDF+C.")
        with suppress(ValueError):
            draft.start_time = edf.starttime
            draft.start_date = edf.startdate
        draft.events = [Event(n.onset, n.text, n.duration or 0.0) for n in edf.annotations]
        channels = [
            Channel(
                printable(decoded(signal["label"])),
                options.rate_hz
                or checked_rate_hz(int(signal["samples"]) / edf.data_record_duration, _WHAT),
                partial(_load, source, layout, index),
                printable(decoded(signal["unit"])),
            )
            for index, signal in enumerate(layout.signals)
            if index not in annotating
        ]
    return [from_channels(channels, options, draft)]


def _quick_to_reread(source: Source) -> Source:
    """Each channel takes a pass through the file, so one in an archive is unpacked only once."""
    with source.open() as stream:
        try:
            stream.fileno()
        except io.UnsupportedOperation:
            return Source.from_bytes(source.name, stream.read())
    return source


def _parsed(layout: Layout, signals: dict[int, Records]) -> Any:
    import edfio

    parse = edfio.read_bdf if layout.is_bdf else edfio.read_edf
    return parse(layout.file_of(signals), header_encoding="latin-1")


def _without_samples(source: Source, layout: Layout, annotating: list[int]) -> Any:
    """The file's clock and annotations."""
    count = layout.records_in(source.size)
    signals = {}
    with source.open() as stream:
        for index in annotating:
            # Copied, or each would keep the other signals' bytes alive.
            records = np.vstack([few.copy() for few in layout.records(stream, count, index)])
            signals[index] = _in_utf8(records, layout.sample_bytes)
    # edfio needs a signal, if only one without records.
    return _parsed(layout, signals or {0: np.empty((0, layout.sample_bytes), np.uint8)})


def _in_utf8(annotations: Records, sample_bytes: int) -> Records:
    """Recorders that write Latin-1 in the header write it in annotations too."""
    if annotations.max(initial=0) < 128:
        return annotations
    rows = [
        _BETWEEN_ANNOTATIONS.join(
            decoded(text).encode() for text in row.tobytes().split(_BETWEEN_ANNOTATIONS)
        )
        for row in annotations
    ]
    width = -(-max(map(len, rows)) // sample_bytes) * sample_bytes
    return np.array(rows, f"S{width}").view(np.uint8).reshape(len(rows), width)


def _load(source: Source, layout: Layout, index: int) -> NDArray[np.float32]:
    count = layout.records_in(source.size)
    length = count * int(layout.signals[index]["samples"])
    check_limit(length, MAX_SAMPLES, "samples")
    samples, filled = np.empty(length, np.float32), 0
    with source.open() as stream, parsing(_WHAT), warnings.catch_warnings(action="ignore"):
        for records in layout.records(stream, count, index):
            values = _parsed(layout, {index: records}).signals[0].data
            samples[filled : filled + len(values)] = values
            filled += len(values)
    return samples
