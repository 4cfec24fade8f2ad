"""One named, evenly sampled channel of a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.headers import meaning
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.recording import Signal, SignalKind


@dataclass(frozen=True)
class Channel:
    """`load` reads the samples, so that channels nobody needs cost nothing."""

    name: str
    rate_hz: float
    load: Callable[[], NDArray[Any]]
    unit: str = ""
    start_s: float = 0.0

    @property
    def kind(self) -> SignalKind:
        hint = meaning(self.name)
        return cast("SignalKind", hint) if hint in ("ecg", "pulse", "breathing") else "other"

    def signal(self, kind: SignalKind) -> Signal:
        values = self.load()
        check_limit(len(values), MAX_SAMPLES, "samples")
        values = np.asarray(values, np.float32)
        if values.base is None:  # nobody else writes to it, so spare `Signal` its copy
            values = values.view()
            values.flags.writeable = False
        return Signal(values, self.rate_hz, kind, self.start_s, self.unit)
