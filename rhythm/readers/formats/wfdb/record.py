"""A WFDB record, from its header or its signal file."""

from rhythm.errors import ReadError
from rhythm.readers.damage import printable
from rhythm.readers.draft import Draft
from rhythm.readers.formats.wfdb import annotations
from rhythm.readers.formats.wfdb.channels import channels_of
from rhythm.readers.formats.wfdb.header import Header, is_header, signal_files
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import from_channels
from rhythm.recording import Recording

_MOST_NAMED = 4


def recognises(source: Source) -> bool:
    """Recognise a header, a .dat file, or another binary file that a header lists."""
    if source.basename.lower().endswith(".dat"):
        return not source.is_text or source.sibling(f"{source.stem}.hea") is not None
    return is_header(source) if source.is_text else is_signal_file(source)


def is_signal_file(source: Source) -> bool:
    """Whether the header beside a file lists it, as PhysioNet's challenges list .mat files."""
    header = source.sibling(f"{source.stem}.hea")
    return header is not None and is_header(header) and source.basename in signal_files(header)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the record's signals, or read its annotations if those are missing."""
    described = source if is_header(source) else source.sibling(f"{source.stem}.hea")
    if described is None:
        raise ReadError(f"A WFDB signal file needs its header. Add {source.stem}.hea.")
    header = Header(described)
    files = header.files
    missing = [name for name in files if header.part(name) is None]
    if files and not missing:
        draft = Draft("WFDB", start_time=header.start_time, start_date=header.start_date)
        return [from_channels(channels_of(header, options.rate_hz), options, draft)]
    for suffix in annotations.SUFFIXES:
        if (beats := source.sibling(f"{source.stem}.{suffix}")) is not None:
            return annotations.read(beats, options)
    if header.lines and not files:
        raise ReadError(
            "It only lays out the signals of a WFDB record in segments. Open the header that "
            "lists the segments."
        )
    if len(missing) > _MOST_NAMED:
        missing[_MOST_NAMED - 1 :] = [f"{len(missing) - _MOST_NAMED + 1:,} more files"]
    wanted = printable(" and ".join(missing)) or f"{source.stem}.atr or {source.stem}.ecg"
    raise ReadError(f"A WFDB header holds no data itself. Add {wanted}.")
