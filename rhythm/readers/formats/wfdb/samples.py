"""One signal out of a WFDB signal file, a block at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged, printable
from rhythm.readers.formats.wfdb.header import Header, StoredSignal
from rhythm.readers.formats.wfdb.packing import BITS, GROUP_BYTES, samples_in, unpacked
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.waves.interleaved import blocks_of, fill, sound_file, whole_rows

WHAT = "WFDB record"
_DIFFERENCES = 8  # the format that stores each step, and has no code for a missing sample
_FLAC_BITS = {508: 8, 516: 16, 524: 24}
_SUBTYPE_BITS = {"PCM_S8": 8, "PCM_16": 16, "PCM_24": 24}
_FLAC_SAMPLES_AT_ONCE = 2**15


class Track:
    """One signal among those interleaved in a file. Blocks have a row for each frame."""

    def __init__(self, header: Header, signal: StoredSignal) -> None:
        if (file := header.part(signal.file)) is None:
            raise ReadError(f"A WFDB header holds no data itself. Add {printable(signal.file)}.")
        self._file, self._signal = file, signal
        together = [s for s in header.signals if s.is_stored and s.file == signal.file]
        self._place = together.index(signal)
        self._widths = [s.per_frame for s in together]
        # A file has one format and one offset, which is in bytes, but for FLAC in samples.
        self._format, self._offset = together[0].format, together[0].offset
        if self._format not in (known := BITS | _FLAC_BITS):
            raise ReadError(
                f"Its header gives {file.basename} the WFDB format {self._format}, which is "
                f"none of {', '.join(map(str, known))}. Convert the record to format 16."
            )
        self._bits = known[self._format]

    def stored_frames(self) -> int:
        """Count the frames that the file really holds, whatever its header says."""
        if self._format in _FLAC_BITS:
            return sum(map(len, self._flac_counts()))
        return samples_in(max(self._file.size - self._offset, 0), self._format) // sum(self._widths)

    def read_into(self, frames: NDArray[np.float32]) -> None:
        """Fill a row for each frame, in the signal's unit and with NaN for a missing sample."""
        fill(frames, self._values(), self._file)
        if skew := self._signal.skew:
            frames[:-skew] = frames[skew:]
            frames[-skew:] = np.nan

    def _values(self) -> Iterator[NDArray[Any]]:
        level = self._signal.first_value
        for counts in self._flac_counts() if self._format in _FLAC_BITS else self._packed_counts():
            block = counts.astype(np.float64)
            if self._format == _DIFFERENCES:
                block = level + np.cumsum(block).reshape(block.shape)
                level += counts.sum()
            else:
                block[counts == -(2 ** (self._bits - 1))] = np.nan
            yield (block - self._signal.baseline) / self._signal.gain

    def _packed_counts(self) -> Iterator[NDArray[Any]]:
        first, width = sum(self._widths[: self._place]), sum(self._widths)
        for data in blocks_of(self._file, self._offset, GROUP_BYTES * width):
            rows = whole_rows(unpacked(data, self._format), width)
            yield rows[:, first : first + self._signal.per_frame]

    def _flac_counts(self) -> Iterator[NDArray[Any]]:
        name, per_frame = self._file.basename, self._signal.per_frame
        if not self._file.head.startswith(b"fLaC"):
            raise damaged(WHAT, f"{name} is not the FLAC file that its header lists")
        with sound_file(self._file, WHAT) as sound:
            bits = _SUBTYPE_BITS[sound.subtype]
            if bits > self._bits or self._widths != [per_frame] * sound.channels:
                raise damaged(WHAT, f"{name} does not hold what its header lists")
            check_limit(sound.frames, MAX_SAMPLES, "samples")
            sound.seek(self._offset)
            at_once = per_frame * max(1, _FLAC_SAMPLES_AT_ONCE // per_frame)
            while len(rows := sound.read(at_once, dtype="int32", always_2d=True)):
                yield whole_rows(rows[:, self._place] >> (32 - bits), per_frame)
