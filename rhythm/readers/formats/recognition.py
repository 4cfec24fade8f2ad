"""The list of formats, and the reading of one file by the first that recognises it."""

from typing import Protocol

import numpy as np

from rhythm.errors import ParameterError, ReadError
from rhythm.readers.archive import is_zip
from rhythm.readers.draft import with_origin
from rhythm.readers.formats import spreadsheet, text_table, unread
from rhythm.readers.formats.arrays import matlab, numpy_file
from rhythm.readers.formats.devices import (
    apple_ecg,
    apple_health,
    empatica,
    ini,
    kubios,
    openhrv,
    physiozoo,
    suunto,
)
from rhythm.readers.formats.devices.fit import reader as fit
from rhythm.readers.formats.labs import (
    acq,
    bids,
    biopac,
    brainvision,
    edf,
    labchart,
    opensignals,
    siemens,
    wav,
    xdf,
)
from rhythm.readers.formats.wfdb import annotations as wfdb_annotations
from rhythm.readers.formats.wfdb import record as wfdb_record
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import refuse_entities
from rhythm.readers.source import Source
from rhythm.recording import Recording


class Format(Protocol):
    """The two functions that each format's module offers."""

    def recognises(self, source: Source) -> bool:
        """Whether the file is of this format. The first format that says so reads it."""

    def read(self, source: Source, options: ReadOptions) -> list[Recording]:
        """Read every recording in the file, or raise a `ReadError` that says why not."""


_SMALL_BYTES = 4096  # a larger file may only begin with zeros
# The most specific first; any text that is left is tried as a table.
FORMATS: dict[str, Format] = {
    "fit": fit,
    "edf": edf,
    "wav": wav,
    "xdf": xdf,
    "brainvision": brainvision,
    "siemens": siemens,
    "numpy": numpy_file,
    "acq": acq,
    "spreadsheet": spreadsheet,
    "apple-health": apple_health,
    "suunto": suunto,
    "hrm-or-sdf": ini,
    "empatica": empatica,
    "kubios": kubios,
    "openhrv": openhrv,
    "physiozoo": physiozoo,
    "opensignals": opensignals,
    "labchart": labchart,
    "biopac": biopac,
    "apple-ecg": apple_ecg,
    "bids": bids,
    "wfdb": wfdb_record,
    "matlab": matlab,
    "wfdb-annotations": wfdb_annotations,
    "table": text_table,
}


def is_zipped_document(source: Source) -> bool:
    """Whether a zip is one file to `read_file`, such as a workbook, and no archive of several."""
    return is_zip(source) and bool(
        spreadsheet.recognises(source) or numpy_file.recognises(source) or unread.refusal(source)
    )


def read_file(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the recordings in one file, by the chosen format or the first that recognises it."""
    if source.size < _SMALL_BYTES and not source.head_text.strip("\0\x1a \n\t"):
        raise ReadError("The file is empty. Export the recording again.")
    if options.format is not None and options.format not in FORMATS:
        raise ParameterError(f"{options.format!r} is no format. Choose from: {', '.join(FORMATS)}.")
    refusal = unread.refusal(source) if options.format is None else None
    if refusal and not wfdb_record.is_signal_file(source):
        raise refusal
    name = options.format or next((n for n, f in FORMATS.items() if f.recognises(source)), None)
    is_markup = source.head_text.startswith(("<", "{"))
    if is_markup:
        refuse_entities(source.head_text)
    if name is None or (name == "table" and is_markup and not options.format):
        raise ReadError(
            "It is not a format that Heartdrum knows. Export the beat-to-beat (RR) intervals or "
            "the ECG as text, CSV, xlsx, EDF or FIT."
        )
    # Absurd numbers overflow on the way to a refusal, which says all there is to say.
    with np.errstate(all="ignore"):
        recordings = FORMATS[name].read(source, options)
    if len(recordings) > 1:
        return [with_origin(r, name=f"{source.basename} ({r.origin.name})") for r in recordings]
    if np.ptp(recordings[0].intervals_ms) == 0:
        raise ReadError(
            f"Every interval is the same ({recordings[0].intervals_ms[0]:g} ms), so there is no "
            "rhythm to find. A living heart varies: export the measured intervals, not an average."
        )
    return [with_origin(recordings[0], name=source.basename)]
