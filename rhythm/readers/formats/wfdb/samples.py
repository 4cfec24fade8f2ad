"""One signal out of a WFDB signal file, a block at a time."""

import io
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.formats.wfdb.header import StoredSignal
from rhythm.readers.formats.wfdb.packing import PACKINGS, Counts
from rhythm.readers.source import Source

_DIFFERENCES = 8  # the format that stores each step, and has no code for a missing sample
_FLAC_BITS = {508: 8, 516: 16, 524: 24}
_SUBTYPE_BITS = {"PCM_S8": 8, "PCM_16": 16, "PCM_24": 24}
_BLOCK_SAMPLES = 2**18
_WHOLE_GROUPS = 6  # so many frames end on a byte in every packing
_WHAT = "WFDB record"


@dataclass(frozen=True)
class Track:
    """The signal at `place` among all the `signals` that take turns in `file`."""

    file: Source
    signals: tuple[StoredSignal, ...]
    place: int

    def __post_init__(self) -> None:
        if self._format not in PACKINGS and self._format not in _FLAC_BITS:
            known = ", ".join(map(str, [*PACKINGS, *_FLAC_BITS]))
            raise ReadError(
                f"Its header gives {self.file.basename} the WFDB format {self._format}, which is "
                f"none of {known}. Convert the record to format 16."
            )

    @property
    def signal(self) -> StoredSignal:
        return self.signals[self.place]

    def stored_frames(self) -> int:
        if self._format in PACKINGS:
            size = max(self.file.size - self._offset, 0)
            return PACKINGS[self._format].samples_in(size) // self._frame_samples
        with self._flac() as sound:
            return max(int(sound.frames) - self._offset, 0) // self.signal.per_frame

    def read_into(self, values: NDArray[np.float32]) -> None:
        """Fill `values` in the signal's unit, with NaN where a sample is missing."""
        signal = self.signal
        frames = len(values) // signal.per_frame
        is_flac = self._format in _FLAC_BITS
        missing = -(2 ** ((_FLAC_BITS.get(self._format) or PACKINGS[self._format].bits) - 1))
        at, level = -signal.skew * signal.per_frame, signal.first_value
        with closing((self._flac_blocks if is_flac else self._packed_blocks)(frames)) as blocks:
            for counts in blocks:
                block = counts.astype(np.float64)
                if self._format == _DIFFERENCES:
                    block = level + np.cumsum(block)
                    level = block[-1]
                else:
                    block[counts == missing] = np.nan
                kept = block[max(-at, 0) :]
                values[max(at, 0) :][: len(kept)] = (kept - signal.baseline) / signal.gain
                at += len(block)
        values[max(at, 0) :] = np.nan

    @property
    def _format(self) -> int:
        return self.signals[0].format

    @property
    def _offset(self) -> int:
        """In bytes, but for FLAC in samples."""
        return self.signals[0].offset

    @property
    def _frame_samples(self) -> int:
        return sum(signal.per_frame for signal in self.signals)

    def _block_frames(self, frames: int) -> list[int]:
        step = _WHOLE_GROUPS * max(_BLOCK_SAMPLES // (_WHOLE_GROUPS * self._frame_samples), 1)
        return [min(step, frames - start) for start in range(0, frames, step)]

    def _packed_blocks(self, frames: int) -> Generator[Counts, None, None]:
        if self.stored_frames() < frames:
            raise self._cut_short(frames)
        packing, width = PACKINGS[self._format], self._frame_samples
        first = sum(signal.per_frame for signal in self.signals[: self.place])
        with self.file.open() as stream:
            stream.seek(self._offset)
            for count in self._block_frames(frames):
                size = packing.bytes_for(count * width)
                if len(data := stream.read(size)) < size:
                    raise self._cut_short(frames)
                rows = packing.unpack(data, count * width).reshape(count, width)
                yield rows[:, first : first + self.signal.per_frame].ravel()

    def _flac_blocks(self, frames: int) -> Generator[Counts, None, None]:
        per_frame = self.signal.per_frame
        with self._flac() as sound, parsing(_WHAT):
            bits = _SUBTYPE_BITS[sound.subtype]
            if (
                sound.channels != len(self.signals)
                or bits > _FLAC_BITS[self._format]
                or any(signal.per_frame != per_frame for signal in self.signals)
            ):
                raise damaged(_WHAT, f"{self.file.basename} does not hold what its header lists")
            sound.seek(self._offset)
            for count in self._block_frames(frames):
                rows = sound.read(count * per_frame, dtype="int32", always_2d=True)
                if len(rows) < count * per_frame:
                    raise self._cut_short(frames)
                yield rows[:, self.place] >> (32 - bits)

    def _flac(self) -> Any:
        import soundfile

        if not self.file.head.startswith(b"fLaC"):
            raise damaged(_WHAT, f"{self.file.basename} is not the FLAC file that its header lists")
        # The decoder seeks to and fro, which in a zip would unpack the file anew each time.
        with self.file.open() as stream, parsing(_WHAT):
            return soundfile.SoundFile(io.BytesIO(stream.read()))

    def _cut_short(self, frames: int) -> ReadError:
        return damaged(
            _WHAT, f"{self.file.basename} lacks some of the {frames:,} samples in its header"
        )
