"""EDF, EDF+ and BDF. The patient and recording fields are never read."""

import warnings
from contextlib import suppress
from functools import partial

from rhythm.errors import ReadError
from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Event, Recording


def recognises(source: Source) -> bool:
    head = source.head
    return (
        head[:8] in (b"0       ", b"\xffBIOSEMI") and b"\n" not in head[:256] and len(head) >= 256
    )


def read(source: Source, options: ReadOptions) -> list[Recording]:
    import edfio

    header_bytes, records = int(source.head[184:192]), int(source.head[236:244])
    count, width = int(source.head[252:256]), 3 if source.head[0] == 0xFF else 2
    at = 256 + 216 * count
    per_record = sum(int(source.head[at + 8 * i : at + 8 * i + 8]) for i in range(count))
    if source.size < (expected := header_bytes + records * per_record * width):
        raise ReadError(
            f"The file is cut short: its header promises {expected:,} bytes and it has "
            f"{source.size:,}. Copy or export it again."
        )
    with source.open() as stream, warnings.catch_warnings(action="ignore"):
        edf = (edfio.read_bdf if width == 3 else edfio.read_edf)(
            stream.read(), header_encoding="latin-1"
        )
    if not edf.is_continuous:
        raise ReadError("It is a discontinuous EDF+D file. Export it as continuous EDF+C.")
    draft = Draft("BDF" if width == 3 else "EDF")
    with suppress(ValueError):
        draft.start_time = edf.starttime
        draft.start_date = edf.startdate
    draft.events = [Event(note.onset, note.text, note.duration or 0.0) for note in edf.annotations]
    channels = [
        Channel(
            signal.label,
            options.rate_hz or signal.sampling_frequency,
            partial(getattr, signal, "data"),
            signal.physical_dimension,
        )
        for signal in edf.signals
    ]
    return [from_channels(channels, options, draft)]
