"""The recorded breathing that analyses may use: judged stretch by stretch, and as a volume."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, all_finite, true_runs
from rhythm.breathing.belt_faults import Fault, faults_of
from rhythm.breathing.strokes import RATE_HZ, less_drift, levelled, smoothed, strokes_of
from rhythm.errors import NoBreathingError
from rhythm.recording import Recording, Signal
from rhythm.series import body_pace, signal_series

# A quicker cycle than either is the heart knocking on the belt. Runners and babies breathe fast.
_SHORTEST_BREATH_S, _SHORTEST_BREATH_BEATS = 1.6, 1.3
_BLINK = RATE_HZ // 2  # samples


@dataclass(frozen=True)
class LeftOut:
    """A stretch of recorded breathing that is not used, and why."""

    start_s: float
    end_s: float
    fault: Fault


@dataclass(frozen=True, eq=False)
class Belt:
    """A judged breathing signal, from any sensor. Each breath in begins at one of `starts_s`."""

    usable: Signal | None
    left_out: tuple[LeftOut, ...]
    starts_s: FloatArray

    def whole_breaths(self, first_s: float, last_s: float) -> tuple[FloatArray, FloatArray]:
        """Start and end of each breath between these times that touches nothing left out."""
        marks_s = self.starts_s[(self.starts_s >= first_s) & (self.starts_s <= last_s)]
        begun = np.searchsorted([lost.start_s for lost in self.left_out], marks_s[1:])
        ended = np.searchsorted([lost.end_s for lost in self.left_out], marks_s[:-1])
        return marks_s[:-1][begun == ended], marks_s[1:][begun == ended]


# Every surrogate of a recording asks again about the same signal.
_JUDGED: WeakKeyDictionary[Signal, dict[tuple[float, int], Belt]] = WeakKeyDictionary()


def usable_breathing(recording: Recording) -> Signal | None:
    """Return the recorded breathing as a volume, NaN where it is left out; None if all is.

    Left out are the stretches that lie still, are clipped or jolted, or show only noise. A flow is
    summed to a volume, in its unit times seconds. The rules are ours, from no paper.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> usable_breathing(recording).measures
    'volume'
    >>> dead = Signal(np.zeros(3000), rate_hz=10, kind="breathing")
    >>> usable_breathing(replace(recording, signals={"Belt": dead})) is None
    True
    """
    belt = judged_belt(recording)
    return belt.usable if belt else None


def require_breathing(recording: Recording) -> Signal:
    """Return the usable breathing, or raise an error that says why there is none."""
    if (usable := usable_breathing(recording)) is not None:
        return usable
    if recording.breathing is None:
        raise NoBreathingError(
            "No breathing was recorded. Add a breathing file, or estimate it from the beats."
        )
    raise NoBreathingError(
        "The breathing signal shows no breathing here. "
        "Select another stretch, or estimate the breaths from the beats."
    )


def judged_belt(recording: Recording) -> Belt | None:
    """Judge the recorded breathing stretch by stretch; None if there is none during the beats."""
    signal = recording.breathing
    if signal is None or signal.end_s <= recording.start_s or signal.start_s >= recording.end_s:
        return None
    rate_hz = RATE_HZ * round(body_pace(recording), 1)
    beat_s = 60 / (recording.heart_rate_bpm or 60)
    shortest = round(min(_SHORTEST_BREATH_S * RATE_HZ, _SHORTEST_BREATH_BEATS * beat_s * rate_hz))
    judged = _JUDGED.setdefault(signal, {})
    if (rate_hz, shortest) not in judged:
        judged[rate_hz, shortest] = _judge(signal, rate_hz, shortest)
    belt = judged[rate_hz, shortest]
    first_s, last_s = max(signal.start_s, recording.start_s), min(signal.end_s, recording.end_s)
    if any(lost.start_s <= first_s and lost.end_s >= last_s for lost in belt.left_out):
        return replace(belt, usable=None)
    return belt


def turn_breathing(recording: Recording, *, turned: bool = True) -> Recording:
    """Turn a recording's breathing signal over, or with `turned=False` back to how it was.

    It is for a sensor whose values, in any unit, fall as the lungs fill. It follows no paper.

    >>> belt = Signal([0.0, 0.5, 1.0], rate_hz=2, kind="breathing")
    >>> recording = Recording.from_intervals([800, 810], signals={"Belt": belt})
    >>> turn_breathing(recording).breathing.values[1:].tolist()
    [-0.5, -1.0]
    """
    if (belt := recording.breathing) is None:
        raise NoBreathingError("No breathing was recorded, so there is none to turn over.")
    if belt.turned == turned:
        return recording
    over = replace(belt, values=-belt.values, turned=turned)
    signals = {name: over if s is belt else s for name, s in recording.signals.items()}
    return replace(recording, signals=signals)


def _judge(signal: Signal, rate_hz: float, shortest_breath: int) -> Belt:
    # Each new sample is the mean over its step, so the steps must lie within the signal.
    first_s = signal.start_s + 1 / rate_hz
    count = int((len(signal.values) - 1) / signal.rate_hz * rate_hz) - 1
    if count < RATE_HZ or np.isfinite(signal.values).sum() < 2:
        return Belt(None, (LeftOut(signal.start_s, signal.end_s, Fault.MISSING),), np.zeros(0))
    series = signal_series(signal, rate_hz, first_s, count)
    volume = _summed(series.values, rate_hz) if signal.measures == "flow" else series.values
    present = _but_for_blinks(series.known)
    if signal.measures == "marks":
        faults = np.where(present, Fault.NONE, Fault.MISSING)
    else:
        faults = faults_of(volume, series.values, present, shortest_breath)
    lost = faults != Fault.NONE
    edges_s = np.r_[signal.start_s, series.times_s[1:], signal.end_s]
    left_out = tuple(
        LeftOut(float(edges_s[start]), float(edges_s[stop]), Fault(faults[start]))
        for start, stop in zip(*true_runs(lost), strict=True)
    )
    if lost.all():
        return Belt(None, left_out, np.zeros(0))
    level = levelled(volume, lost)
    wave = level if signal.measures == "marks" else less_drift(smoothed(level))
    is_sound = signal.measures == "volume" and not left_out and all_finite(signal.values)
    if is_sound or signal.measures == "marks":
        usable = replace(signal)  # a copy, or the verdict would keep its own key alive
    else:
        values = np.where(lost, np.nan, level).astype(np.float32)
        usable = Signal(values, rate_hz, "breathing", first_s, turned=signal.turned)
    return Belt(usable, left_out, first_s + strokes_of(wave).breath_starts / rate_hz)


def _but_for_blinks(known: BoolArray) -> BoolArray:
    """A line across a few lost samples is as good as they were."""
    starts, stops = true_runs(~known)
    present = known.copy()
    present[~known] = np.repeat(stops - starts <= _BLINK, stops - starts)
    return present


def _summed(flow: FloatArray, rate_hz: float) -> FloatArray:
    """As much air goes out as in, so what is left over is the sensor's offset."""
    flow = less_drift(flow)
    return less_drift(np.cumsum(flow) - flow / 2) / rate_hz
