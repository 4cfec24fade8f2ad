"""Recorded breathing: what is wrongly left out, what is wrongly kept, and which way is up.

Faults are spliced into real belts. The rules for leaving out have seen all MARSH and BIDMC people,
but not the three further belts. Those for the way up were chosen on the first, third, fifth ...
person of each data set, and are tried on the others.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.breathing import minute_errors
from benchmarks.common import best_time, files, print_table
from benchmarks.people import Person, intensive_care, marsh
from rhythm import Recording, Signal, breaths, read
from rhythm.arrays import FloatArray
from rhythm.breathing.recorded import judged_belt, turn_breathing, usable_breathing
from rhythm.breathing.way_up import seems_upside_down
from rhythm.series import Series, band_pass, moving_mean, signal_series

BUNDLED = Path(__file__).parents[1] / "sample_sessions" / "breathing.heartdrum"
RATE_HZ = 25.0
# From beat times, sample times and a generator to values, in depths of a usual breath.
Spoiler = Callable[[FloatArray, FloatArray, np.random.Generator], FloatArray]


def coloured(exponent: float, count: int, rng: np.random.Generator) -> FloatArray:
    """Noise whose power falls as frequency to the `exponent`, with a standard deviation of 1."""
    spectrum = np.fft.rfft(rng.standard_normal(count))
    values = np.fft.irfft(spectrum / np.arange(1, len(spectrum) + 1) ** (exponent / 2), count)
    return np.asarray((values - values.mean()) / values.std())


def _knock(beats_s: FloatArray, times_s: FloatArray) -> FloatArray:
    return np.asarray(np.sin(2 * np.pi * np.interp(times_s, beats_s, np.arange(len(beats_s)))) / 2)


def _in_band(count: int, rng: np.random.Generator) -> FloatArray:
    white = Series(rng.standard_normal(count), RATE_HZ, 0, np.ones(count, bool))
    values = band_pass(white, 0.05, 1.0)
    return np.asarray(values / values.std())


SPOILERS: dict[str, Spoiler] = {
    "dead": lambda _, t, rng: 0.01 * rng.standard_normal(len(t)) - 2,
    "held, with the heart's knock": lambda beats, t, rng: (
        0.5 + 0.1 * _knock(beats, t) + 0.03 * coloured(2, len(t), rng)
    ),
    "only the heart's knock, as large as a breath": lambda beats, t, _: _knock(beats, t),
    "clipped": lambda _, t, rng: np.full(len(t), 30.0),
    "white noise": lambda _, t, rng: coloured(0, len(t), rng),
    "pink noise": lambda _, t, rng: 0.5 * coloured(1, len(t), rng),
    "brown noise": lambda _, t, rng: coloured(2, len(t), rng),
    "noise filtered to 3-60 a minute": lambda _, t, rng: 0.35 * _in_band(len(t), rng),
}


def spoilt(person: Person, spoiler: Spoiler, span_s: tuple[float, float], seed: int) -> Recording:
    """The person's recording, with a fault in place of that stretch of the belt."""
    values, times_s, depth = _belt(person)
    inside = (times_s >= span_s[0]) & (times_s < span_s[1])
    fault = spoiler(person.recording.end_times_s, times_s[inside], np.random.default_rng(seed))
    values[inside] = moving_mean(values, round(20 * RATE_HZ))[inside][0] + depth * fault
    return _with(person, values)


def jolted(person: Person, at_s: float) -> Recording:
    """A knock of ten breaths' depth, after which the belt sits five higher."""
    values, times_s, depth = _belt(person)
    since_s = times_s - at_s
    jolt = 10 * np.exp(-((since_s / 0.4) ** 2)) + 2.5 * (1 + np.tanh(since_s / 0.2))
    return _with(person, values + depth * jolt)


def as_flow(person: Person) -> Recording:
    """The belt's slope, with an offset and noise, as a flow sensor would give it."""
    flow = np.gradient(moving_mean(_belt(person)[0], 5))
    flow += flow.std() * (0.3 + 0.1 * np.random.default_rng(0).standard_normal(len(flow)))
    signal = Signal(flow, RATE_HZ, "breathing", measures="flow")
    return replace(person.recording, signals={"Flow": signal})


def kept(recording: Recording, times_s: FloatArray) -> float:
    """The share of these times at which the breathing is used."""
    if (usable := usable_breathing(recording)) is None:
        return 0.0
    return float(np.mean(np.interp(times_s, usable.times_s, np.isfinite(usable.values)) == 1))


def _belt(person: Person) -> tuple[FloatArray, FloatArray, float]:
    belt = person.recording.breathing
    assert belt is not None
    series = signal_series(belt, RATE_HZ, 0, int(belt.end_s * RATE_HZ) - 1)
    cycles = np.split(series.values, np.searchsorted(series.times_s, person.marks_s))[1:-1]
    return series.values, series.times_s, float(np.median([np.ptp(c) for c in cycles if len(c)]))


