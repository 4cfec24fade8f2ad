"""The two tables, in per cent. `spread` is `map`, or the like of it over several processes."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from benchmarks.claims.false_cases import FALSE_CASES, false_case
from benchmarks.claims.hard_cases import HARD_CASES
from benchmarks.claims.rates import rate
from benchmarks.claims.true_cases import TRUE_CASES
from benchmarks.common import print_table

Spread = Callable[..., Iterable[Any]]

SERIES_BY_SECONDS = {300: 100, 3610: 20}
TRUE_SERIES, HARD_SERIES = 20, 100
_FIRST_SEED = 1000  # the tests, and the choice of the rules, have the seeds below


def print_noise_and_truth(names: list[str], spread: Spread = map) -> None:
    false = {
        (kind, seconds): np.mean(
            list(spread(partial(_on_noise, names, kind, seconds), _seeds(count))), axis=0
        )
        for kind, (seconds, count) in product(FALSE_CASES, SERIES_BY_SECONDS.items())
    }

    def cell(kind: str, row: int) -> str:
        return ", ".join(_percent(false[kind, seconds][row]) for seconds in SERIES_BY_SECONDS)

    print_table(
        ["Claim", *FALSE_CASES, "Where it is true", "Made there"],
        (
            [name, *(cell(kind, row) for kind in FALSE_CASES), TRUE_CASES[name][0], _percent(true)]
            for row, (name, true) in enumerate(zip(names, spread(_on_truth, names), strict=True))
        ),
    )


def print_hard_cases(names: list[str], spread: Spread = map) -> None:
    rows = [(name, case) for name in names for case in HARD_CASES[name]]
    print_table(
        ["Claim", "Hard false case", "Made there"],
        ([*row, _percent(made)] for row, made in zip(rows, spread(_on_hard, rows), strict=True)),
    )


def _on_noise(names: list[str], kind: str, seconds: float, seed: int) -> list[float]:
    recording = false_case(kind, seconds, seed)
    return [rate(name, [recording]) for name in names]


def _on_truth(name: str) -> float:
    return rate(name, map(TRUE_CASES[name][1], _seeds(TRUE_SERIES)))


def _on_hard(row: tuple[str, str]) -> float:
    name, case = row
    return rate(name, map(HARD_CASES[name][case], _seeds(HARD_SERIES)))


def _seeds(count: int) -> range:
    return range(_FIRST_SEED, _FIRST_SEED + count)


def _percent(share: float) -> str:
    return f"{100 * share:.0f}"
