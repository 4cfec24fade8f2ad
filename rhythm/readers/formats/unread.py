"""Kinds of file that are recognised but not read, and what to export instead."""

import re

from rhythm.errors import ReadError
from rhythm.readers.archive import is_zip, zip_members
from rhythm.readers.source import Source

_AS_TEXT = "Export the beat-to-beat (RR) intervals or the ECG as text or CSV."
_FROM_THE_APP = "Export the beat-to-beat (RR) intervals or the ECG from the app that recorded them."
_AS_FIT = "Export the original FIT file, recorded with HRV logging on and a chest strap."
_REPACK = "Unpack it and open the files inside, or pack them as a zip."
_DOCUMENT = ("a text document or a presentation", "Paste its numbers into a text file or a sheet.")

# How a file starts, what it is, and the way out. The first that matches counts.
_KINDS = (
    (
        rb"Obj\x01",
        "an Avro container, such as an Empatica EmbracePlus writes",
        "Convert it to CSV with Empatica's script, and open the systolic peaks or the pulse wave "
        "(BVP).",
    ),
    (
        rb"MATLAB 7\.3",
        "a MATLAB file of version 7.3 (HDF5)",
        "In MATLAB, save it again with save(file, '-v7'), or export it as CSV.",
    ),
    (rb"(.{512})?\x89HDF\r\n", "an HDF5 file", f"{_AS_TEXT} OpenSignals can save text."),
    (
        rb"SQLite format 3\0",
        "an SQLite database, such as HeartMath's emWave keeps",
        "Export a session's beat-to-beat intervals (IBI) as text or CSV.",
    ),
    (rb"PAR1[\0-\x1f]", "a Parquet table", "Save it as CSV."),
    (rb"ARROW1\0|FEA1\0", "an Arrow or Feather table", "Save it as CSV."),
    (rb"RD[XA][23]\n|X\n\0\0\0[\2\3]", "an R data file", "Save it with write.csv."),
    (rb"\$FL[23]@", "an SPSS data file", "Save it as CSV."),
    (
        rb"\x80[\2\3][](}c]|\x80[\4\5]\x95",
        "a Python pickle, which can run code when opened",
        "Save the numbers with numpy.save, or as CSV.",
    ),
    (rb"%PDF-", "a PDF document, which shows beats only as a picture", _FROM_THE_APP),
    (rb"\{\\rtf", *_DOCUMENT),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP"
        rb"|.{4}ftyp(hei[cx]|mif1|avif)",
        "a picture",
        _FROM_THE_APP,
    ),
    (
        rb"ID3[\2-\4]|\xff[\xfb\xf3][\x10-\xef].{0,40}(Xing|Info|\0{8})|fLaC|OggS|FORM.{4}AIF"
        rb"|.{4}ftypM4A",
        "a sound file other than WAV",
        "If it holds an ECG or a pulse wave, convert it to WAV.",
    ),
    (rb"\0.{3}ftyp|RIFF.{4}AVI |\x1aE\xdf\xa3", "a video", _FROM_THE_APP),
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _REPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _REPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _REPACK),
    (rb"BZh\d1AY|\xfd7zXZ\0|\x28\xb5\x2f\xfd", "packed with bzip2, xz or Zstandard", _REPACK),
    (rb".{128}DICM", "a DICOM file", "Export the ECG as EDF or CSV."),
    (
        rb"ISHNE1\.0|ANN  1\.0",
        "an ISHNE Holter file",
        "Export the ECG as EDF, or the beats as text.",
    ),
    (rb"ALIVE\0", "a Kardia ECG (.atc)", "Convert it to EDF or CSV."),
    (rb".{16}SCPECG", "an SCP-ECG file", "Export the ECG as EDF or CSV."),
    (rb"TDSm", "a LabVIEW TDMS file", _AS_TEXT),
    (rb"GDF [12]\.", "a GDF file", "Export it as EDF."),
)
_MARKUP = (
    (r"<(\w+:)?TrainingCenterDatabase", "a TCX activity, with heart rate but no beats", _AS_FIT),
    (r"<gpx\b", "a GPX track, with positions and heart rate but no beats", _AS_FIT),
    (r"(?i)<!doctype html|<html\b", "a web page", "If a download failed, fetch the file again."),
    (r"<svg\b", "a picture", _FROM_THE_APP),
)
# Files that are no table, and are known by their suffix alone.
_SUFFIXES = {
    "adicht|adidat": ("a LabChart document", "In LabChart, export it as text with the header."),
    "atc": ("a Kardia ECG", "Convert it to EDF or CSV."),
    "fdt": ("an EEGLAB data file", "Export it as EDF or BrainVision."),
    "fif": ("an MNE (FIF) recording", "Export it as EDF or BrainVision."),
    "cnt": ("a Neuroscan or ANT recording", "Export it as EDF or BrainVision."),
    "smrx?": ("a Spike2 recording", _AS_TEXT),
    "cmbl|gambl|qmbl": ("a Vernier experiment", "Export it as CSV."),
}
_BIDS_SIDECAR = ("only a BIDS sidecar", "Open it together with its _physio.tsv.gz file.")
_LOCKED = ("an Office file with a password", "Save a copy without the password.")
_NUMBERS = ("a Numbers or Pages document", "Export it as CSV or as an Excel workbook.")
_OLE = b"\xd0\xcf\x11\xe0"
_ZIPPED_DOCUMENTS = {
    "word/document.xml": _DOCUMENT,
    "ppt/presentation.xml": _DOCUMENT,
    "Index/Document.iwa": _NUMBERS,
}


def refusal(source: Source) -> ReadError | None:
    """Make the error for a known kind of file that is not read; None for any other file."""
    if (kind := _kind(source)) is None:
        return None
    return ReadError(f"It is {kind[0]}. Heartdrum does not read that. {kind[1]}")


def _kind(source: Source) -> tuple[str, str] | None:
    for suffix, kind in _SUFFIXES.items():
        if re.search(rf"\.({suffix})$", source.name.lower()) and (
            not source.is_text or source.head_text.startswith("<")
        ):
            return kind
    if is_zip(source):
        if re.match(rb".{30}mimetype\S*?opendocument\.(text|presentation)", source.head, re.DOTALL):
            return _DOCUMENT
        members = zip_members(source)
        return next((kind for name, kind in _ZIPPED_DOCUMENTS.items() if name in members), None)
    if source.head.startswith(_OLE):
        return _office_kind(source.read_bytes())
    for start, what, way_out in _KINDS:
        if re.match(start, source.head, re.DOTALL):
            return what, way_out
    if '"SamplingFrequency"' in source.head_text and source.head_text.lstrip().startswith("{"):
        return _BIDS_SIDECAR
    if source.head_text.startswith("<") and "HealthData" not in source.head_text:
        for root, what, way_out in _MARKUP:
            if re.search(root, source.head_text[:1000]):
                return what, way_out
    return None


def _office_kind(data: bytes) -> tuple[str, str] | None:
    """Old Office files are all one container, told apart by the names of its streams."""

    def has(*streams: str) -> bool:
        return any(stream.encode("utf-16-le") in data for stream in streams)

    if has("EncryptedPackage"):
        return _LOCKED
    return _DOCUMENT if has("WordDocument", "PowerPoint Document") and not has("Workbook") else None
