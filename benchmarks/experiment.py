"""How long the experiment's steps must be, and how far its result can be trusted.

All hearts are real, and get a camera's timing.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from benchmarks.breathers import (
    Breather,
    breathing_freely,
    by_metronome,
    cut,
    marsh_paced,
    near_twelve,
    slow_breathers,
)
from benchmarks.common import files, print_table
from benchmarks.swing import filmed
from heartdrum.experiment.findings import Outcome, findings, is_larger
from heartdrum.experiment.protocol import FASTER, REST, SLOWER, STEPS
from heartdrum.experiment.simulated import as_experiment
from heartdrum.methods import swing
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from rhythm import Recording, clean, read

_FASTER_BREATHS, _SLOWER_BREATHS = (8, 10, 12, 14), (5, 6, 7, 8)
_SLOWER_CHOSEN = round(SLOWER.seconds * SLOWER.paced_per_min / 60)
_PARTS = 6  # of each stretch, spread over it. Where it has no room they differ only by the camera
_HALVES = {"rules made on": False, "held out": True}
_RNG = np.random.default_rng(0)

Group = Callable[[], list[Breather]]


def _half(group: Group, held_out: bool) -> list[Breather]:
    return [one for one in group() if one.is_held_out == held_out]


def _parts(people: Iterable[Breather], seconds: float = 0, breaths: int = 0) -> Iterator[Recording]:
    """So many seconds, or so many of each person's breaths."""
    for one in people:
        length_s = seconds or breaths * 60 / one.rate_per_min
        if (room_s := one.heart.end_s - length_s) > -2:
            yield from (one.paced(at, length_s) for at in np.linspace(0, max(room_s, 0), _PARTS))


def _ignoring(held_out: bool, rate_per_min: float) -> list[Breather]:
    return [replace(one, rate_per_min=rate_per_min) for one in _half(breathing_freely, held_out)]


def _is_found(beats: Recording) -> bool:
    return bool(or_none(lambda: swing.is_found(beats, Options())))


def _share(made: Iterable[bool]) -> str:
    answers = list(made)
    return f"{np.mean(answers):.1%} of {len(answers)}"


def _found(parts: Iterable[Recording]) -> str:
    return _share(_is_found(filmed(part, _RNG)) for part in parts)


def _lengths(held_out: bool) -> Iterator[list[str]]:
    for name, people in (
        ("12: MARSH at 10-14 a minute", _half(near_twelve, held_out)),
        ("12: a metronome at 15", _half(by_metronome, held_out)),
        ("12: ignored", _ignoring(held_out, 12)),
    ):
        yield [name, *(_found(_parts(people, seconds=5 * count)) for count in _FASTER_BREATHS)]
    for name, people in (
        ("6: MARSH paced at 8", _half(marsh_paced, held_out)),
        ("6: slow breathers, unpaced", _half(slow_breathers, held_out)),
        ("6: ignored", _ignoring(held_out, 6)),
    ):
        yield [name, *(_found(_parts(people, breaths=count)) for count in _SLOWER_BREATHS)]


def _size_errors(parts: Iterable[Recording]) -> str:
    """Of the swings that are found, against the same beats by ECG."""
    pairs = [(seen, part) for part in parts if _is_found(seen := filmed(part, _RNG))]
    sizes = np.array([[swing.result(beats).beats_per_min for beats in pair] for pair in pairs])
    errors = sizes[:, 0] - sizes[:, 1]
    stated = np.median([swing.error_bpm(seen) for seen, _ in pairs])
    return (
        f"size {np.median(sizes[:, 1]):.1f}; bias {errors.mean():+.1f}; "
        f"nine in ten within {np.percentile(np.abs(errors), 90):.1f}; standard error {stated:.1f}"
    )


def ignored_experiment(person: Breather, rng: np.random.Generator) -> Recording:
    """Both paced steps over a real rest. The step at rest is left out, for want of beats."""
    seconds = FASTER.seconds + SLOWER.seconds
    heart = cut(person.heart, rng.uniform(0, max(0, person.heart.end_s - seconds)), seconds)
    return as_experiment(filmed(heart, rng), (FASTER, SLOWER))


def same_pace_twice(people: Iterable[Breather]) -> Iterator[Sequence[Recording]]:
    """Pairs of one person's minutes that do not overlap, and whose swings are both found."""
    for one in people:
        starts_s = np.arange(0, one.heart.end_s - FASTER.seconds, FASTER.seconds)
        minutes = (filmed(one.paced(at_s, FASTER.seconds), _RNG) for at_s in starts_s)
        yield from combinations(filter(_is_found, minutes), 2)


def _slow_and_fast(held_out: bool) -> Iterator[Sequence[Recording]]:
    """MARSH's paced minute and the same person near 12 a minute, where both swings are found."""
    for slow in _half(marsh_paced, held_out):
        own = (one for one in near_twelve() if one.name == slow.name)
        for part in _parts(own, FASTER.seconds):
            pair = [filmed(beats, _RNG) for beats in (slow.paced(0, 60), part)]
            if all(map(_is_found, pair)):
                yield pair


def _screen(held_out: bool) -> dict[str, str]:
    ignored = [
        findings(ignored_experiment(one, _RNG), Options())
        for one in _half(breathing_freely, held_out)
        for _ in range(_PARTS)
    ]
    twice = same_pace_twice(_half(by_metronome, held_out) + _half(near_twelve, held_out))
    return {
        "Ignored pacer: a swing is told at 12": _share(bool(f.faster.swing) for f in ignored),
        "Ignored pacer: at 6": _share(bool(f.slower.swing) for f in ignored),
        "Ignored pacer: at either": _share(f.outcome is Outcome.FOUND for f in ignored),
        "One pace twice: one is called larger": _share(
            is_larger(one, other) or is_larger(other, one) for one, other in twice
        ),
        "Slow against near 12: the slow is called larger": _share(
            is_larger(*pair) for pair in _slow_and_fast(held_out)
        ),
        "Size near 12": _size_errors(_parts(_half(near_twelve, held_out), FASTER.seconds)),
        "Size at 8": _size_errors(_parts(_half(marsh_paced, held_out), breaths=_SLOWER_CHOSEN)),
    }


def _fibrillation() -> Iterator[Outcome]:
    seconds = sum(step.seconds for step in STEPS)
    for path in files("fibrillation/persistent*"):
        heart = read(path, cleaned=False)
        for at_s in np.linspace(0, heart.end_s - seconds, _PARTS):
            seen = clean(filmed(cut(heart, at_s, seconds), _RNG))
            yield findings(as_experiment(seen), Options()).outcome


def main() -> None:
    print(f"Steps: {REST.seconds:g} s at rest, {FASTER.seconds:g} s and {SLOWER.seconds:g} s.")
    counts = [f"{a} or {b} breaths" for a, b in zip(_FASTER_BREATHS, _SLOWER_BREATHS, strict=True)]
    for name, held_out in _HALVES.items():
        print_table([f"Swing found, {name}", *counts], _lengths(held_out))
    made_on, held = map(_screen, _HALVES.values())
    print_table(["The result", *_HALVES], ([name, made_on[name], held[name]] for name in held))
    outcomes = list(_fibrillation())
    print("\nLasting fibrillation:", {o.name: outcomes.count(o) for o in Outcome if o in outcomes})


if __name__ == "__main__":
    main()
