"""Which of a file's channels holds the breathing, and what it measures."""

import re
from dataclasses import replace

import numpy as np

from rhythm.arrays import FloatArray, true_runs
from rhythm.breathing.by_hand import FEWEST_BREATHS, breathing_from_marks
from rhythm.readers.headers import measures_flow, words
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.waves.channel import Channel
from rhythm.recording import Signal
from rhythm.series import Series, band_pass

_NO_WAVE = re.compile(r"\b(rate|freq\w*|bpm|tidal|cyclic|trig\w*|marks?|events?)\b")
_AT_FULL_LUNGS = re.compile(r"\b(expi|exhal|peak|ausatm)")
_LOOKED_AT_S, _WINDOW_S = 120, 10
_BREATH_HZ, _BEAT_HZ = (0.05, 0.6), (1.5, 30.0)
_AT_A_LEVEL = 0.2  # of the range
_MOST_BETWEEN, _MOST_BETWEEN_OF_RARER = 0.01, 0.25  # of all samples, and of those at either level
_BREATH_OVER_BEAT = 12  # an ECG's or a pulse wave's baseline moves far less


def breathing_channel(channels: list[Channel], options: ReadOptions) -> Channel | None:
    """Find the breathing channel: the user's choice, or else the best by its name.

    A volume comes before a flow, and both before a rate or marks.
    """
    names = [channel.name for channel in channels]
    if options.breathing_column == NO_COLUMN:
        return None
    if options.breathing_column:
        return channels[find_column(names, options.breathing_column)]
    if options.content == "breathing" and options.column in names:
        return channels[find_column(names, options.column)]

    def weakness(channel: Channel) -> tuple[bool, bool]:
        is_flow = measures_flow(channel.name, channel.unit)
        return not is_flow and bool(_NO_WAVE.search(words(channel.name))), is_flow

    named = min((c for c in channels if c.kind == "breathing"), key=weakness, default=None)
    return named or (channels[0] if options.content == "breathing" else None)


def breathing_signal(channel: Channel) -> Signal:
    """Load a channel as breathing, and tell whether it holds a volume, a flow or marks."""
    signal = channel.signal("breathing")
    if is_on_and_off(signal):
        rises = true_runs(signal.values > np.mean(_levels(signal)))[0]
        if len(rises := rises[rises > 0]) > FEWEST_BREATHS:
            return marked_breathing(channel.name, signal.start_s + rises / signal.rate_hz)
    return replace(signal, measures="flow") if measures_flow(channel.name, channel.unit) else signal


def marked_breathing(name: str, times_s: FloatArray) -> Signal:
    """Draw a breathing signal through marks, which start a breath in unless `name` says out."""
    signal = breathing_from_marks(times_s)
    return replace(signal, values=-signal.values) if _AT_FULL_LUNGS.search(words(name)) else signal


def how_it_is_read(name: str, signal: Signal, *, among_others: bool) -> str:
    """Word how the breathing was read; empty if there was nothing to choose or to convert."""
    if signal.measures == "marks":
        way = "out" if _AT_FULL_LUNGS.search(words(name)) else "in"
        return (
            f'Each mark in "{name}" is taken for the start of a breath {way}. '
            "Marks show when, not how deeply."
        )
    if signal.measures == "flow":
        return f'"{name}" is a flow of air, so it is added up to give the volume in the lungs.'
    return f'The breathing is taken from "{name}".' if among_others else ""


def is_on_and_off(signal: Signal) -> bool:
    """Whether a signal only leaps between two levels, but for a little noise."""
    start, (low, high) = signal.values[: round(_LOOKED_AT_S * signal.rate_hz)], _levels(signal)
    margin = _AT_A_LEVEL * (high - low)
    off, on = np.sum(start < low + margin), np.sum(start > high - margin)
    between = np.isfinite(start).sum() - off - on
    return bool(between < min(_MOST_BETWEEN * len(start), _MOST_BETWEEN_OF_RARER * min(off, on)))


def _levels(signal: Signal) -> tuple[float, float]:
    start = signal.values[: round(_LOOKED_AT_S * signal.rate_hz)]
    known = start[np.isfinite(start)]
    return (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)


def looks_like_breathing(signal: Signal) -> bool:
    """Whether slow waves dwarf all else, as on a belt that the heart only knocks on."""
    width = round(_WINDOW_S * signal.rate_hz)
    values = signal.values[: round(_LOOKED_AT_S * signal.rate_hz)].astype(np.float64)
    values = values[np.isfinite(values)]
    if signal.rate_hz < 4 * _BEAT_HZ[0] or len(values) < 2 * width:
        return False
    series = Series(values, signal.rate_hz, 0.0, np.ones(len(values), bool))

    def usual_range(band_hz: tuple[float, float]) -> float:
        passed = band_pass(series, *band_hz)[: len(values) // width * width]
        return float(np.median(np.ptp(passed.reshape(-1, width), axis=1)))

    return usual_range(_BREATH_HZ) > _BREATH_OVER_BEAT * usual_range(_BEAT_HZ)
