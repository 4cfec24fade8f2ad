"""Saving and reopening a session: a zip of one JSON file and plain arrays (docs/formats.md)."""

import io
import json
import zipfile
from dataclasses import asdict
from datetime import date, time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import NotEnoughDataError, ParameterError, ReadError
from rhythm.files import replacing
from rhythm.readers.archive import is_zip, zip_members
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.limits import MAX_BEATS, MAX_DURATION_S, check_limit
from rhythm.readers.session_versions import completed
from rhythm.readers.source import Source
from rhythm.recording import Event, Origin, Recording, Signal
from rhythm.session import Session

FORMAT_VERSION = 2
SUFFIX = ".heartdrum"
_WHAT = "session"
_MANIFEST = "heartdrum-session.json"
_SIGNAL_KEYS = ("kind", "rate_hz", "start_s", "unit", "measures", "turned", "by_hand")


def recognises(source: Source) -> bool:
    """Recognise a zip that holds a session's manifest."""
    return is_zip(source) and _MANIFEST in zip_members(source)


def save_session(session: Session, path: str | Path) -> None:
    """Save a session as a .heartdrum file.

    A file that is there is replaced only once the new one is whole. Intervals are kept in ms and
    times in seconds. The format is ours, from no paper.

    >>> import tempfile
    >>> from rhythm import read
    >>> session = Session(Recording.from_intervals([800, 810, 790]))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_session(session, Path(folder, "mine.heartdrum"))
    ...     read(Path(folder, "mine.heartdrum")).intervals_ms.tolist()
    [800.0, 810.0, 790.0]
    """
    with replacing(Path(path)) as target:
        target.write(session_bytes(session))


def session_bytes(session: Session) -> bytes:
    """The session as a file. The same session always gives the same bytes."""
    recording = session.recording
    manifest = {
        "format_version": FORMAT_VERSION,
        "selection_s": session.selection,
        "cleaned": session.cleaned,
        "start_time": recording.start_time and recording.start_time.isoformat(),
        "start_date": recording.start_date and recording.start_date.isoformat(),
        "origin": {key: value for key, value in vars(recording.origin).items() if key != "rivals"},
        "events": [asdict(event) for event in recording.events],
        "signals": [
            {"name": name} | {key: getattr(signal, key) for key in _SIGNAL_KEYS}
            for name, signal in recording.signals.items()
        ],
    }
    files = {
        _MANIFEST: json.dumps(manifest, indent=1).encode(),
        "intervals_ms.f64": recording.intervals_ms.astype("<f8").tobytes(),
        "end_times_s.f64": recording.end_times_s.astype("<f8").tobytes(),
        "mask.u8": recording.mask.tobytes(),
    }
    for index, signal in enumerate(recording.signals.values()):
        files[f"signal-{index}.f32"] = signal.values.astype("<f4").tobytes()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def load_session(source: Source) -> Session:
    """Open a saved session, with the mask and the selection that it was saved with."""
    members = zip_members(source)
    try:
        with parsing(_WHAT):
            return _stored_session(members)
    except (ParameterError, NotEnoughDataError) as error:
        raise damaged(_WHAT, "it holds values that no recording can have") from error


def _stored_session(members: dict[str, Source]) -> Session:
    manifest = json.loads(members[_MANIFEST].read_text())
    if (version := int(manifest["format_version"])) not in range(1, FORMAT_VERSION + 1):
        raise ReadError(
            f"The session has format version {version}, and this Heartdrum reads up to "
            f"{FORMAT_VERSION}. Upgrade Heartdrum to open it."
        )

    def array(name: str, dtype: str) -> NDArray[Any]:
        return np.frombuffer(members[name].read_bytes(), dtype)

    check_limit(members["mask.u8"].size, MAX_BEATS, "beats")
    manifest = completed(manifest)
    signals = {}
    for index, stored in enumerate(manifest["signals"]):
        about = {key: stored[key] for key in _SIGNAL_KEYS}
        about |= {"unit": str(stored["unit"]), "turned": bool(stored["turned"])}
        signals[str(stored["name"])] = Signal(array(f"signal-{index}.f32", "<f4"), **about)
    recording = Recording(
        array("intervals_ms.f64", "<f8"),
        array("end_times_s.f64", "<f8"),
        array("mask.u8", "u1"),
        signals,
        time.fromisoformat(manifest["start_time"]) if manifest["start_time"] else None,
        date.fromisoformat(manifest["start_date"]) if manifest["start_date"] else None,
        tuple(map(_stored_event, manifest["events"])),
        _stored_origin(manifest["origin"]),
    )
    if not np.isfinite([(event.time_s, event.duration_s) for event in recording.events]).all():
        raise damaged(_WHAT, "an event has no time")
    check_limit(recording.duration_s / 86_400, MAX_DURATION_S / 86_400, "days")
    selection = None
    if manifest["selection_s"]:
        selection = float(manifest["selection_s"][0]), float(manifest["selection_s"][1])
        recording.select(*selection)
    return Session(recording, selection, bool(manifest["cleaned"]))


def _stored_event(stored: dict[str, Any]) -> Event:
    time_s, duration_s, pace = stored["time_s"], stored["duration_s"], stored["paced_per_min"]
    label, is_step = str(stored["label"]), bool(stored["is_step"])
    return Event(float(time_s), label, float(duration_s), pace and float(pace), is_step)


def _stored_origin(stored: dict[str, Any]) -> Origin:
    unix_s, in_run_s = stored["start_unix_s"], stored["start_in_run_s"]
    return Origin(
        name=str(stored["name"]),
        format=str(stored["format"]),
        simulated=bool(stored["simulated"]),
        credit=str(stored["credit"]),
        details=tuple((str(what), str(value)) for what, value in stored["details"]),
        notes=tuple(map(str, stored["notes"])),
        doubts=tuple(map(str, stored["doubts"])),
        sensor=stored["sensor"],
        columns=tuple(map(str, stored["columns"])),
        column=str(stored["column"]),
        start_unix_s=None if unix_s is None else float(unix_s),
        start_in_run_s=None if in_run_s is None else float(in_run_s),
        guess=stored.get("guess"),
    )
