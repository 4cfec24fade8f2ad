"""Which colour shows a pulse, which of its beats are good, and whether it is a heart at all."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray, true_runs
from rhythm.beats.waves import nearby, unit_rows
from rhythm.camera.frames import COLOURS, RATE_HZ, Frames, Stretch, scenes, stretches
from rhythm.camera.rises import Bands, Rises, rises
from rhythm.errors import ReadError
from rhythm.recording import Signal


@dataclass(frozen=True)
class Rule:
    """The thresholds for accepting a camera's wave as a pulse.

    There is a pulse if `fewest` intervals lie between beats that correlate with the usual one by
    `convincing`. Once that is so, `alike` is enough for a beat to be good.
    """

    bands: tuple[Bands, ...]
    convincing: float
    alike: float
    fewest: int
    rough: bool


# A resting and a racing heart are counted in different bands.
_CLEAR = Rule((Bands(0.7, 2.0, 6.0), Bands(0.7, 4.0, 6.0)), 0.85, 0.75, 10, rough=False)
# A narrow band finds a pulse that grain hides, but times it far worse and flatters noise more.
_FAINT = Rule((Bands(0.5, 1.8, 2.5),), 0.9, 0.9, 20, rough=True)
# Blood comes quickly and drains slowly, so a pulse's slope is skewed. That of a flicker is not.
LEAST_SKEW = 0.65
_SHORTEST_RUN = 2
_PACE_RANGE = (0.65, 1.5)
# A rise that falls between frames further apart than this is guessed, not seen.
_WIDEST_HOLE_S = 0.15
_LEAST_SHARE = 0.2
# A clock's ticks stray by a part of a frame; a heart strays further with every beat.
_CLOCKWORK_S, _STRAY_A_BEAT_S = 0.013, 0.0005
_AMPLE_S = 20
_SLOWEST_FRAME_S = 0.11
_KEPT_EVERY = 2


@dataclass(frozen=True, eq=False)
class Pulse:
    """Intervals with the times of their ends. A `rough` pulse was too faint to time well."""

    intervals_ms: FloatArray
    ends_s: FloatArray
    good: BoolArray
    likeness: float
    colour: str
    wave: Signal
    rough: bool


def camera_pulse(frames: Frames) -> Pulse:
    """Detect the beats in a camera's frames, in each scene that shows a pulse in any colour.

    Raises `ReadError` if no scene does.
    """
    parts = [stretches(scene) for scene in scenes(frames)]
    found = [pulse for scene in parts if (pulse := _best_pulse(scene))]
    if hearts := [pulse for pulse in found if not _is_clockwork(pulse)]:
        return _joined(hearts)
    if found:
        raise ReadError(
            "The light changes as evenly as a clock, which a flickering lamp or screen does "
            "and a free heart does not. Cover the whole lens with a fingertip."
        )
    if (seconds := np.ptp(frames.times_s)) < _AMPLE_S:
        raise ReadError(
            f"{seconds:.0f} seconds are too few to be sure of a heartbeat. "
            "Go on for half a minute at least."
        )
    if np.median(np.diff(frames.times_s)) > _SLOWEST_FRAME_S:
        raise ReadError("The frames are too far apart: it takes ten or more a second.")
    raise ReadError(
        "No heartbeat stands clear in these frames. Cover the whole lens with a warm fingertip, "
        "without pressing, and keep it still for a minute or more."
    )


def _best_pulse(scene: list[Stretch]) -> Pulse | None:
    """That of the colour in which the beats look most alike."""
    for rule in (_CLEAR, _FAINT):
        tried = (_pulse_in(scene, *each, rule) for each in product(COLOURS, rule.bands))
        if found := [pulse for pulse in tried if pulse]:
            return max(found, key=lambda pulse: pulse.likeness)
    return None


def _pulse_in(scene: list[Stretch], colour: str, bands: Bands, rule: Rule) -> Pulse | None:
    row = COLOURS.index(colour)
    parts = [(s.start_s, found) for s in scene if (found := rises(s.darkness[row], s.seen, bands))]
    if not parts:
        return None
    shapes = np.concatenate([part.shapes for _, part in parts])
    usual = _usual_shape(shapes)
    times_s = [start_s + part.places / RATE_HZ for start_s, part in parts]
    convincing = np.concatenate([_good(part, usual, rule.convincing) for _, part in parts])
    if convincing.sum() < max(rule.fewest, _LEAST_SHARE * len(convincing)):
        return None
    ending = np.concatenate([part.shapes[1:] for _, part in parts])[convincing]
    if np.median(np.sum(ending**3, axis=1)) * np.sqrt(len(usual)) < LEAST_SKEW:
        return None
    return Pulse(
        1000 * np.concatenate([np.diff(times) for times in times_s]),
        np.concatenate([times[1:] for times in times_s]),
        np.concatenate([_good(part, usual, rule.alike) for _, part in parts]),
        float(np.mean(np.maximum(shapes @ usual, rule.convincing))),
        colour,
        _wave([(start_s, part.wave[::_KEPT_EVERY]) for start_s, part in parts]),
        rule.rough,
    )


def _usual_shape(shapes: FloatArray) -> FloatArray:
    """From the beats most like the next, so that a long restless stretch does not blur it."""
    like_the_next = np.einsum("ij,ij->i", shapes[1:], shapes[:-1])
    return unit_rows(np.median(shapes[1:][like_the_next >= np.median(like_the_next)], axis=0))


def _good(part: Rises, usual: FloatArray, alike: float) -> BoolArray:
    is_alike = (part.shapes @ usual > alike) & (part.holes_s < _WIDEST_HOLE_S)
    steps = np.diff(part.places)
    pace = steps / nearby(steps, 5)
    good = is_alike[1:] & is_alike[:-1] & (pace > _PACE_RANGE[0]) & (pace < _PACE_RANGE[1])
    for start, stop in zip(*true_runs(good), strict=True):
        good[start:stop] = stop - start >= _SHORTEST_RUN
    return np.asarray(good)


def _is_clockwork(pulse: Pulse) -> bool:
    """Whether the beats of the longest good run keep to an even grid. A heart's stray from it."""
    starts, stops = true_runs(pulse.good)
    longest = np.argmax(stops - starts)
    times_s = np.cumsum(pulse.intervals_ms[starts[longest] : stops[longest]]) / 1000
    if len(times_s) < _CLEAR.fewest:
        return False
    count = np.arange(len(times_s))
    stray_s = np.std(times_s - np.polyval(np.polyfit(count, times_s, 1), count))
    return bool(stray_s < min(_CLOCKWORK_S, _STRAY_A_BEAT_S * len(count)))


def _joined(pulses: list[Pulse]) -> Pulse:
    return replace(
        max(pulses, key=lambda pulse: pulse.good.sum()),
        intervals_ms=np.concatenate([pulse.intervals_ms for pulse in pulses]),
        ends_s=np.concatenate([pulse.ends_s for pulse in pulses]),
        good=np.concatenate([pulse.good for pulse in pulses]),
        wave=_wave([(pulse.wave.start_s, pulse.wave.values) for pulse in pulses]),
        rough=any(pulse.rough for pulse in pulses),
    )


def _wave(parts: list[tuple[float, NDArray[np.floating]]]) -> Signal:
    """One signal from rows of a start and its values, with NaN between them."""
    start_s, rate_hz = parts[0][0], RATE_HZ / _KEPT_EVERY
    firsts = [round((at_s - start_s) * rate_hz) for at_s, _ in parts]
    values = np.full(firsts[-1] + len(parts[-1][1]), np.nan, np.float32)
    for first, (_, part) in zip(firsts, parts, strict=True):
        values[first : first + len(part)] = part
    return Signal(values, rate_hz, "pulse", start_s)
