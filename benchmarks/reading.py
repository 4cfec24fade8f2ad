"""How often a bare column is misjudged: a real heart doubted, or something else taken for sure.

The figures are those of the people and seeds that were held out when the limits were chosen.
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from benchmarks import bare_columns
from benchmarks.common import print_table
from rhythm import ReadOptions
from rhythm.arrays import FloatArray
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source

HELD_OUT = 1
_CUT_MINUTES = (5, 2, 1)


def outcome(values: FloatArray, spelling: str = ".10g") -> str:
    """One of "sure", "doubtful", "stopped" (refused or asked about), or "changed"."""
    text = "\n".join(format(value, spelling) for value in values.tolist())
    source = Source.from_bytes("column.txt", text.encode())
    if (session := read_all([source], ReadOptions(), cleaned=False)[0].session) is None:
        return "stopped"
    # Beat times give one interval fewer, and so does a first beat that is written as 0.
    spare = int((np.diff(values) > 0).all() or values[0] == 0)
    if session.recording.origin.doubts and len(session.recording) < len(values) - spare:
        return "changed"
    return "doubtful" if session.recording.origin.doubts else "sure"


def with_cuts(group: str, half: int, most: int) -> Iterator[FloatArray]:
    for whole_ms in bare_columns.hearts(group, half):
        yield whole_ms
        for minutes in _CUT_MINUTES:
            yield from bare_columns.cuts(whole_ms, minutes, most)


def heart_outcomes(series: Iterable[FloatArray], seed: int) -> dict[str, Counter[str]]:
    """For each way of spelling them."""
    rng, found = np.random.default_rng(seed), dict[str, Counter[str]]()
    for intervals_ms in series:
        for spelling, values in bare_columns.spellings(intervals_ms, rng).items():
            found.setdefault(spelling, Counter())[outcome(values)] += 1
    return found


def other_outcomes(kind: str, half: int, count: int, *, moved: bool = False) -> Counter[str]:
    rng = np.random.default_rng([half, count])
    if kind in bare_columns.SIMULATED:
        series: Iterable[FloatArray] = (bare_columns.simulated(kind, rng) for _ in range(count))
    else:
        series = islice(bare_columns.sensed(kind, half, rng, moved=moved), count)
    return Counter(outcome(values, ".6g") for values in series)


def _percent(counts: Counter[str], name: str) -> float:
    return round(100 * counts[name] / counts.total(), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--half", type=int, choices=(0, 1), default=HELD_OUT)
    half = parser.parse_args().half
    groups = {g: heart_outcomes(with_cuts(g, half, 12), half) for g in bare_columns.HEARTS}
    spellings = list(groups["sleep"])
    real = [found for group, found in groups.items() if group != "presets"]
    groups["all real"] = {s: sum((found[s] for found in real), Counter()) for s in spellings}
    print_table(
        ["Hearts", "Series", "Not opened", *(f"Doubted, {s} (%)" for s in spellings)],
        [
            [
                group,
                found["ms"].total(),
                sum(counts["stopped"] + counts["changed"] for counts in found.values()),
                *(_percent(counts, "doubtful") for counts in found.values()),
            ]
            for group, found in groups.items()
        ],
    )
    others = {f"simulated {k}": other_outcomes(k, half, 1000) for k in bare_columns.SIMULATED}
    for moved, how in ((False, "as recorded"), (True, "moved")):
        others |= {
            f"{kind}, {how}": other_outcomes(kind, half, 300, moved=moved)
            for kind in bare_columns.SENSORS
        }
    print_table(
        ["Not beats", "Series", "Sure (%)", "Doubtful (%)"],
        [[k, c.total(), _percent(c, "sure"), _percent(c, "doubtful")] for k, c in others.items()],
    )


if __name__ == "__main__":
    main()
