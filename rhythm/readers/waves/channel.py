"""One named, evenly sampled channel of a file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray
from rhythm.readers.headers import meaning
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.recording import Signal, SignalKind


@dataclass(frozen=True)
class Channel:
    """One named, evenly sampled channel of a file.

    `load` reads the samples, so that channels nobody needs cost nothing.
    """

    name: str
    rate_hz: float
    load: Callable[[], NDArray[Any]]
    unit: str = ""
    start_s: float = 0.0

    @property
    def kind(self) -> SignalKind:
        """What its name says that it holds: "ecg", "pulse", "breathing" or "other"."""
        hint = meaning(self.name)
        return cast("SignalKind", hint) if hint in ("ecg", "pulse", "breathing") else "other"

    def signal(self, kind: SignalKind) -> Signal:
        """Load the samples as a signal of this kind, or refuse them if they are too many."""
        values = self.load()
        check_limit(len(values), MAX_SAMPLES, "samples")
        values = np.asarray(values, np.float32)
        if values.base is None:  # nobody else writes to it, so spare `Signal` its copy
            values = values.view()
            values.flags.writeable = False
        return Signal(values, self.rate_hz, kind, self.start_s, self.unit)

    def with_pauses(self, stored_s: FloatArray, pauses_s: FloatArray) -> Self:
        """Insert NaN for the recorder's pauses into samples that are stored end to end.

        Each of `pauses_s` began once `stored_s` seconds of samples had been stored.
        """

        def load() -> NDArray[np.float32]:
            stored = self.load()
            shifts = np.round(np.r_[0, np.cumsum(pauses_s)] * self.rate_hz)
            check_limit(len(stored) + shifts[-1], MAX_SAMPLES, "samples with its pauses")
            values, done = np.full(len(stored) + int(shifts[-1]), np.nan, np.float32), 0
            pieces = np.split(stored, np.round(stored_s * self.rate_hz).astype(int))
            for piece, shift in zip(pieces, shifts.astype(int), strict=True):
                values[done + shift :][: len(piece)] = piece
                done += len(piece)
            return values

        return replace(self, load=load) if len(pauses_s) else self