def _with(person: Person, values: FloatArray) -> Recording:
    return replace(person.recording, signals={"Belt": Signal(values, RATE_HZ, "breathing")})


def _error(recordings: Sequence[Recording], people: Sequence[Person]) -> str:
    found = [breaths(recording, method="recorded") for recording in recordings]
    errors = [
        minute_errors((each.starts_s, each.ends_s), person.marks_s)
        for each, person in zip(found, people, strict=True)
    ]
    return f"{np.nanmean(np.concatenate(errors)):.2f}"


def _percent(shares: Sequence[float]) -> str:
    return f"{np.mean(shares):.1%}"


def print_sound_belts(groups: dict[str, Sequence[Person]]) -> None:
    rows = []
    for name, people in groups.items():
        shares = [kept(person.recording, person.marks_s) for person in people]
        flows = [as_flow(person) for person in people]
        rows.append(
            (
                f"{name} ({len(people)})",
                _percent(shares),
                f"{min(shares):.0%}",
                _error([person.recording for person in people], people),
                _percent([kept(flow, p.marks_s) for flow, p in zip(flows, people, strict=True)]),
                _error(flows, people),
            )
        )
    print_table(
        ("People", "Marked breaths kept", "Least", "Error a minute", "As flow: kept", "Error"), rows
    )


def print_faults(people: Sequence[Person]) -> None:
    def wrongly_kept(spoiler: Spoiler, seconds: float) -> tuple[float, float]:
        inside, outside = [], []
        for seed, person in enumerate(people):
            for start_s in (60.0, 310.0):
                recording = spoilt(person, spoiler, (start_s, start_s + seconds), seed)
                inside.append(kept(recording, np.arange(start_s, start_s + seconds)))
                rest = person.marks_s[np.abs(person.marks_s - start_s - seconds / 2) > seconds / 2]
                outside.append(kept(person.recording, rest) - kept(recording, rest))
        return float(np.mean(inside)), float(np.mean(outside))

    def taken_for_breathing(spoiler: Spoiler) -> str:
        whole = [spoilt(person, spoiler, (0, np.inf), seed) for seed, person in enumerate(people)]
        short = [r.select(start, start + 120) for r in whole for start in (0, 120, 240, 360)]
        return " / ".join(
            f"{np.mean([usable_breathing(r) is not None for r in group]):.0%}"
            for group in (whole, short)
        )

    rows = []
    for name, spoiler in SPOILERS.items():
        (brief, _), (long, lost) = wrongly_kept(spoiler, 20), wrongly_kept(spoiler, 120)
        rows.append(
            (name, f"{brief:.0%}", f"{long:.0%}", f"{lost:.1%}", taken_for_breathing(spoiler))
        )
    print_table(
        ("Fault", "Kept of 20 s", "Of 120 s", "Other breaths lost", "Alone, used: whole / 2 min"),
        rows,
    )
    jolts = [(jolted(p, at_s), p, at_s) for p in people for at_s in (60.0, 310.0)]
    missed = _percent([kept(recording, np.array([at_s])) for recording, _, at_s in jolts])
    lost = [
        (kept(p.recording, p.marks_s) - kept(r, p.marks_s)) * len(p.marks_s) for r, p, _ in jolts
    ]
    print(f"\nJolts kept: {missed}; each costs {np.mean(lost):.1f} marked breaths")


def print_way_up(groups: dict[str, Sequence[Person]]) -> None:
    rows = []
    for name, people in groups.items():
        whole = [person.recording for person in people]
        parts = [
            r.select(start, start + 120)
            for r in whole
            for start in range(0, int(r.end_s) - 110, 120)
        ]
        for length, group in (("whole", whole), ("2 min", parts)):
            doubted = (
                sum(map(seems_upside_down, each)) for each in (group, map(turn_breathing, group))
            )
            rows.append((f"{name}, {length}", len(group), *doubted))
    print_table(("Called upside down", "Of", "As recorded", "Turned over"), rows)


def main() -> None:
    groups: dict[str, Sequence[Person]] = {"MARSH": marsh(), "BIDMC": intensive_care()}
    print_sound_belts(groups)
    further = [BUNDLED, *files("breathing/bio_resting*"), *files("more_formats/bids")]
    shares = [kept(each, each.end_times_s) for each in map(read, further)]
    print(f"\nThree further belts, time kept: {', '.join(f'{share:.1%}' for share in shares)}")
    print_faults([person for people in groups.values() for person in people])
    print_way_up({name: people[1::2] for name, people in groups.items()})
    values = _belt(marsh()[0])[0]
    for name, seconds in (("Ten minutes", 600), ("Eight hours", 8 * 3600)):
        samples = np.resize(values, round(seconds * RATE_HZ))
        heart = Recording.from_intervals(np.full(seconds, 1000))
        took = best_time(
            lambda heart=heart, samples=samples: judged_belt(
                replace(heart, signals={"Belt": Signal(samples, RATE_HZ, "breathing")})
            )
        )
        print(f"{name} are judged in {took * 1000:.0f} ms")


if __name__ == "__main__":
    main()
