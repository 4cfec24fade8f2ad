"""How often the swing is found with a camera's timing, and how often falsely."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.common import print_table
from benchmarks.people import Person, marsh, rests
from heartdrum.methods.method import or_none
from rhythm import Recording, swing, swing_test
from rhythm.breathing.by_hand import breathing_by_hand

# As measured in `benchmarks.camera`: intervals that are 7.4 ms off on average, and 15% masked.
_BEAT_ERROR_S, _MASKED_SHARE = 0.0066, 0.15
_TAP_ERROR_S = 0.25
_SHARE_IN = 0.42
PACERS_PER_MIN = (6, 8, 10, 12, 15)
_REPEATS = 3
_REST_FROM_S, _REST_S = 5.0, 170.0  # all of the free breathing before the pacing schedule


def filmed(recording: Recording, rng: np.random.Generator) -> Recording:
    """The beats as a camera would time them. A bad beat costs both of its intervals."""
    errors_s = rng.normal(0, _BEAT_ERROR_S, len(recording) + 1)
    bad = rng.random(len(recording) + 1) < 1 - (1 - _MASKED_SHARE) ** 0.5
    return Recording.from_intervals(
        recording.intervals_ms + 1000 * np.diff(errors_s),
        end_times_s=recording.end_times_s + errors_s[1:],
        valid=recording.valid & ~bad[1:] & ~bad[:-1],
        signals=recording.signals,
    )


def tapped(recording: Recording, person: Person, rng: np.random.Generator) -> Recording:
    """With a key that is held for each of this person's breaths in, by an unsteady hand."""
    tops_s = person.marks_s
    spans_s = np.column_stack([tops_s[1:] - _SHARE_IN * np.diff(tops_s), tops_s[1:]])
    spans_s += rng.normal(0, _TAP_ERROR_S, spans_s.shape)
    return replace(recording, signals=breathing_by_hand(spans_s, "tapped"))


def paced(recording: Recording, rate_per_min: float, rng: np.random.Generator) -> Recording:
    breath_s = 60 / rate_per_min
    starts_s = np.arange(-rng.uniform(0, breath_s), recording.end_s + breath_s, breath_s)
    spans_s = np.column_stack([starts_s, starts_s + _SHARE_IN * breath_s + 0.0013])
    return replace(recording, signals=breathing_by_hand(spans_s, "paced"))


def ignored_pacer(seed: int, seconds: float = 120) -> Recording:
    """A real rest beside a pacer at a rate that this person might be asked for, but was not."""
    rng = np.random.default_rng([1, seed])
    rest = _REST_FROM_S, _REST_FROM_S + min(seconds, _REST_S)
    heart = marsh()[seed % len(marsh())].recording.select(*rest)
    return paced(filmed(heart, rng), rng.choice(PACERS_PER_MIN), rng)


def _cases(person: Person, seconds: float) -> Iterator[tuple[str, Recording]]:
    rng = np.random.default_rng([marsh().index(person), int(seconds)])
    for whole in rests(person):
        rest = whole.select(whole.start_s, whole.start_s + seconds)
        for _ in range(_REPEATS):
            yield "own belt", filmed(rest, rng)
            yield "own taps", tapped(filmed(rest, rng), person, rng)
        for other in marsh():
            if other is not person and other.marks_s[-1] > rest.end_s:
                belt = other.recording.signals
                yield "a neighbour's belt", replace(filmed(rest, rng), signals=belt)
                yield "a neighbour's taps", tapped(filmed(rest, rng), other, rng)
        for rate in PACERS_PER_MIN * _REPEATS:
            yield "an ignored pacer", paced(filmed(rest, rng), rate, rng)


def _found(people: Sequence[Person], seconds: float) -> dict[str, list[bool]]:
    found = defaultdict(list)
    for person in people:
        for seed, (kind, recording) in enumerate(_cases(person, seconds)):
            test = or_none(partial(swing_test, recording, seed=seed))
            found[kind].append(bool(test and test.beyond_chance))
    return found


def main() -> None:
    groups = {"rules made on": marsh()[::2], "held out": marsh()[1::2]}
    found = {
        f"{len(people)} {name}, {seconds} s": _found(people, seconds)
        for seconds in (120, 60)
        for name, people in groups.items()
    }
    print_table(
        ("People", *next(iter(found.values()))),
        (
            (name, *(f"{np.mean(made):.1%} of {len(made)}" for made in kinds.values()))
            for name, kinds in found.items()
        ),
    )
    rng = np.random.default_rng(0)
    sizes = np.array(
        [
            [swing(r).beats_per_min for r in (rest, tapped(filmed(rest, rng), person, rng))]
            for person in marsh()
            for rest in rests(person)
        ]
    )
    shares = np.percentile(sizes[:, 1] / sizes[:, 0], [10, 50, 90]).round(2)
    print(f"\nSwing by camera and taps over that by ECG and belt (10, 50, 90%): {shares}")


if __name__ == "__main__":
    main()
