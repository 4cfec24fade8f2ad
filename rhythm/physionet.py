"""A short catalogue of PhysioNet records, fetched on request."""

import os
import ssl
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import urlopen

from platformdirs import user_cache_path

from rhythm.errors import HeartdrumError, ParameterError, ReadError
from rhythm.files import replacing
from rhythm.readers.many.batch import read, read_all
from rhythm.readers.source import Source
from rhythm.recording import Recording

ADDRESS = "https://physionet.org/files/"
TIMEOUT_S = 15.0
_LONGEST_S = 600.0
_LARGEST_BYTES = 200 * 2**20
# OpenSSL's codes for a certificate that it rejects.
_OUT_OF_DATE, _ANOTHER_NAME = (9, 10), (62, 64)
_NSRDB_RECORDS = (
    "16265 16272 16273 16420 16483 16539 16773 16786 16795 "
    "17052 17453 18177 18184 19088 19090 19093 19140 19830"
)
_PHYSIONET = "PhysioNet (Goldberger et al., Circulation 101(23), 2000)."


class UnreachableError(HeartdrumError):
    """PhysioNet cannot be reached, so other records would fail too."""


@dataclass(frozen=True)
class Database:
    """A PhysioNet database in the catalogue, with the records on offer and its credit."""

    title: str
    holds: str
    folder: str
    suffixes: tuple[str, ...]
    records: tuple[str, ...]
    credit: str


def _numbered(prefix: str, last: int, digits: int = 1) -> list[str]:
    return [f"{prefix}{number:0{digits}}" for number in range(1, last + 1)]


DATABASES = {
    "meditation": Database(
        "Meditation",
        "Chi (C) and yoga (Y) before (pre) and during (med) meditation; "
        "sleepers (N), paced breathing (M), athletes (I).",
        "meditation/1.0.0/data",
        ("hea", "qrs"),
        (
            *(s + when for s in _numbered("C", 8) + _numbered("Y", 4) for when in ("pre", "med")),
            *_numbered("N", 11),
            *_numbered("M", 14),
            *_numbered("I", 9),
        ),
        f"Peng et al., International Journal of Cardiology 70, 1999; {_PHYSIONET} "
        "Open Data Commons Attribution License v1.0.",
    ),
    "nsr2db": Database(
        "Normal sinus rhythm, RR intervals",
        "Beats of 54 healthy adults, about 24 hours each.",
        "nsr2db/1.0.0",
        ("hea", "ecg"),
        tuple(_numbered("nsr", 54, 3)),
        f"Normal Sinus Rhythm RR Interval Database; {_PHYSIONET}",
    ),
    "nsrdb": Database(
        "MIT-BIH normal sinus rhythm",
        "Beats of 18 healthy adults, about 24 hours each, with the time of day.",
        "nsrdb/1.0.0",
        ("hea", "atr"),
        tuple(_NSRDB_RECORDS.split()),
        f"MIT-BIH Normal Sinus Rhythm Database; {_PHYSIONET}",
    ),
    "fantasia": Database(
        "Fantasia, with breathing",
        "ECG and breathing of young (y) and old (o) adults, resting for two hours.",
        "fantasia/1.0.0",
        ("hea", "dat"),
        tuple(name for group in ("f1y", "f1o", "f2y", "f2o") for name in _numbered(group, 10, 2)),
        f"Iyengar et al., American Journal of Physiology 271, 1996; {_PHYSIONET}",
    ),
}


def _cache_folders() -> list[Path]:
    """Where records are looked for. New ones go into the first."""
    if chosen := os.environ.get("HEARTDRUM_CACHE"):
        return [Path(chosen)]
    # Release 0.1.0 kept records here, which on macOS and Windows is not the system's place.
    earlier = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return [
        user_cache_path("heartdrum", appauthor=False),
        Path(earlier or Path.home() / ".cache") / "heartdrum",
    ]


def _record_files(database: str, record: str) -> list[Path]:
    """Where a record lies whole, or else where it is to go."""
    places = [
        [folder / database / f"{record}.{suffix}" for suffix in DATABASES[database].suffixes]
        for folder in _cache_folders()
    ]
    return next((files for files in places if all(map(os.path.exists, files))), places[0])


