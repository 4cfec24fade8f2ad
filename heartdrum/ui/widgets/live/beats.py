"""Beats that the browser has collected live, as a recording and as feedback."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from heartdrum.experiment.protocol import STEPS
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.chance.patterns import ratios_beyond_chance
from rhythm.cleaning import clean
from rhythm.errors import HeartdrumError, NotEnoughDataError, ReadError
from rhythm.patterns.playing import playing
from rhythm.readers.draft import FEWEST_INTERVALS, Draft
from rhythm.readers.limits import MAX_DURATION_S, check_limit
from rhythm.readers.waves.camera import from_frames
from rhythm.recording import Event, Recording, Signal, Way
from rhythm.resonance import Cycles, resonance_cycles, resonance_quality

_SOURCES = {
    "camera": "My fingertip",
    "strap": "Live from a chest strap",
    "replay": "Live replay",
    "model": "Live model heart",
}


def live_recording(sent: dict[str, Any]) -> Recording:
    """What the browser recorded, cleaned. It comes from outside, so nothing about it is assumed.

    A camera's beats are read afresh from its frames, as those of a file would be.
    """
    try:
        draft = Draft("Live", simulated=bool(sent["simulated"]), events=_stages(sent))
        draft.starts_at(started := datetime.fromisoformat(sent["clock"]))
        draft.signals = _breathing(sent, "tapped") or _breathing(sent, "paced")
        if sent.get("frames"):
            frames = np.array(sent["frames"], dtype=float).reshape(-1, 4)
            recording = from_frames(frames[:, 0] / 1000, frames[:, 1:], draft)
        elif len(sent["intervals"]) < FEWEST_INTERVALS:
            raise NotEnoughDataError(
                f"{len(sent['intervals'])} beats are too few to keep. Record for a minute or more."
            )
        else:
            beats = np.array([sent["intervals"], sent["times"]], dtype=float)
            recording = draft.from_timed_intervals(beats[0], beats[1])
        name = f"{_SOURCES[sent['source']]}, {started:%H:%M}"
        guess = (sent.get("experiment") or {}).get("guess")
        origin = replace(recording.origin, name=name, guess=guess)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ReadError("The live beats arrived damaged. Start again.") from None
    return clean(replace(recording, origin=origin))


def _stages(sent: dict[str, Any]) -> list[Event]:
    """The steps of the experiment, or of a sweep."""
    steps = {step.paced_per_min: step for step in STEPS} if sent.get("experiment") else {}
    events = []
    for stage in sent["stages"]:
        rate, start_s, end_s = stage["rate"], float(stage["from"]), float(stage["until"])
        if rate in steps:
            events.append(steps[rate].event(start_s, end_s))
        else:
            label = f"paced at {float(rate):g} a minute"
            events.append(Event(start_s, label, end_s - start_s, float(rate)))
    return events


def _breathing(sent: dict[str, Any], way: Way) -> dict[str, Signal]:
    breaths_s = np.array(sent.get(way, []), dtype=float).reshape(-1, 2)
    check_limit(breaths_s.max(initial=0) - breaths_s.min(initial=0), MAX_DURATION_S, "seconds")
    return breathing_by_hand(breaths_s, way)


def feedback(sent: dict[str, Any]) -> dict[str, Any]:
    """Resonance and pattern as of the last beat, by the same functions as for any recording."""
    found: dict[str, Any] = {"q": None, "swing": None, "number": 0, "length": 8, "sweep": []}
    with suppress(HeartdrumError):
        recording = live_recording(sent)
        patterns = playing(recording, only=ratios_beyond_chance(recording))
        if len(patterns.stops) and patterns.stops[-1] >= len(recording) - 1:
            found |= {"number": int(patterns.numbers[-1]), "length": patterns.pattern(-1).pulses}
        cycles = resonance_cycles(recording)
        found["swing"] = (
            float(np.median(cycles.amplitudes_ms[-3:])) if len(cycles.starts_s) else None
        )
        found["sweep"] = [[rate, swing] for rate, swing in sweep_swings(recording, cycles).items()]
        q = resonance_quality(recording, window_s=40 if recording.duration_s > 45 else 20).q[-1]
        found["q"] = float(q) if np.isfinite(q) else None
    return found


def sweep_swings(recording: Recording, cycles: Cycles) -> dict[float, float]:
    """The swing in ms at each paced rate of a sweep."""
    swings = {
        event.paced_per_min: cycles.swing_ms(event.time_s, event.time_s + event.duration_s)
        for event in recording.events
        if event.paced_per_min
    }
    return {rate: swing for rate, swing in swings.items() if swing is not None}
