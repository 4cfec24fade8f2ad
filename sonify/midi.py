"""A score as a General MIDI file in which every heartbeat is a quarter note."""

from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from sonify.kits import DEFAULT_KIT, kit
from sonify.options import Voice
from sonify.score import Score, Sound

# Fine, because some players round to a tick at every tempo change, and here each beat has one.
TICKS_PER_BEAT = 15_360
_PERCUSSION = 9
_LONGEST_QUARTER_S = 4.0
_LONGEST_DELTA = 0x0FFFFFFF  # ticks between two events of a track
_SLOWEST_TEMPO_US = 16_000_000  # a tempo has only 24 bits
_MOST_GAP_QUARTERS = 3600
_DRONE_KEYS, _DRONE_PROGRAM, _EXPRESSION = (45, 52), 89, 11


def write_midi(
    score: Score,
    target: IO[bytes],
    kit_name: str = DEFAULT_KIT,
    levels: Mapping[Voice, float] | None = None,
) -> None:
    """Write a type 1 MIDI file: a tempo map with markers, then a named track for each voice."""
    from mido import Message, MetaMessage, MidiFile, MidiTrack

    beats_us, places = _grid(score)

    def ticks(times_s: FloatArray) -> IntArray:
        quarters = np.interp(times_s * 1e6, beats_us, places)
        return np.asarray(np.round(quarters * TICKS_PER_BEAT), np.int64)

    def track(name: str, events: Iterable[tuple[int, Any]]) -> Any:
        messages, now = MidiTrack([MetaMessage("track_name", name=name)]), 0
        for tick, message in sorted(events, key=lambda event: event[0]):
            while tick - now > _LONGEST_DELTA:
                messages.append(MetaMessage("text", text="gap", time=_LONGEST_DELTA))
                now += _LONGEST_DELTA
            message.time, now = tick - now, tick
            messages.append(message)
        return messages

    beat_ticks = ticks(score.times_s)
    bars = np.unique(np.r_[0, beat_ticks[score.metre.bar_starts] // TICKS_PER_BEAT])
    lengths = np.clip(np.diff(bars, append=bars[-1] + score.metre.length[-1]), 1, 255)
    conductor = [
        *(
            (place * TICKS_PER_BEAT, MetaMessage("set_tempo", tempo=us))
            for place, us in _tempos(beats_us, places)
        ),
        *(
            (
                int(bars[i]) * TICKS_PER_BEAT,
                MetaMessage("time_signature", numerator=int(lengths[i])),
            )
            for i in np.flatnonzero(np.diff(lengths, prepend=0))
        ),
        *(
            (int(beat_ticks[beat]), MetaMessage("marker", text=label))
            for beat, label in score.markers
        ),
    ]
    title = "Heartdrum (simulated heart)" if score.recording.origin.simulated else "Heartdrum"
    file = MidiFile(type=1, ticks_per_beat=TICKS_PER_BEAT, tracks=[track(title, conductor)])
    notes, keys = score.notes, np.array(kit(kit_name).design.keys)
    for voice in dict.fromkeys(score.options.voices):
        level = (levels or {}).get(voice, 1.0)
        if voice == "drone":
            events = [
                (0, Message("program_change", program=_DRONE_PROGRAM)),
                (0, Message("control_change", control=_EXPRESSION, value=0)),
            ]
            values = np.clip(127 * score.drone * level, 0, 127).astype(int).tolist()
            events += [
                (tick, Message("control_change", control=_EXPRESSION, value=value))
                for tick, value in zip(beat_ticks.tolist(), values, strict=True)
            ]
            for key in _DRONE_KEYS:
                events += [
                    (0, Message("note_on", note=key, velocity=80)),
                    (int(beat_ticks[-1]), Message("note_off", note=key)),
                ]
        else:
            own = np.isin(notes.sounds, [sound for sound in Sound if sound.voice == voice])
            velocities = np.clip(np.round(notes.velocities[own] * level ** (2 / 3)), 1, 127).astype(
                int
            )
            events = []
            for tick, key, velocity in zip(
                ticks(notes.times_s[own]).tolist(),
                keys[notes.sounds[own]].tolist(),
                velocities.tolist(),
                strict=True,
            ):
                events.append(
                    (
                        tick,
                        Message(
                            "note_on",
                            skip_checks=True,
                            channel=_PERCUSSION,
                            note=key,
                            velocity=velocity,
                        ),
                    )
                )
                events.append(
                    (
                        tick + TICKS_PER_BEAT // 8,
                        Message("note_off", skip_checks=True, channel=_PERCUSSION, note=key),
                    )
                )
        file.tracks.append(track(voice, events))
    file.save(file=target)


def _grid(score: Score) -> tuple[IntArray, IntArray]:
    """The time of each beat in µs, and the number of its quarter note.

    Absolute times are rounded, so errors cannot add up.
    """
    beats_s = np.r_[0, score.opening_s or 0, score.times_s, score.duration_s]
    beats_us = np.unique(np.round(beats_s * 1e6).astype(np.int64))
    steps_us = np.diff(beats_us)
    # A gap is filled with quarters of about a second, and one of many hours with slower ones.
    filling = np.maximum(
        np.minimum(steps_us // 1_000_000, _MOST_GAP_QUARTERS), steps_us // _SLOWEST_TEMPO_US
    )
    quarters = np.where(steps_us > _LONGEST_QUARTER_S * 1e6, filling, 1)
    return beats_us, np.r_[0, np.cumsum(quarters)]


def _tempos(beats_us: IntArray, places: IntArray) -> Iterator[tuple[int, int]]:
    """Each quarter note at which the tempo changes, with the µs of a quarter from there on."""
    for start, stop, step_us in zip(
        places[:-1].tolist(), places[1:].tolist(), np.diff(beats_us).tolist(), strict=True
    ):
        tempo_us, left_over = divmod(step_us, stop - start)
        yield start, tempo_us
        if left_over:
            yield stop - left_over, tempo_us + 1