def open_record(
    database: str, record: str, *, progress: Callable[[float], object] | None = None
) -> Recording:
    """Download a record unless it is on disk already, and read it.

    HEARTDRUM_PHYSIONET may name a mirror.
    """
    urls, files = _urls(database, record), _record_files(database, record)
    for file in files:
        if not file.exists():
            _download(urls[file.name], file, progress)
    try:
        recording = read(files[0])
    except HeartdrumError as error:
        # A hotel's login page, say; kept, it would spoil every later try.
        for file in files:
            file.unlink(missing_ok=True)
        raise _unreadable(record, error) from None
    return _credited(recording, database, record)


def fetch_record(database: str, record: str) -> Recording:
    """Download a record and read it, without the cache on disk that `open_record` uses."""
    reading, *_ = read_all(
        Source.from_bytes(name, b"".join(_blocks(url, None)))
        for name, url in _urls(database, record).items()
    )
    if reading.session is None:
        raise _unreadable(record, reading.error)
    return _credited(reading.session.recording, database, record)


def _urls(database: str, record: str) -> dict[str, str]:
    if database not in DATABASES or record not in (found := DATABASES[database]).records:
        raise ParameterError(f"{database}/{record} is not in the catalogue.")
    address = os.environ.get("HEARTDRUM_PHYSIONET") or ADDRESS
    folder = f"{address.rstrip('/')}/{found.folder}"
    return {f"{record}.{suffix}": f"{folder}/{record}.{suffix}" for suffix in found.suffixes}


def _unreadable(record: str, error: HeartdrumError | None) -> ReadError:
    return ReadError(f"What arrived for {record} could not be read. {error}")


def _credited(recording: Recording, database: str, record: str) -> Recording:
    name, credit = f"{database} {record}", DATABASES[database].credit
    return replace(recording, origin=replace(recording.origin, name=name, credit=credit))


def _download(url: str, file: Path, progress: Callable[[float], object] | None) -> None:
    way_out = "Set HEARTDRUM_CACHE to another folder."
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HeartdrumError(
            f"{file.parent} cannot be written ({error.strerror}). {way_out}"
        ) from None
    with replacing(file, way_out) as target, closing(_blocks(url, progress)) as blocks:
        target.writelines(blocks)


def _blocks(url: str, progress: Callable[[float], object] | None) -> Generator[bytes, None, None]:
    """Apart from the writing, so that a full disk is not blamed on the network."""
    deadline, arrived = time.monotonic() + _LONGEST_S, 0
    try:
        with urlopen(url, timeout=TIMEOUT_S) as response:
            size = int(response.headers.get("Content-Length") or 0)
            while block := response.read1(2**16):
                yield block
                arrived += len(block)
                if time.monotonic() > deadline or arrived > _LARGEST_BYTES:
                    raise TimeoutError
                if progress and size:
                    progress(arrived / size)
            if arrived < size:
                raise ConnectionError
    except HTTPError as error:
        error.close()
        raise HeartdrumError(
            f"PhysioNet answered {error.code} for {url.rpartition('/')[2]}. "
            "Try later, or another record."
        ) from None
    except (OSError, HTTPException) as error:
        cause = error.reason if isinstance(error, URLError) else error
        raise UnreachableError(f"{_why_unreachable(cause)}; the samples work offline.") from None


def _why_unreachable(cause: object) -> str:
    if isinstance(cause, ssl.SSLCertVerificationError):
        problem = f"PhysioNet's certificate could not be verified ({cause.verify_message})."
        if cause.verify_code in _OUT_OF_DATE:
            return f"{problem} Check this machine's date and time, or try later"
        if cause.verify_code in _ANOTHER_NAME:
            return f"{problem} Something else answered: log in to this network, or try another"
        return (
            f"{problem} On a Mac with Python from python.org, run Install Certificates.command in "
            "Python's folder under Applications. If a school's or a firm's proxy inspects secure "
            "traffic, ask for its certificate and name that file in SSL_CERT_FILE. Then start "
            "Heartdrum again"
        )
    if isinstance(cause, ssl.SSLError) and not isinstance(cause, ssl.SSLEOFError):
        return (
            f"No secure connection to PhysioNet could be made ({cause.reason}). A proxy or a "
            "filter may be in the way: ask for physionet.org to be allowed, or try another network"
        )
    if refusal := str(cause).partition("Tunnel connection failed: ")[2]:
        return (
            f"This network's proxy refused the way to PhysioNet ({refusal[:3]}). Ask for "
            "physionet.org to be allowed, or put the proxy's address and login in HTTPS_PROXY"
        )
    return (
        "PhysioNet could not be reached, or stopped answering. Check that this machine is online "
        "and try again"
    )
