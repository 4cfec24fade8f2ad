"""What a camera might film: real fingertips with frames lost or beats moved, and false lights."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from benchmarks.common import files
from rhythm.arrays import BoolArray, FloatArray
from rhythm.beats.waves import band

RED, PALE = np.array([200.0, 25.0, 12.0]), np.array([120.0, 115.0, 100.0])
_BEFORE_RISE_S, _AFTER_RISE_S = 0.12, 0.3


@dataclass(frozen=True, eq=False)
class Film:
    times_s: FloatArray
    colours: FloatArray

    def only(self, kept: BoolArray) -> "Film":
        return Film(self.times_s[kept], self.colours[kept])


@cache
def films(pattern: str) -> dict[str, Film]:
    """Real traces by their person's number."""
    tables = {path: np.loadtxt(path, delimiter=",", skiprows=1) for path in files(pattern)}
    return {
        "".join(filter(str.isdigit, path.stem)): Film(table[:, 0] / 1000, table[:, 1:])
        for path, table in tables.items()
    }


def with_losses(film: Film, share: float, burst: float | None, seed: int) -> Film:
    """Each frame is lost by itself, or in bursts of `burst` frames on average."""
    rng, count = np.random.default_rng(seed), len(film.times_s)
    if burst is None:
        return film.only(rng.random(count) >= share)
    runs = rng.geometric([share / (1 - share) / burst, 1 / burst], (count, 2)).ravel()
    return film.only(np.repeat(np.arange(len(runs)) % 2 == 0, runs)[:count])


def with_beats_moved(film: Film, beats_s: FloatArray, intervals_ms: FloatArray) -> Film:
    """The film's own beats at other intervals. Only the draining is stretched, as in a heart."""
    moved_s = 1 + np.r_[0, np.cumsum(intervals_ms)][: len(beats_s)] / 1000
    old_s, new_s = (
        np.add.outer(each[: len(moved_s)], [-_BEFORE_RISE_S, _AFTER_RISE_S]).ravel()
        for each in (beats_s, moved_s)
    )
    times_s = np.arange(new_s[0], new_s[-1], 1 / 30)
    shown_s = np.interp(times_s, new_s, old_s)
    return Film(times_s, np.array([np.interp(shown_s, film.times_s, c) for c in film.colours.T]).T)


def deep_breaths_ms(sudden: bool, count: int = 140) -> FloatArray:
    """From 600 to 1,200 ms in each 10 s: as a sine, or lengthening at once and gliding back."""
    time_s, intervals_ms = 0.0, []
    for _ in range(count):
        turn = time_s / 10 % 1
        intervals_ms.append(1200 - 600 * turn if sudden else 900 + 300 * np.sin(2 * np.pi * turn))
        time_s += intervals_ms[-1] / 1000
    return np.array(intervals_ms)


def false_films(seconds: float, colour: FloatArray, seed: int) -> dict[str, Film]:
    """Lights that are no heart, on a surface of this colour."""
    rng, times_s = np.random.default_rng(seed), np.arange(0, seconds, 1 / 30)
    return {
        name: Film(
            times_s,
            colour * (1 + light().reshape(len(times_s), -1) / 200)
            + rng.normal(0, 0.03, (len(times_s), 3)),
        )
        for name, light in _lights(rng, times_s).items()
    }


def _lights(rng: np.random.Generator, times_s: FloatArray) -> dict[str, Callable[[], FloatArray]]:
    turns = rng.uniform(0.7, 2.5) * times_s
    wandering = turns + np.cumsum(rng.normal(0, 0.004, len(turns)))

    def noise() -> FloatArray:
        return rng.normal(size=len(times_s))

    def roaming() -> FloatArray:
        return np.array([band(np.cumsum(noise()), 30, 0.03, 1.5) / 10 for _ in range(2)])

    def swaying() -> FloatArray:
        angles = 2 * np.pi * (turns + np.cumsum(rng.normal(0, 0.01, len(turns))))
        return np.array([0.08 * np.sin(angles), 0.03 * np.cos(angles)]) + roaming() / 10

    return {
        "a still wall": noise,
        "drifting exposure": lambda: 0.2 * np.cumsum(noise()),
        "exposure in steps": lambda: np.repeat(noise(), 10)[: len(times_s)],
        "a shaking hand": lambda: 6 * band(noise(), 30, 0.8, 2),
        "mains flicker, aliased": lambda: 2 * np.sin(2 * np.pi * wandering),
        "fast flicker": lambda: 2 * np.sin(2 * np.pi * rng.uniform(4, 14) * times_s),
        "a blinking lamp": lambda: 2 * np.sign(np.sin(2 * np.pi * wandering)),
        "a sawtooth, shaped like a pulse": lambda: 3 * np.convolve(turns % 1, [0.25] * 4, "same"),
        "a moving room": lambda: _room(rng, roaming()),
        "a room, while walking": lambda: _room(rng, swaying()),
    }


def _room(rng: np.random.Generator, aims: FloatArray) -> FloatArray:
    """Each colour's change as edges of things pass through the view, which is one unit wide."""
    angles = rng.uniform(0, 2 * np.pi, 30)
    past = aims.T @ [np.cos(angles), np.sin(angles)] - rng.uniform(-2, 2, 30)
    contrasts = rng.normal(0, 12, (30, 1)) + rng.normal(0, 4, (30, 3))
    changes = np.clip(past / rng.uniform(0.05, 0.5, 30), -1, 1) @ contrasts
    return np.asarray(200 * np.tanh((changes - changes.mean(axis=0)) / 200))
