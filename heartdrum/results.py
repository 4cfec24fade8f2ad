"""The analyses, remembered. Pages and the report ask here, so nothing is computed twice."""

from dataclasses import replace

import numpy as np

import rhythm
from heartdrum import analysis
from heartdrum.cache import cached
from rhythm.breathing import breaths as breathing
from rhythm.chance.coordination import surrogate_synchrograms
from rhythm.chance.surrogates import SurrogateKind
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.patterns import playing as repetitions
from rhythm.patterns.symbols import tie_share as share_of_ties
from rhythm.recording import Recording
from rhythm.slow import band
from sonify.options import ScoreOptions
from sonify.score import Score, compose

breaths = cached(rhythm.breaths)
breathing_phase = cached(breathing.breathing_phase)
band_locking = cached(band.band_locking)
channel_series = cached(rhythm.channel_series)
correlogram = cached(rhythm.correlogram)
find_night = cached(rhythm.find_night)
pattern_statistics = cached(rhythm.pattern_statistics)
pattern_test = cached(rhythm.pattern_test)
phase_recurrence = cached(rhythm.phase_recurrence)
playing = cached(repetitions.playing)
post_event_scan = cached(rhythm.post_event_scan)
predominance = cached(rhythm.predominance)
prq_test = cached(rhythm.prq_test)
resonance_cycles = cached(rhythm.resonance_cycles)
resonance_quality = cached(rhythm.resonance_quality)
simulate = cached(rhythm.simulate)
simulate_preset = cached(rhythm.simulate_preset)
slow_band = cached(rhythm.slow_band)
surrogate = cached(rhythm.surrogate)
symbols = cached(rhythm.symbols)
synchrogram = cached(rhythm.synchrogram)
synchronisation = cached(rhythm.synchronisation)
synchronisation_test = cached(rhythm.synchronisation_test)
tie_share = cached(share_of_ties)
transinformation = cached(rhythm.transinformation)
time_frequency_map = cached(analysis.time_frequency_map)


@cached
def stretch(recording: Recording, start_s: float, end_s: float) -> Recording:
    return recording.select(start_s, end_s)


@cached
def score(recording: Recording, options: ScoreOptions) -> Score:
    composed = compose(recording, options, from_s=recording.start_s)
    # Worked out now, so that the cache knows what the score weighs.
    _ = composed.notes, composed.drone, composed.values, composed.metre.bar_starts
    return composed


@cached
def twin(recording: Recording, seed: int) -> Recording:
    """The shuffled twin, which has only beats: no recorded breath belongs to them."""
    shuffled = rhythm.surrogate(recording, seed=seed)
    return replace(
        shuffled,
        signals={},
        origin=replace(shuffled.origin, name=f"{shuffled.origin.name}, shuffled"),
    )


@cached
def surrogate_synchrogram(
    recording: Recording, kind: SurrogateKind, seed: int, method: breathing.BreathMethod
) -> Synchrogram:
    return next(surrogate_synchrograms(recording, kind, 1, seed, method))


@cached
def part_of_synchrogram(gram: Synchrogram, recording: Recording, part: Recording) -> Synchrogram:
    """The same phases, with the beats numbered from the start of a stretch."""
    return replace(
        gram, beat=gram.beat - np.searchsorted(recording.end_times_s, part.end_times_s[0])
    )
