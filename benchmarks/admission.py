"""Which hearts a class shows: the share of beats that pass live, and of recordings afterwards.

Every stretch lasts as long as the experiment, and gets a camera's timing. The bars were set on
the people in even places of their group and on seeds below 1,000.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks import rhythms
from benchmarks.breathers import cut
from benchmarks.common import best_time, files, print_table
from benchmarks.people import marsh, marsh_class
from heartdrum.classroom.admission import is_admitted, shown_live
from rhythm import ReadOptions, Recording, clean, read

_SECONDS, _MOST_STRETCHES = 200, 6
_BEAT_ERROR_MS, _LOST_SHARE = 5.0, 0.05
_SETTLED = 30  # beats, before which even a regular heart may be waiting


def _seen(heart: Recording, rng: np.random.Generator) -> Recording:
    """Jittered, with some intervals lost. The mask says which beats the source calls abnormal."""
    errors_ms = rng.normal(0, _BEAT_ERROR_MS, len(heart) + 1)
    kept = rng.random(len(heart)) > _LOST_SHARE
    return Recording.from_intervals(
        np.abs(heart.intervals_ms + np.diff(errors_ms))[kept],
        end_times_s=np.sort(heart.end_times_s + errors_ms[1:] / 1000)[kept],
        valid=heart.valid[kept],
    )


def _stretches(hearts: Iterable[Recording]) -> Iterator[Recording]:
    for heart in hearts:
        count = int(np.clip(heart.duration_s // _SECONDS, 1, _MOST_STRETCHES))
        last_s = max(heart.start_s, heart.end_s - _SECONDS)
        yield from (cut(heart, at, _SECONDS) for at in np.linspace(heart.start_s, last_s, count))


def _read(pattern: str) -> list[Recording]:
    return [read(path, cleaned=False) for path in files(pattern)]


def groups(held_out: bool) -> dict[str, list[Recording]]:
    half, seeds = slice(held_out, None, 2), range(1000 * held_out, 1000 * held_out + 40)
    people = [person.beats_only for person in marsh()[half]]
    students = [read(path, ReadOptions(content="ecg")) for path in files("students/*.wav")]
    return {
        "MARSH, as a class": list(marsh_class()[half]),
        "MARSH, all paces": people,
        "Meditators": _read("meditation/*.med")[half],
        "Students' ECGs": [heart for heart in students if held_out and heart.duration_s > 40],
        "MARSH, deepened to 620-1,160 ms": list(map(rhythms.deepened, _stretches(people))),
        "Simulated deep sinus arrhythmia": list(map(rhythms.deep_sinus_arrhythmia, seeds)),
        "Simulated fibrillation": list(map(rhythms.fibrillation, seeds)),
        "The same, half as uneven": [rhythms.fibrillation(seed, 0.11) for seed in seeds],
        "Simulated recurring early beats": list(map(rhythms.recurring_early_beats, seeds)),
        "Lasting fibrillation (one person)": _read("fibrillation/persistent*") * held_out,
        **{path.stem: _read(f"fibrillation/{path.name}") for path in files("*/parox*")[half]},
        **{f"MIT-BIH {path.stem}": _read(f"ecg/{path.name}") for path in files("ecg/*.atr")[half]},
    }


def _row(name: str, hearts: list[Recording]) -> list[object]:
    rng = np.random.default_rng(0)
    seen = [_seen(part, rng) for part in _stretches(hearts)]
    shown = [shown_live(heart)[_SETTLED:] for heart in seen]
    abnormal = np.concatenate([~heart.valid[_SETTLED:] for heart in seen])
    unlabelled = (Recording.from_intervals(h.intervals_ms, end_times_s=h.end_times_s) for h in seen)
    return [
        name,
        len(seen),
        f"{np.concatenate(shown).mean():.1%}",
        f"{np.concatenate(shown)[abnormal].sum()} of {abnormal.sum()}" if "MIT" in name else "",
        sum(is_admitted(clean(heart)) for heart in unlabelled),
    ]


def main(halves: Iterable[bool] = (False, True)) -> None:
    for held_out in halves:
        name = "Held out" if held_out else "Bars set on"
        print_table(
            [name, "Stretches", "Beats shown live", "Labelled abnormal, shown", "Admitted after"],
            (_row(name, hearts) for name, hearts in groups(held_out).items() if hearts),
        )
    heart = marsh_class()[0]
    print(f"\n{1e6 * best_time(lambda: shown_live(heart)) / len(heart):.0f} microseconds a beat")


if __name__ == "__main__":
    main()
