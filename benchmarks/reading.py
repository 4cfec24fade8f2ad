"""How often a bare column is misjudged: a real heart doubted, or something else accepted."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from benchmarks.common import files, print_table
from rhythm import ReadOptions, read, simulate_preset
from rhythm.arrays import FloatArray
from rhythm.readers.many.batch import Reading, read_all
from rhythm.readers.source import Source
from rhythm.simulation.presets import PRESETS

HEARTS = {
    "sleep": ("nights/sleeper*",),
    "whole days": ("nights/*.ecg", "nights/*.atr"),
    "meditation": ("meditation/*",),
    "paced breathing": ("breathing/*-beats.csv",),
    "arrhythmia": ("ecg/*.atr",),
    "animals": ("animals/*",),
    "straps and watches": (
        "camera/*strap*",
        "formats/elite_hrv/*",
        "formats/empatica_e4/*",
        "formats/fit/*",
        "formats/hrv_logger/*",
        "formats/plain_rr_kubios/*",
        "formats/polar_hrm/exercise*",
        "formats/polar_sensor_logger/*_[RP][RP]*.txt",
    ),
}
NOT_BEATS = ("walk", "sine", "noise", "steps")


def as_bare_column(values: FloatArray, spelling: str = ".10g") -> Reading:
    text = "\n".join(format(value, spelling) for value in values.tolist())
    return read_all([Source.from_bytes("column.txt", text.encode())], ReadOptions(), cleaned=False)[
        0
    ]


def hearts(group: str) -> Iterator[tuple[str, FloatArray]]:
    if group == "presets":
        for name in PRESETS:
            yield name, simulate_preset(name).recording.intervals_ms
    else:
        for path in (path for pattern in HEARTS[group] for path in files(pattern)):
            yield path.name, read(path, cleaned=False).intervals_ms


def with_cuts(intervals_ms: FloatArray, every: int = 1) -> Iterator[FloatArray]:
    """The whole, and each five minutes (or one in `every`) that hold at least a minute's beats."""
    yield intervals_ms
    edges = np.flatnonzero(np.diff(np.cumsum(intervals_ms) // 300_000)) + 1
    yield from (
        cut for cut in np.split(intervals_ms, edges)[::every] if len(cut) >= 60 and len(edges)
    )


def not_beats(kind: str, rng: np.random.Generator) -> FloatArray:
    """Size and offset are each drawn from six powers of ten, which cover seconds and ms."""
    count = int(10 ** rng.uniform(2, 3.6))
    noise = rng.normal(size=count)
    if kind == "walk":
        shape = np.cumsum(noise)
    elif kind == "sine":
        wave = np.sin(2 * np.pi * np.arange(count) / 10 ** rng.uniform(0.5, 3) + rng.uniform(0, 7))
        shape = wave + rng.choice([0, 0.02, 0.2]) * noise
    elif kind == "noise":
        shape = noise if rng.random() < 0.6 else rng.uniform(-1, 1, count)
    else:
        levels = np.cumsum(rng.random(count) < 10 ** rng.uniform(-2, -1))
        shape = rng.normal(size=count + 1)[levels] + rng.choice([0, 0.02, 0.1]) * noise
    values = 10 ** rng.uniform(-2, 4) + 10 ** rng.uniform(-3, 3) * shape / (shape.std() or 1)
    return np.round(values) if rng.random() < 0.25 else values


def main() -> None:
    rng, rows = np.random.default_rng(2), []
    for group in (*HEARTS, "presets"):
        counts: Counter[str] = Counter()
        for _, intervals_ms in hearts(group):
            for cut in with_cuts(intervals_ms):
                # Up to 4 ms of jitter hides the device's sampling grid, as a strap's rounding does.
                blurred = np.round(cut + rng.uniform(-4, 4, len(cut)) * (np.median(cut) > 400))
                counts["series"] += 1
                counts["doubted"] += as_bare_column(cut).session is None
                counts["blurred"] += as_bare_column(blurred).session is None
        rows.append([group, counts["series"], counts["doubted"], counts["blurred"]])
    print_table(["Hearts", "Series", "Not opened", "Not opened, grid hidden"], rows)
    tries = 2500
    accepted = {
        kind: sum(
            as_bare_column(not_beats(kind, rng), ".6g").session is not None for _ in range(tries)
        )
        for kind in NOT_BEATS
    }
    print_table(
        ["Not beats", "Series", "Accepted (%)"],
        [[kind, tries, 100 * count / tries] for kind, count in accepted.items()],
    )


if __name__ == "__main__":
    main()
