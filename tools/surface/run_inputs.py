"""The small made-up files that a release's typical commands are run on."""

import io
import zipfile
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]

_ECG_HZ, _BELT_HZ = 250, 10
# Offset from the R wave in s, height in µV and width in s of the P, Q, R, S and T waves.
_ECG_WAVES = (
    *((-0.17, 100, 0.025), (-0.03, -100, 0.01), (0, 1100, 0.011)),
    *((0.03, -100, 0.01), (0.25, 250, 0.05)),
)


def packed_inputs() -> bytes:
    """A zip of them all. Each heart of a folder or zip has its own number of beats."""
    rr, beat = _heart(150), np.arange(200)
    ends_s = np.cumsum(rr) / 1000
    belt_s = np.arange(0, ends_s[-1], 1 / _BELT_HZ)
    people = {"ben.txt": _lines(_heart(122)), "anna.txt": _lines(_heart(121))}
    people["cleo.txt"] = _lines(_heart(123))
    files = {
        "rr_ms.txt": _lines(rr),
        "rr_s.txt": _lines(rr / 1000),
        "beat_times.txt": _lines(ends_s),
        "one_line.txt": ", ".join(f"{value:g}" for value in rr),
        "header.csv": "rr_ms\n" + _lines(rr),
        "two_columns.csv": "time_s,rr_ms\n" + _lines(ends_s, rr),
        "two_bare_columns.txt": _lines(ends_s, rr / 1000).replace(",", "\t"),
        "semicolons.csv": "Zeit;RR\n" + _lines(ends_s, rr).replace(",", ";").replace(".", ","),
        "two_hearts.csv": "left,right\n" + _lines(rr[:100], np.round(0.75 * _heart(100))),
        "artefacts.txt": _lines(np.where(np.arange(len(rr)) % 50 == 20, 9999, rr)),
        "sine.txt": _lines(np.round(1000 + 100 * np.sin(beat / 8))),
        "step.txt": _lines(np.where(beat < 100, 1000, 700) + beat % 3),
        "ramp.txt": _lines(1000 - 2 * beat),
        "ecg.txt": _lines(_ecg(rr[:40])),
        "belt.csv": "time_s,respiration\n" + _lines(belt_s, np.round(np.sin(1.66 * belt_s), 3)),
        "empty.txt": "",
        "words.txt": "No beats here.\n",
        **{f"study/{name}": text for name, text in people.items()},
        "study.zip": _zipped(dict(sorted(people.items()))),
        "unsorted.zip": _zipped(people),
        **{f"mixed/{name}": text for name, text in (people | {"bad.txt": ""}).items()},
    }
    return _zipped(files)


def _heart(count: int) -> FloatArray:
    noise = np.random.default_rng(count).normal(0, 8, count)
    beat = np.arange(count)
    return np.round(880 + 35 * np.sin(2 * np.pi * beat / 4.3) + 20 * np.sin(beat / 2) + noise)


def _ecg(intervals_ms: FloatArray) -> FloatArray:
    beats_s = 1 + np.r_[0, np.cumsum(intervals_ms)] / 1000
    since_s = np.arange(0, beats_s[-1] + 0.7, 1 / _ECG_HZ)[:, np.newaxis] - beats_s
    waves = (top * np.exp(-0.5 * ((since_s - at) / width) ** 2) for at, top, width in _ECG_WAVES)
    return np.round(sum(waves).sum(axis=1) + np.random.default_rng(0).normal(0, 4, len(since_s)))


def _lines(*columns: Iterable[float]) -> str:
    rows = zip(*columns, strict=True)
    return "".join(",".join(f"{value:.7g}" for value in row) + "\n" for row in rows)


def _zipped(files: Mapping[str, str | bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
