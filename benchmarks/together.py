"""How often a class is said to move together, and what its other screens are worth.

The test has no fitted constant. It was built on the people in even places of their group, and the
others are held out. All beats get a camera's timing.
"""

import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.breathers import breathing_freely, by_metronome, cut
from benchmarks.common import print_table
from benchmarks.people import MARSH_RESTS_S, marsh, marsh_class
from benchmarks.swing import filmed
from heartdrum.cache import CACHE
from heartdrum.classroom.findings import SCREENS, beats_to_a_breath, together
from heartdrum.classroom.findings.screen import Hearts
from heartdrum.experiment.protocol import FASTER, REST, SLOWER, STEPS
from heartdrum.experiment.simulated import as_experiment, simulated_experiment
from heartdrum.methods.options import Options
from rhythm import Recording

_SECONDS = sum(step.seconds for step in STEPS)
_CLASSES = {5: 300, 30: 60, 300: 10}  # by size
_EVENTS = as_experiment(Recording.from_intervals([1000])).events

Draw = Callable[[np.random.Generator], Recording]


def steady_in_own_time(rng: np.random.Generator) -> Recording:
    """Exactly the pacer's rates, without any drift, but begun at a moment of its own."""
    times_s = np.arange(0, _SECONDS + 2, 0.25)
    paces = [rng.uniform(10, 18), FASTER.paced_per_min, SLOWER.paced_per_min]
    step = np.searchsorted(np.cumsum([REST.seconds, FASTER.seconds]), times_s)
    turns = np.take(paces, step) / 60 * times_s + rng.random()
    pulse_bpm = rng.uniform(58, 90) + rng.lognormal(1.3, 0.5) * np.sin(2 * np.pi * turns)
    count = np.cumsum(pulse_bpm) / 240
    return Recording.from_intervals(
        1000 * np.diff(np.interp(np.arange(1, count[-1]), count, times_s))
    )


def _from_any_moment(hearts: list[Recording]) -> Draw:
    """Each step is a stretch of its own, as a rest is shorter than the three minutes."""

    def draw(rng: np.random.Generator) -> Recording:
        heart, rows = hearts[rng.integers(len(hearts))], []
        for event in _EVENTS:
            from_s = rng.uniform(heart.start_s, heart.end_s - event.duration_s)
            part = cut(heart, from_s, event.duration_s)
            rows.append(np.c_[part.intervals_ms, part.end_times_s + event.time_s, part.valid][1:])
        intervals_ms, ends_s, valid = np.concatenate(rows).T
        return Recording.from_intervals(intervals_ms, end_times_s=ends_s, valid=valid)

    return draw


def with_gaps(hearts: Hearts, rng: np.random.Generator) -> Hearts:
    """A third join late, all lose some seconds of their own, and all the same 15 s."""
    outage_s = rng.uniform(0, _SECONDS)

    def lossy(heart: Recording) -> Recording:
        times_s, own_s = heart.end_times_s, rng.uniform(0, _SECONDS)
        lost = times_s < rng.uniform(0, 100) * (rng.random() < 1 / 3)
        lost |= (np.abs(times_s - outage_s) < 7.5) | (np.abs(times_s - own_s) < rng.uniform(0, 10))
        return replace(heart, mask=np.where(lost, 1, heart.mask))

    return tuple(map(lossy, hearts))


def class_of(draw: Draw, size: int, rng: np.random.Generator) -> Hearts:
    return _filmed([draw(rng) for _ in range(size)], rng)


def _filmed(hearts: list[Recording], rng: np.random.Generator) -> Hearts:
    return tuple(replace(filmed(heart, rng), events=_EVENTS) for heart in hearts)


def said_together(hearts: Hearts, seed: int = 0) -> dict[str, bool]:
    return {v.step.label: v.is_together for v in together.verdicts.__wrapped__(hearts, seed)}


