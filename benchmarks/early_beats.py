"""Early beats against deep or quick sinus arrhythmia, on held-out people and seeds.

The rules were set on the people with odd numbers, and on seeds below 1,000.
"""

import re
from collections.abc import Iterator

import numpy as np

from benchmarks import rhythms
from benchmarks.common import files, print_table
from benchmarks.people import marsh
from rhythm import Ratio, ReadOptions, Recording, breaths, clean, read
from rhythm.chance.patterns import ratios_beyond_chance
from rhythm.early_beats import early_beats_recur
from rhythm.irregularity import is_wholly_irregular

_SEEDS = range(1000, 1200)
_COUNTS = (2, 3, 4, 5)
_FIRST_EARLY = 2
_NEARLY_WHOLE = 0.3


def _is_held_out(name: str) -> bool:
    return int(re.findall(r"\d+", name)[0]) % 2 == 0


def _stretches(recording: Recording, seconds: float) -> Iterator[Recording]:
    for start_s in np.arange(recording.start_s, recording.end_s - seconds, seconds):
        if np.diff(np.searchsorted(recording.end_times_s, [start_s, start_s + seconds])) > 30:
            yield recording.select(start_s, start_s + seconds)


def held_out(pattern: str, seconds: float) -> list[Recording]:
    paths = [path for path in files(pattern) if _is_held_out(path.name)]
    return [part for path in paths for part in _stretches(read(path), seconds)]


def _whole_beats_a_breath() -> dict[str, list[Recording]]:
    """Real minutes without their belts, by the beats in a counted or estimated breath.

    They are of all people, as the held-out ones seldom breathe in under four beats.
    """
    paths = files("nights/sleeper*") + files("meditation/M*")
    minutes = [(part, breaths(part).mean_prq) for p in paths for part in _stretches(read(p), 60)]
    for person in marsh():
        for part in _stretches(person.beats_only, 60):
            marks_s = person.marks_s[
                slice(*person.marks_s.searchsorted([part.start_s, part.end_s]))
            ]
            if len(marks_s) > 2:
                minutes.append((part, 1000 * np.diff(marks_s).mean() / part.intervals_ms.mean()))
    return {
        f"real minutes of {count} beats a breath (all people)": [
            part for part, prq in minutes if prq and abs(prq - count) < _NEARLY_WHOLE
        ]
        for count in (2, 3, 4)
    }


def sinus_hearts() -> dict[str, list[Recording]]:
    """Hearts of which every beat should be kept."""
    awake = held_out("breathing/marsh*beats.csv", 120) + held_out("meditation/M*", 120)
    return {
        "students' ECGs (not held out)": [
            read(path, ReadOptions(content="ecg")) for path in files("students/*.wav")
        ],
        **_whole_beats_a_breath(),
        "awake people, deepened": list(map(rhythms.deepened, awake)),
        "sleepers, deepened": list(map(rhythms.deepened, held_out("nights/sleeper*", 120))),
        "simulated vagus, 600 to 1,200 ms": list(map(rhythms.deep_sinus_arrhythmia, _SEEDS)),
        "simulated leap and glide": list(map(rhythms.leap_and_glide, _SEEDS)),
        "simulated, just 4 beats a breath": list(map(rhythms.whole_beats_a_breath, _SEEDS[::2])),
        "simulated, just 3 beats a breath": list(map(rhythms.whole_beats_a_breath, _SEEDS[1::2])),
    }


def _kept_row(name: str, hearts: list[Recording]) -> tuple[object, ...]:
    hearts = [clean(heart) for heart in hearts]
    masked = np.array([1 - heart.valid.mean() for heart in hearts])
    said = ([says(heart) for heart in hearts] for says in (is_wholly_irregular, early_beats_recur))
    return (
        name,
        len(hearts),
        *(f"{np.mean(shares):.1%}" for shares in (masked, masked > 0.1, *said)),
    )


def _with_early_beats(heart: Recording, count: int, earliness: float, repaid: float) -> Recording:
    places = np.arange(_FIRST_EARLY, len(heart) - 1, count)
    values = rhythms.with_early_beats(heart.intervals_ms, places, earliness, repaid)
    return clean(Recording.from_intervals(values))


def _found(hearts: list[Recording], count: int, earliness: float, repaid: float) -> str:
    hearts = [_with_early_beats(heart, count, earliness, repaid) for heart in hearts]
    masked = np.mean([1 - heart.valid[_FIRST_EARLY:-1:count].mean() for heart in hearts])
    recur = np.mean([early_beats_recur(heart) for heart in hearts])
    named = np.mean([Ratio(count, 1) in ratios_beyond_chance(heart) for heart in hearts])
    return f"{masked:.0%}, {recur:.0%}, {named:.0%}"


def main() -> None:
    print_table(
        (
            "Hearts",
            "Number",
            "Masked",
            "Lose over a tenth",
            "Wholly irregular",
            "Early beats recur",
        ),
        (_kept_row(name, hearts) for name, hearts in sinus_hearts().items() if hearts),
    )
    hearts = held_out("nights/sleeper*", 120)[::10]
    hearts += held_out("breathing/marsh*beats.csv", 120) + held_out("meditation/M*", 120)
    print(
        f"\nIn {len(hearts)} real two minutes: early beats masked, said to recur, named as a ratio"
    )
    print_table(
        ("Early by", "Pause", *(f"One in {count}" for count in _COUNTS)),
        (
            (f"{earliness:.0%}", pause, *(_found(hearts, n, earliness, repaid) for n in _COUNTS))
            for earliness in (0.1, 0.15, 0.2, 0.3)
            for pause, repaid in (("full", 1), ("none", 0))
        ),
    )


if __name__ == "__main__":
    main()
