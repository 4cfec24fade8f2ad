"""Files that come with recordings without being one, and are passed over without complaint."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rhythm.errors import HeartdrumError
from rhythm.readers.formats.labs import bids_names, brainvision
from rhythm.readers.formats.wfdb.annotations import SUFFIXES as ANNOTATIONS
from rhythm.readers.formats.wfdb.header import Header, is_header
from rhythm.readers.source import Source, is_clutter

_OWN_OUTPUT = re.compile(
    r'"?file"?[,;]"?(simulated|error)\b'  # the table of `analyze --csv`
    r"|<!doctype html>.*<title>Heartdrum report"
    r"|MThd.{10}MTrk.{8}Heartdrum",
    re.DOTALL,
)
_BIDS_OTHER_DATA = re.compile(
    r"\.(nii|gii|mgz)(\.gz)?$|\.(bval|bvec)$"
    r"|(^|_)(participants|samples|sessions|scans|events|physioevents|stim|beh|channels|electrodes"
    r"|aslcontext|timeseries|motion)\.(tsv|tsv\.gz|json)$"
    r"|(^|_)(bold|sbref|T[12]w|FLAIR|dwi|epi|asl|pet|[im]?eeg|meg|coordsystem|phasediff"
    r"|magnitude[12]?|fieldmap)\.json$"
    r"|^(README|CHANGES|LICENSE|CITATION|dataset_description)(\.\w+)?$"
)
_BIDS_OTHER_FOLDERS = ("code/", "stimuli/", "phenotype/")


def without_companions(sources: Sequence[Source]) -> list[Source]:
    """Leave out the files that only accompany a recording. A file given alone always stays."""
    if len(sources) == 1:
        return list(sources)
    names = {source.name for source in sources}
    roots = [s.folder for s in sources if s.basename == bids_names.DESCRIPTION]
    in_bids = bool(roots) or any(map(bids_names.has_bids_name, sources))
    bids_folders = tuple(root + folder for root in roots for folder in _BIDS_OTHER_FOLDERS)
    health_folders = tuple(s.folder for s in sources if is_health_export(s))
    listed = {s.folder + name for s in sources for name in _listed_by(s)}

    def is_companion(source: Source) -> bool:
        if source.name in listed and not source.name.endswith(".mat"):
            return True
        record, _, suffix = source.name.rpartition(".")
        if suffix in ("dat", *ANNOTATIONS):
            return f"{record}.hea" in names
        describes_image = suffix == "json" and not names.isdisjoint(
            (f"{record}.nii", f"{record}.nii.gz")
        )
        return (
            is_clutter(source.basename)
            or source.basename.endswith("physio.json")
            or (in_bids and (describes_image or bool(_BIDS_OTHER_DATA.search(source.basename))))
            or source.name.startswith(bids_folders)
            or (source.name.startswith(health_folders) and _is_route_or_clinical(source))
            or is_own_output(source)
        )

    return [source for source in sources if not is_companion(source)]


def is_own_output(source: Source) -> bool:
    """Whether a file holds results that Heartdrum wrote earlier, which are no recording."""
    return _OWN_OUTPUT.match(source.opening) is not None


def is_health_export(source: Source) -> bool:
    """Whether it is the XML file of an Apple Health export."""
    return source.name.endswith(".xml") and "HealthData" in source.opening


def read_by_way_of(source: Source) -> list[Source]:
    """The other files that reading this one may open: sidecars, and what a header names."""
    names = [f"{source.stem}.hea"]
    # A copy, so that its cached start is not held for each file of a large folder.
    header = source.sibling(names[0]) or replace(source)
    with suppress(HeartdrumError, OSError, ValueError):
        if is_header(header):
            names += [f"{source.stem}.{suffix}" for suffix in ANNOTATIONS]
            names += Header(header).files
    if header_of_eeg := source.sibling(f"{source.stem}.vhdr"):
        names += [header_of_eeg.basename, *_listed_by(header_of_eeg)]
    of_bids = [*bids_names.sidecars(source), *bids_names.event_tables(source)]
    return [*filter(None, map(source.sibling, names)), *of_bids]


def _listed_by(source: Source) -> tuple[str, ...]:
    """The files that a WFDB or BrainVision header names."""
    with suppress(HeartdrumError, OSError):
        if source.name.lower().endswith(".vhdr"):
            return tuple(part.basename for part in brainvision.parts_of(source).values())
        if source.name.lower().endswith(".hea"):
            files = Header(source).files
            return tuple(name for name in files if name != source.basename)
    return ()


def _is_route_or_clinical(source: Source) -> bool:
    return (
        source.name.endswith((".gpx", "_cda.xml"))
        or "/clinical-records/" in source.name
        or any(word in source.opening for word in ("<ClinicalDocument", '"resourceType"'))
    )