def _false_rows(held_out: bool) -> Iterator[list[str]]:
    rng = np.random.default_rng(2000 * held_out)
    rests, metronome = (
        _from_any_moment([one.heart for one in group() if one.is_held_out == held_out])
        for group in (breathing_freely, by_metronome)
    )
    for name, draw in (
        ("Real rests", rests),
        ("Real, steady at 15 a minute, in their own time", metronome),
        ("Drawn, exactly at 12 and 6, in their own time", steady_in_own_time),
    ):
        whole, gappy = [], []
        for size, count in _CLASSES.items():
            calls = np.zeros(2, int)
            for seed in range(count):
                hearts = class_of(draw, size, rng)
                both = hearts, with_gaps(hearts, rng)
                calls += [any(said_together(own, seed).values()) for own in both]
            whole.append(f"{calls[0]} of {count}")
            gappy.append(f"{calls[1]} of {count}")
        yield from ([name, *whole], ["The same with gaps", *gappy])


def _true_rows(held_out: bool) -> Iterator[list[object]]:
    rng, everyone = np.random.default_rng(1000 * held_out), marsh_class()
    half = everyone[held_out::2]
    for name, people, size in (
        ("MARSH, one half", half, 5),
        ("MARSH, one half", half, len(half)),
        ("MARSH, all", everyone, len(everyone)),
        ("Simulated", simulated_class(40), 5),
    ):
        chosen = (rng.permutation(len(people))[:size] for _ in range(100))
        calls = [said_together(_filmed([people[i] for i in own], rng)) for own in chosen]
        yield [
            f"{name}: {size}",
            *(f"{sum(own.get(step.label, 0) for own in calls)}%" for step in STEPS),
        ]


def _beats_to_a_breath(held_out: bool) -> str:
    """Minutes of MARSH's rests, against the beats between the authors' breath marks."""
    rng, pairs = np.random.default_rng(0), []
    for person in marsh()[held_out::2]:
        for start_s in (at_s + later_s for at_s, _ in MARSH_RESTS_S for later_s in (0, 60)):
            marks_s = person.marks_s[slice(*person.marks_s.searchsorted([start_s, start_s + 60]))]
            if len(marks_s) > 2:
                minute = as_experiment(filmed(cut(person.recording, start_s, 60), rng), [REST])
                counted = np.diff(marks_s).mean() * minute.heart_rate_bpm / 60
                pairs.append((beats_to_a_breath.at_rest(minute, Options()) or np.nan, counted))
    estimated, counted = np.array(pairs).T
    known = np.isfinite(estimated)
    return (
        f"Beats to a breath: known in {known.sum()} of {len(known)} minutes, "
        f"off by a median of {np.median(np.abs(estimated - counted)[known]):.2f}; median "
        f"{np.median(estimated[known]):.1f}, where the marks of all give {np.median(counted):.1f}."
    )


@cache
def simulated_class(size: int, *, follows_pacer: bool = True) -> Hearts:
    hearts = (simulated_experiment(seed, follows_pacer=follows_pacer) for seed in range(size))
    return tuple(
        replace(heart, origin=replace(heart.origin, name=f"Heart {number}"))
        for number, heart in enumerate(hearts, 100)
    )


def _timed(hearts: Hearts) -> Iterator[list[object]]:
    from heartdrum.charts.output import drawing
    from heartdrum.classroom.findings.files import class_zip

    CACHE.clear()
    for title, screen in SCREENS.items():
        started = time.process_time()
        if figure := screen(hearts, Options()).figure:
            drawing(figure.build, *figure.arguments)
        yield [title, time.process_time() - started]
    started = time.process_time()
    class_zip(hearts, Options())
    yield ["The zip, after those", time.process_time() - started]


def main(held_out: bool = True) -> None:
    sizes = [f"{size} hearts" for size in _CLASSES]
    print_table(["Called together in any step", *sizes], _false_rows(held_out))
    print_table(["Called together", *(step.label for step in STEPS)], _true_rows(held_out))
    print(f"\n{_beats_to_a_breath(held_out)}")
    print_table(["300 hearts", "Seconds of one core"], _timed(simulated_class(300)))


if __name__ == "__main__":
    main(held_out="--built-on" not in sys.argv)
