"""From the named channels of any waveform file to a recording."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rhythm.beats import follow
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.waves import beat_notes
from rhythm.readers.waves.breathing_channel import (
    breathing_channel,
    breathing_signal,
    how_it_is_read,
)
from rhythm.readers.waves.channel import Channel
from rhythm.readers.waves.heart_channel import candidates, find_heart, no_heart
from rhythm.readers.waves.interleaved import whole_rows
from rhythm.recording import Recording, Signal, SignalKind

__all__ = ["Channel", "from_channels"]

_SLOW_RATE_HZ = 25.0
_MOST_KEPT_SAMPLES = 25_000_000
_MOST_KEPT_CHANNELS = 8


def from_channels(
    channels: list[Channel],
    options: ReadOptions,
    draft: Draft,
    guess: int | None = None,
    joins_s: Sequence[float] = (),
) -> Recording:
    """Find the beats in the heart's channel, and keep the others beside them.

    `guess` is the channel to try first among those whose names say nothing. At `joins_s` the
    recorder paused for a time that the file does not tell.
    """
    if not channels:
        raise ReadError("It holds no signal. Export it again with the ECG or pulse channel.")
    breathing = breathing_channel(channels, options)
    tried = candidates(channels, options, breathing, guess)
    heart = find_heart(tried, options)
    if heart is None or (beats := follow(heart.signal, heart.trial)) is None:
        if breathing and all(c.kind not in ("ecg", "pulse") for c in tried):
            signal, note = _read_breathing(breathing, channels)
            raise BreathingOnlyError(signal, draft.start, note=note)
        raise no_heart(channels, tried, options)
    channel, signal = heart.channel, heart.signal
    draft.takes(channel.name, among=(c.name for c in channels))
    draft.sensor = "ecg" if signal.kind == "ecg" else "pulse"
    draft.details |= {
        "Content": signal.kind,
        "Sampling rate": f"{channel.rate_hz:g} Hz",
        "Polarity": beat_notes.polarity(beats),
    }
    if breathing and breathing is not channel:
        draft.details["Breathing column"] = breathing.name
    draft.notes += beat_notes.notes(
        channel, beats, stated=options.content == signal.kind, alternating=heart.trial.alternates
    )
    if heart.paced:
        draft.notes.append("Narrow spikes, such as a pacemaker makes, were taken out of the ECG.")
    kept_rate_hz = signal.rate_hz * min(1, _MOST_KEPT_SAMPLES / len(signal.values))
    draft.signals[channel.name] = _reduced(signal, kept_rate_hz)
    _keep([c for c in channels if c is not channel], breathing, draft)
    whole = beats.unbroken
    ends_s = beats.times_s[1:][whole] - min(0.0, beats.times_s[0])
    across = np.isin(np.arange(len(ends_s)), np.searchsorted(ends_s, joins_s))
    if joins_s:
        draft.notes.insert(
            0,
            f"The file joins {len(joins_s) + 1} segments, leaving out the time between them. "
            "The interval across each join is masked.",
        )
    intervals_ms = np.diff(beats.times_s)[whole] * 1000
    return draft.from_timed_intervals(intervals_ms, ends_s, valid=beats.valid[whole] & ~across)


def _keep(others: list[Channel], breathing: Channel | None, draft: Draft) -> None:
    """Put the channels that vary beside the heart's, the breathing first and no further ECG."""
    wanted = [c for c in others if c.kind != "ecg" or c is breathing]
    wanted.sort(key=lambda c: (c is not breathing, c.kind == "other"))
    for other in wanted[:_MOST_KEPT_CHANNELS]:
        if other is breathing:
            slow, note = _read_breathing(other, others)
            draft.notes += filter(None, [note])
        else:
            kind: SignalKind = "pulse" if other.kind == "pulse" else "other"
            slow = _reduced(other.signal(kind), _SLOW_RATE_HZ)
        known = slow.values[np.isfinite(slow.values)]
        if len(known) and np.ptp(known) > 0:
            draft.signals.setdefault(other.name, slow)


def _read_breathing(breathing: Channel, channels: list[Channel]) -> tuple[Signal, str]:
    signal = _reduced(breathing_signal(breathing), _SLOW_RATE_HZ)
    rivals = any(c.kind == "breathing" and c is not breathing for c in channels)
    return signal, how_it_is_read(breathing.name, signal, among_others=rivals)


def _reduced(signal: Signal, rate_hz: float) -> Signal:
    """Means over blocks of samples, at `rate_hz` or a little above."""
    block = int(signal.rate_hz // rate_hz)
    if block < 2:
        return signal
    means = whole_rows(signal.values, block).mean(axis=1)
    start_s = signal.start_s + (block - 1) / 2 / signal.rate_hz
    return replace(signal, values=means, rate_hz=signal.rate_hz / block, start_s=start_s)
