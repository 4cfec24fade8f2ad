"""Files that store their samples end to end, although the recorder paused between some."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.waves.channel import Channel
from rhythm.recording import Mask, Recording


def with_pauses(channel: Channel, stored_s: FloatArray, pauses_s: FloatArray) -> Channel:
    """The channel with missing samples for `pauses_s`, after `stored_s` of what it stores."""

    def load() -> NDArray[np.float32]:
        pieces = np.split(channel.load(), np.round(stored_s * channel.rate_hz).astype(int))
        shifts = np.round(np.r_[0, np.cumsum(pauses_s)] * channel.rate_hz)
        lengths = np.array([len(piece) for piece in pieces])
        check_limit(lengths.sum() + shifts[-1], MAX_SAMPLES, "samples with its pauses")
        ends = (np.cumsum(lengths) + shifts).astype(int)
        values = np.full(ends[-1], np.nan, np.float32)
        for piece, end in zip(pieces, ends, strict=True):
            values[end - len(piece) : end] = piece
        return values

    return replace(channel, load=load) if len(pauses_s) else channel


def masked_at_joins(recording: Recording, joins_s: Sequence[float]) -> Recording:
    """For pauses whose length the file does not tell."""
    if not joins_s:
        return recording
    mask, across = recording.mask.copy(), np.searchsorted(recording.end_times_s, joins_s)
    mask[across[across < len(mask)]] = Mask.SOURCE
    note = (
        f"The file joins {len(joins_s) + 1} segments, leaving out the time between them. "
        "The interval across each join is masked."
    )
    origin = replace(recording.origin, notes=(note, *recording.origin.notes))
    return replace(recording, mask=mask, origin=origin)
