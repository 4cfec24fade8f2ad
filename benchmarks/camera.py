"""The camera's beats against a chest strap's, and lights that are no heart.

python -m benchmarks.camera
"""

import json
import subprocess
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import rhythm
from benchmarks import filming
from benchmarks.common import files, print_table
from benchmarks.filming import Film
from heartdrum.ui.widgets.assets import WIDGETS
from rhythm import Recording
from rhythm.arrays import FloatArray
from rhythm.errors import ReadError
from rhythm.readers.draft import FEWEST_INTERVALS, Draft
from rhythm.readers.waves.camera import from_frames

# Every constant but the likeness of a good beat was chosen on these people alone.
DEVELOPMENT = ("01", "05", "09", "13", "17")
HELD_OUT = ("03", "07", "11", "15", "19", "21")
OXIMETER_PER_MIN = {"1": 58.0, "3": 60.1, "5": 58.6}
# The share of frames that is lost, and the mean length of a burst.
LOSSES = {
    "none": (0.0, None),
    "10% at random": (0.1, None),
    "30% at random": (0.3, None),
    "30% in bursts of 3": (0.3, 3.0),
    "30% in bursts of 10": (0.3, 10.0),
}
_OFFSETS_S = np.arange(-15, 15, 0.01)
_FOLLOW = """
import { Finger } from "./finger.js";
const answer = (frames) => {
  const [finger, beats] = [new Finger(), []];
  let looked = 0;
  for (const frame of frames) {
    finger.add(frame);
    if (frame[0] - looked < 0.1) continue;
    looked = frame[0];
    beats.push(...finger.look().map(({ time, interval }) => [interval, time, looked]));
  }
  return beats;
};
"""
_ANSWER_EACH = """
import { readFileSync } from "node:fs";
console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(answer)));
"""

# It gives each film's cleaned recording, or None where it finds no heart.
Reader = Callable[[list[Film]], list[Recording | None]]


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


def in_node(script: str, cases: list[Any]) -> list[Any]:
    """What the function `answer` of a script among the live modules makes of each case."""
    ran = subprocess.run(
        ["node", "--input-type=module", "--eval", script + _ANSWER_EACH],
        input=json.dumps(cases),
        cwd=WIDGETS / "live",
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return list(json.loads(ran.stdout))


def live_beats(films: list[Film]) -> list[FloatArray]:
    """For each film, rows of an interval, its end, and when the page knew of it."""
    found = in_node(_FOLLOW, [np.c_[film.times_s, film.colours].tolist() for film in films])
    return [np.reshape(beats, (-1, 3)) for beats in found]


def in_the_browser(films: list[Film]) -> list[Recording | None]:
    return [
        rhythm.clean(Draft("").from_timed_intervals(beats[:, 0].round(), beats[:, 1]))
        if len(beats) >= FEWEST_INTERVALS
        else None
        for beats in live_beats(films)
    ]


def in_python(films: list[Film]) -> list[Recording | None]:
    def read(film: Film) -> Recording | None:
        try:
            return rhythm.clean(from_frames(film.times_s, film.colours, Draft("")))
        except ReadError:
            return None

    return list(map(read, films))


READERS = {"Python": in_python, "browser": in_the_browser}


def _agreements(reader: Reader, cases: list[tuple[Film, FloatArray]]) -> list[Agreement]:
    """A film that is refused covers none of its true intervals."""
    return [
        agreement(found, true_ms) if found else Agreement(np.empty(0), len(true_ms), np.empty(0))
        for found, (_, true_ms) in zip(reader([film for film, _ in cases]), cases, strict=True)
    ]


def fingertips() -> dict[str, Film]:
    return filming.films("camera/*-frames.csv")


def against_straps(
    reader: Reader, people: Iterable[str], loss: str = "none", draws: int = 1
) -> list[Agreement]:
    cases = [
        (
            filming.with_losses(fingertips()[person], *LOSSES[loss], seed=100 * int(person) + draw),
            strap_of(files(f"camera/*-{person}-frames.csv")[0]),
        )
        for person in people
        for draw in range(draws)
    ]
    return _agreements(reader, cases)


def breathing_deeply(reader: Reader, people: Iterable[str], sudden: bool) -> list[Agreement]:
    """Each person's longest clear run of beats, moved to swing between 600 and 1,200 ms."""
    films, cases = [fingertips()[person] for person in people], []
    for film, found in zip(films, in_python(films), strict=True):
        assert found is not None
        beats_s = found.end_times_s[slice(*max(zip(*found.runs, strict=True), key=np.ptp))]
        true_ms = filming.deep_breaths_ms(sudden, len(beats_s) - 1)
        cases.append((filming.with_beats_moved(film, beats_s, true_ms), true_ms))
    return _agreements(reader, cases)


def false_hearts(
    reader: Reader, seconds: float, colour: FloatArray, seeds: Iterable[int]
) -> dict[str, int]:
    """How often each simulated light gives a recording."""
    taken: dict[str, int] = {}
    for seed in seeds:
        films = filming.false_films(seconds, colour, seed)
        for name, found in zip(films, reader(list(films.values())), strict=True):
            taken[name] = taken.get(name, 0) + (found is not None)
    return taken


def _accuracy() -> Iterator[tuple[object, ...]]:
    for name, reader in READERS.items():
        for group, people in {"held out": HELD_OUT, "development": DEVELOPMENT}.items():
            for loss in LOSSES:
                found = against_straps(reader, people, loss, draws=1 if loss == "none" else 2)
                yield name, group, f"lost: {loss}", *pooled(found)
            for sudden in (False, True):
                found = breathing_deeply(reader, people, sudden)
                yield name, group, f"deep breaths, {'sudden' if sudden else 'even'}", *pooled(found)


def _each_person() -> Iterator[tuple[object, ...]]:
    for person, film in (fingertips() | filming.films("camera_pale/*.csv")).items():
        (beats,) = live_beats([film])
        row = [person, beats[0, 2] if len(beats) else "never"]
        for reader in READERS.values():
            if person in OXIMETER_PER_MIN and (found := reader([film])[0]):
                good_ms = found.intervals_ms[found.valid]
                rates = f"{60_000 / good_ms.mean():.1f} against {OXIMETER_PER_MIN[person]} a minute"
                row += [rates, good_ms.sum() / 1000 / np.ptp(film.times_s), ""]
            elif person in fingertips():
                (one,) = against_straps(reader, [person])
                row += pooled([one]) if len(one.errors_ms) else ["", 0, ""]
        yield tuple(row)


def _print_false_hearts() -> None:
    # Seeds below 100 were in view when the rules were made.
    taken = {
        f"{name}, {shade}, {seconds} s": false_hearts(reader, seconds, colour, range(100, 110))
        for name, reader, seconds in (("Python", in_python, 60), ("browser", in_the_browser, 20))
        for shade, colour in {"red": filming.RED, "pale": filming.PALE}.items()
    }
    lights = next(iter(taken.values()))
    print_table(
        ("Taken for a heart, of 10", *taken),
        ((light, *(column[light] for column in taken.values())) for light in lights),
    )


def main() -> None:
    figures = ("Error (ms)", "Covered", "Symbols equal")
    print_table(("Reader", "People", "Frames", *figures), _accuracy())
    headings = (f"{name}: {figure}" for name in READERS for figure in figures)
    print_table(("Person", "First sound (s)", *headings), _each_person())
    _print_false_hearts()


if __name__ == "__main__":
    main()
