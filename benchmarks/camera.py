"""The camera's beats against a chest strap's, and lights that are no heart.

python -m benchmarks.camera
"""

import json
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

import rhythm
from benchmarks.common import files, print_table
from heartdrum.ui.widgets.assets import WIDGETS
from rhythm import Recording
from rhythm.arrays import FloatArray
from rhythm.beats.waves import band
from rhythm.camera import pulse
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.waves.camera import from_frames

# Every constant but the likeness of a good beat was chosen on these people alone.
DEVELOPMENT = ("01", "05", "09", "13", "17")
_LIKENESSES = (0.85, 0.8, 0.75, 0.7)
_OFFSETS_S = np.arange(-15, 15, 0.01)
_FOLLOW = """
import { readFileSync } from "node:fs";
import { Finger } from "./finger.js";
const [finger, looks] = [new Finger(), []];
for (const frame of JSON.parse(readFileSync(0, "utf8"))) {
  finger.add(frame);
  if (frame[0] - (looks.at(-1)?.[0] ?? 0) < 0.1) continue;
  const beats = finger.look().map(({ interval }) => interval);
  looks.push([frame[0], finger.advice, beats]);
}
console.log(JSON.stringify(looks));
"""
_FINGER = np.array([200.0, 25.0, 12.0])


@dataclass(frozen=True)
class Agreement:
    """`errors_ms` has one entry for each usable interval, whether or not it is a true one."""

    errors_ms: FloatArray
    strap_intervals: int
    symbols_equal: FloatArray


def strap_of(frames: Path) -> FloatArray:
    return np.loadtxt(frames.with_name(frames.name.replace("frames.csv", "strap.txt")))


def agreement(camera: Recording, strap_ms: FloatArray) -> Agreement:
    """The clocks differ, so the strap's is shifted to where most beats coincide."""
    beats_s = np.r_[0, np.cumsum(strap_ms)] / 1000
    shifted = camera.end_times_s + _OFFSETS_S[:, np.newaxis]
    nearest = np.round(np.interp(shifted, beats_s, np.arange(len(beats_s)))).astype(int)
    best = np.argmax(np.exp(-(((shifted - beats_s[nearest]) / 0.04) ** 2)).sum(axis=1))
    ends_s, paired_ms = shifted[best], strap_ms[nearest[best] - 1]
    used = camera.valid & (ends_s > beats_s[1] - 0.2) & (ends_s < beats_s[-1] + 0.2)
    equal = (np.diff(camera.intervals_ms) < 0) == (np.diff(paired_ms) < 0)
    return Agreement(
        np.abs(camera.intervals_ms - paired_ms)[used],
        len(strap_ms),
        1.0 * equal[used[1:] & used[:-1] & camera.joined[1:]],
    )


def pooled(each: list[Agreement]) -> tuple[float, float, float]:
    """Mean error in ms, the share of the strap's intervals covered, and that of equal symbols."""
    errors_ms = np.concatenate([one.errors_ms for one in each])
    symbols = np.concatenate([one.symbols_equal for one in each])
    covered = len(errors_ms) / sum(one.strap_intervals for one in each)
    return float(errors_ms.mean()), covered, float(symbols.mean())


def people() -> dict[str, Agreement]:
    return {
        path.name.split("-")[1]: agreement(rhythm.clean(rhythm.read(path)), strap_of(path))
        for path in files("camera/*-frames.csv")
    }


def cross_validated() -> dict[str, tuple[float, Agreement]]:
    """Each person under the strictest likeness that covers 80% of the others' intervals."""
    tried = {}
    for alike in _LIKENESSES:
        with patch.object(pulse, "_CLEAR", replace(pulse._CLEAR, alike=alike)):
            tried[alike] = people()

    def chosen_without(person: str) -> float:
        return next(
            alike
            for alike, found in tried.items()
            if pooled([one for name, one in found.items() if name != person])[1] >= 0.8
        )

    chosen = {person: chosen_without(person) for person in tried[_LIKENESSES[0]]}
    return {person: (alike, tried[alike][person]) for person, alike in chosen.items()}


def in_the_browser(times_s: FloatArray, colours: FloatArray) -> list[list]:
    """What the page makes of the frames as they come: rows of time, advice and new intervals."""
    ran = subprocess.run(
        ["node", "--input-type=module", "--eval", _FOLLOW],
        input=json.dumps(np.c_[times_s, colours].tolist()),
        cwd=WIDGETS / "live",
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(ran.stdout)


def live_figures(path: Path) -> tuple[float | str, int]:
    """Seconds until the first sound, and the share of the time that fills the ring, in percent."""
    frames = np.loadtxt(path, delimiter=",", skiprows=1)
    looks = in_the_browser(frames[:, 0] / 1000, frames[:, 1:])
    first_s = next((time_s for time_s, _, beats in looks if beats), "never")
    return first_s, round(100 * sum(sum(beats) for *_, beats in looks) / frames[-1, 0])


def lights(rng: np.random.Generator, times_s: FloatArray) -> dict[str, Callable[[], FloatArray]]:
    turns = rng.uniform(0.7, 2.5) * times_s
    wandering = turns + np.cumsum(rng.normal(0, 0.004, len(turns)))

    def noise() -> FloatArray:
        return rng.normal(size=len(times_s))

    return {
        "grain": noise,
        "drifting exposure": lambda: 0.2 * np.cumsum(noise()),
        "exposure in steps": lambda: np.repeat(noise(), 10)[: len(times_s)],
        "a shaking hand": lambda: 6 * band(noise(), 30, 0.8, 2),
        "mains flicker, aliased": lambda: 2 * np.sin(2 * np.pi * wandering),
        "fast flicker": lambda: 2 * np.sin(2 * np.pi * rng.uniform(4, 14) * times_s),
        "a blinking lamp": lambda: 2 * np.sign(np.sin(2 * np.pi * wandering)),
        "a sawtooth, shaped like a pulse": lambda: 3 * np.convolve(turns % 1, [0.25] * 4, "same"),
    }


def false_hearts(seconds: float, trials: int) -> dict[str, int]:
    """How often each simulated light, in a finger's own red, is taken for a heart."""
    times_s, taken = np.arange(0, seconds, 1 / 30), {}
    for seed in range(trials):
        rng = np.random.default_rng(seed)
        for name, light in lights(rng, times_s).items():
            colours = _FINGER * (1 + light()[:, np.newaxis] / 200)
            colours += rng.normal(0, 0.03, colours.shape)
            taken.setdefault(name, 0)
            try:
                from_frames(times_s, colours, Draft(""))
                taken[name] += 1
            except ReadError:
                continue
    return taken


def main() -> None:
    found = cross_validated()
    rows = [(person, alike, *pooled([one])) for person, (alike, one) in found.items()]
    groups = {"Development": DEVELOPMENT, "Held out": found.keys() - DEVELOPMENT, "All": found}
    rows += [(name, "", *pooled([found[p][1] for p in group])) for name, group in groups.items()]
    print_table(("Person", "Likeness", "Error (ms)", "Covered", "Symbols equal"), rows)
    print_table(
        ("Live", "First sound (s)", "Ring (% of the time)"),
        ((path.name.split("-")[1], *live_figures(path)) for path in files("camera/*-frames.csv")),
    )
    short, long = false_hearts(30, 100), false_hearts(120, 100)
    print_table(
        ("Taken for a heart, of 100", "30 s", "2 min"), ((n, short[n], long[n]) for n in short)
    )


if __name__ == "__main__":
    main()
