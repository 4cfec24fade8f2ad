"""The kits, their mix, and the strokes that play a score on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.errors import ParameterError
from sonify import instruments
from sonify.options import Voice
from sonify.score import Notes, Sound
from sonify.synthesis import Samples
from sonify.takes import TAKES, take_numbers, takes

# Programs and commands keep the kit that they were written for.
DEFAULT_KIT = "ensemble"
APP_KIT = "recorded"
SECOND_SOUND = len(Sound)

_PULSE_ENERGY = 0.0155
# Each sound's energy against the pulse in dB, its peak, and its place from left (-1) to right (1).
_MIX = {
    Sound.PULSE: (0.0, 0.74, 0.0),
    Sound.STROKE: (-1.0, 0.55, 0.45),
    Sound.SOFT: (-5.0, 0.62, -0.3),
    Sound.ACCENT: (-1.0, 0.55, 0.3),
    Sound.BREATH: (-14.0, 0.25, -0.55),
}
_SECOND_SOUND_SHARE = 0.35
# Strokes closer than this add up to more loudness; slower ones are heard one by one.
_MERGING_S = 0.65
_LONGEST_SPAN_S = 1.5


class Design(NamedTuple):
    """A kit's title, the source of its sounds, and its MIDI keys.

    `keys` are the nearest of General MIDI. `trim_db` evens out how long the kits ring.
    """

    title: str
    waves: Callable[[], list[FloatArray]]
    keys: tuple[int, ...]
    trim_db: float = 0.0
    second_sound: bool = False


KITS = {
    "recorded": Design("Conga and bells", instruments.recorded, (63, 68, 61, 67, 70)),
    "ensemble": Design("Bell and drum", instruments.ensemble, (36, 68, 62, 67, 70)),
    "stethoscope": Design("Stethoscope", instruments.stethoscope, (35, 75, 37, 81, 69), 0.5, True),
    "woodblocks": Design("Woodblocks", instruments.woodblocks, (36, 77, 37, 76, 70)),
}


@dataclass(frozen=True, eq=False)
class Instrument:
    """One take of a `Sound`, or of `SECOND_SOUND`."""

    samples: Samples
    pan: float
    voice: Voice
    sound: int


@dataclass(frozen=True, eq=False)
class Kit:
    """A set of instruments that plays scores.

    Instrument `sound * TAKES + take` has the same role in every kit.
    """

    design: Design

    @cached_property
    def instruments(self) -> tuple[Instrument, ...]:
        """Every take of every sound, scaled so that all kits are equally loud.

        They are made on first use, so that a page need not wait for them.
        """
        made = []
        for number, wave in enumerate(self.design.waves()):
            sound = Sound.PULSE if number == SECOND_SOUND else Sound(number)
            level_db, peak, pan = _MIX[sound]
            energy = _PULSE_ENERGY * 10 ** ((level_db + self.design.trim_db) / 10)
            if sound == Sound.PULSE and self.design.second_sound:
                energy *= _SECOND_SOUND_SHARE if number else 1 - _SECOND_SOUND_SHARE
            made += [Instrument(one, pan, sound.voice, number) for one in takes(wave, energy, peak)]
        return tuple(made)

    def strokes(
        self, notes: Notes, chosen: slice = slice(None)
    ) -> tuple[FloatArray, IntArray, FloatArray]:
        """Time, instrument and gain of each stroke, in order of time, whatever the slice."""
        times_s, sounds = notes.times_s[chosen], notes.sounds[chosen]
        earlier = notes.sounds[: chosen.indices(len(notes.sounds))[0]]
        counts = np.zeros(len(sounds), np.int64)
        numbers = np.zeros(len(sounds), np.int64)
        for sound in map(int, Sound):
            own = sounds == sound
            counts[own] = np.count_nonzero(earlier == sound) + np.arange(own.sum())
            numbers[own] = _instruments(sound, counts[own])
        # The shaker keeps its own pace, whatever the heart's.
        gains = (notes.velocities[chosen] / 127) ** 1.5
        gains[sounds != Sound.BREATH] *= _pace_gain(notes)
        if not self.design.second_sound:
            return times_s, numbers, gains
        pulse = sounds == Sound.PULSE
        # Systole shortens with the square root of the interval (Bazett), and must end before
        # the next.
        spans_s = np.minimum(notes.spans_s[chosen][pulse], _LONGEST_SPAN_S)
        times_s = np.r_[
            times_s, times_s[pulse] + np.minimum(0.33 * np.sqrt(spans_s), 0.45 * spans_s)
        ]
        order = np.argsort(times_s, kind="stable")
        return (
            times_s[order],
            np.r_[numbers, _instruments(SECOND_SOUND, counts[pulse])][order],
            np.r_[gains, gains[pulse]][order],
        )


_KITS = {name: Kit(design) for name, design in KITS.items()}


def kit(name: str = DEFAULT_KIT) -> Kit:
    """Look a kit up by its name, or raise an error that lists the names."""
    if name not in KITS:
        raise ParameterError(f"There is no kit {name!r}. Choose from: {', '.join(KITS)}.")
    return _KITS[name]


def _instruments(sound: int, counts: IntArray) -> IntArray:
    return sound * TAKES + take_numbers(sound, counts)


def _pace_gain(notes: Notes) -> float:
    """A fast heart is struck more lightly, so that it is no louder than a slow one."""
    spans_s = notes.spans_s[notes.sounds != int(Sound.BREATH)]
    if not len(spans_s):
        return 1.0
    return float(np.sqrt(np.minimum(spans_s, _MERGING_S).mean() / _MERGING_S))
