"""WFDB beat annotations (MIT format), with the sampling rate from the header beside them.

Decoded here with whole-array operations: `wfdb.rdann` takes longer for a day of beats than all
of the analysis. The tests hold the two equal.
"""

import re

import numpy as np

from rhythm.arrays import IntArray
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.formats.wfdb.header import Header
from rhythm.readers.limits import MAX_BEATS
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

SUFFIXES = ("atr", "ecg", "qrs", "ann")
_NORMAL = (1, 2, 3, 25)  # N L R B: conducted from the sinus node
_BEATS = (*range(1, 14), 25, 30, 34, 35, 38, 41)
_SKIP, _AUX = 59, 63
_FEWEST_BYTES, _LARGEST_BYTES = 4, 16 * MAX_BEATS
# Shares of a file's words, the first by whether its suffix is that of annotations.
_FEWEST_BEATS, _MOST_EMPTY = {True: 0.2, False: 0.9}, 0.4
_CUT_SHORT = "The annotation file is cut short. Download or copy it again."


def recognises(source: Source) -> bool:
    """Recognise a binary file in which enough of the 16-bit words are labels of beats."""
    if source.size < _FEWEST_BYTES or source.is_text or source.basename.endswith(".dat"):
        return False
    words = np.frombuffer(source.head[: len(source.head) // 2 * 2], "<u2")
    codes, suffix = words >> 10, source.basename.rpartition(".")[2]
    named = suffix in SUFFIXES
    if np.isin(codes, _BEATS).mean() <= _FEWEST_BEATS[named] or np.mean(codes == 0) >= _MOST_EMPTY:
        return False
    # Raw 16-bit samples can all look like beats, but lack the one zero that ends the list.
    is_surely_named = named and (suffix != "ecg" or source.sibling(f"{source.stem}.hea"))
    return bool(is_surely_named) or _is_terminated(source)


def _is_terminated(source: Source) -> bool:
    if source.size % 2 or source.size > _LARGEST_BYTES:
        return False
    last, end = np.frombuffer(source.read_bytes()[-4:], "<u2")
    return bool(last and not end)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the beats' times, and mask the intervals beside a beat that is not labelled normal."""
    draft, data = Draft("WFDB annotations"), source.read_bytes()
    samples, codes = decode(data)
    own_rate = re.search(rb"## time resolution: (\d+\.?\d*)", data[:200])
    rate_hz = options.rate_hz or (float(own_rate[1]) if own_rate else None)
    if (beside := source.sibling(f"{source.stem}.hea")) is not None:
        header = Header(beside)
        rate_hz = rate_hz or header.rate_hz
        draft.start_time, draft.start_date = header.start_time, header.start_date
    if not rate_hz:
        raise AmbiguousFileError(
            f"WFDB annotations count samples. Add {source.stem}.hea, or give the sampling rate.",
            "rate_hz",
        )
    is_beat = np.isin(codes, _BEATS)
    normal = np.isin(codes[is_beat], _NORMAL)
    draft.details |= {"Content": "beat-times", "Sampling rate": f"{rate_hz:g} Hz"}
    if others := int((~normal).sum()):
        draft.notes.append(
            f"The file labels {others:,} beats as not normal; their intervals are masked."
        )
    return [draft.from_beat_times(samples[is_beat] / rate_hz, valid=normal[1:] & normal[:-1])]


def decode(data: bytes) -> tuple[IntArray, IntArray]:
    """Sample numbers and type codes of all annotations."""
    if len(data) % 2 or not data.endswith(b"\0\0"):
        raise ReadError(_CUT_SHORT)
    words = np.frombuffer(data, "<u2").astype(np.int64)
    codes, steps = words >> 10, words & 1023
    is_label = (codes > 0) & (codes < _SKIP)
    steps[codes >= _SKIP] = 0
    # The words after a skip or a text are its payload, which can look like anything.
    resume = 0
    for at in np.flatnonzero((codes == _SKIP) | (codes == _AUX)).tolist():
        if at < resume:
            continue
        resume = at + (3 if codes[at] == _SKIP else 1 + ((words[at] & 1023) + 1) // 2)
        if resume >= len(words):
            raise ReadError(_CUT_SHORT)
        is_label[at + 1 : resume], steps[at + 1 : resume] = False, 0
        if codes[at] == _SKIP:
            steps[at] = ((words[at + 1] << 16 | words[at + 2]) + 2**31) % 2**32 - 2**31
    return np.cumsum(steps)[is_label], codes[is_label]
