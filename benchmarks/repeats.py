"""How often a ratio is named for hearts with only a slow wave, and for real people at rest.

The constants of `rhythm.chance.slow_wave` were chosen on seeds from 1000 up, on every other MARSH
subject from the first, and on every other sleeper. The seeds here and the others are held out.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.common import print_table
from benchmarks.people import Person, marsh, rests
from benchmarks.rhythms import fibrillation, recurring_early_beats
from benchmarks.slow_hearts import (
    SLOW_HEARTS,
    beside_a_belt,
    breathless_sleeper,
    coarse,
    masked,
    slow_breather,
)
from rhythm import Recording, pattern_test
from rhythm.cleaning import clean

PULSES_BPM = (50, 60, 70, 80, 90)
SERIES = 100
_SERIES_BY_MINUTES = {2: SERIES, 15: SERIES, 60: 40}
_CAMERA_JITTER_MS, _CAMERA_MASKED, _CAMERA_TRIES = 6.5, 0.15, 5
_NEAR_BEATS = 1.0


def percent_named(hearts: Iterable[Recording]) -> str:
    """The share with a named ratio, and in brackets the share with one that beats its shuffles."""
    tests = [pattern_test(heart) for heart in hearts]
    named = np.mean([bool(test.beyond_chance) for test in tests])
    beats = np.mean([any(t.by_ratio[r].beyond_chance for r in t.frequent) for t in tests])
    return f"{100 * named:.0f} ({100 * beats:.0f})"


def by_camera(recording: Recording, seed: int) -> Recording:
    """The same beats with a camera's timing error, and its share of masked ones."""
    jitter_ms = np.random.default_rng([7, seed]).normal(0, _CAMERA_JITTER_MS, len(recording) + 1)
    timed = Recording.from_intervals(recording.intervals_ms + np.diff(jitter_ms))
    return masked(timed, seed, _CAMERA_MASKED)


def _of_seeds(heart: Callable[[int], Recording], count: int = SERIES) -> str:
    return percent_named(map(heart, range(count)))


def _at_any_pulse(heart: Callable[[float, int], Recording]) -> list[str]:
    return [
        *(_of_seeds(partial(heart, 60 * m), count) for m, count in _SERIES_BY_MINUTES.items()),
        _of_seeds(lambda seed: masked(coarse(heart(300, seed)), seed)),
        _of_seeds(lambda seed: beside_a_belt(heart(300, seed), seed)),
    ]


def _at_rest(people: Sequence[Person]) -> list[object]:
    belted = [(person, rest) for person in people for rest in rests(person)]
    bare = [replace(rest, signals={}) for _, rest in belted]
    near = [
        abs(ratios[0].value - _marked_beats(person, rest)) <= _NEAR_BEATS
        for (person, _), rest in zip(belted, bare, strict=True)
        if (ratios := pattern_test(rest).beyond_chance)
    ]
    return [
        len(bare),
        percent_named(bare),
        percent_named(by_camera(rest, seed) for seed, rest in enumerate(bare * _CAMERA_TRIES)),
        percent_named(rest for _, rest in belted),
        f"{sum(near)} of {len(near)}",
    ]


def _marked_beats(person: Person, rest: Recording) -> float:
    marks_s = person.marks_s[(person.marks_s > rest.start_s) & (person.marks_s < rest.end_s)]
    return float(1000 * np.median(np.diff(marks_s)) / rest.intervals_ms[rest.valid].mean())


def main() -> None:
    print("Per cent with a named ratio; in brackets, with a ratio that beats its shuffles.")
    print_table(
        ("Five minutes, at a pulse of", *map(str, PULSES_BPM)),
        (
            (name, *(_of_seeds(partial(heart, 300, pulse_bpm=bpm)) for bpm in PULSES_BPM))
            for name, heart in SLOW_HEARTS.items()
        ),
    )
    print_table(
        (
            "Any pulse",
            *(f"{minutes} min" for minutes in _SERIES_BY_MINUTES),
            "5 min, 128 Hz, 10% masked",
            "5 min, beside a slow belt",
        ),
        (
            (name, *_at_any_pulse(heart))
            for name, heart in {**SLOW_HEARTS, "Sleeper's slow waves": breathless_sleeper}.items()
        ),
    )
    print_table(
        ("MARSH", "Rests", "Beats alone", "Camera's timing", "With the belt", "Within a beat"),
        [("development", *_at_rest(marsh()[::2])), ("held out", *_at_rest(marsh()[1::2]))],
    )
    others: dict[str, Callable[[int], Recording]] = {
        "Slow breathing at 7:1 or 8:1, with its belt": partial(slow_breather, 300),
        "The same, beats alone": lambda seed: replace(slow_breather(300, seed), signals={}),
        "Recurring early beats": recurring_early_beats,
        "The same, cleaned": lambda seed: clean(recurring_early_beats(seed)),
        "Fibrillation": fibrillation,
    }
    print_table(("Simulated", "Named"), ((name, _of_seeds(f)) for name, f in others.items()))


if __name__ == "__main__":
    main()
