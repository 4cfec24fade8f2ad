"""Lists that run along the lines are read in turn, and a table on its side is turned."""

import textwrap
from pathlib import Path

import numpy as np
import pytest

from rhythm import ReadOptions, read
from rhythm.readers.tables.load.text import load_table
from rhythm.readers.tables.load.upright import upright
from tests.rhythm.readers.tables.load.loading import fault, numbers_of, source_of

SAMPLES = Path(__file__).parents[5] / "sample_sessions"
ANNA, BEN = (
    np.round(read(SAMPLES / f"{name}.heartdrum").intervals_ms[:240]).astype(int).tolist()
    for name in ("five-minutes", "hour")
)
BEN_AT_HER_PULSE = np.round(np.array(BEN) * np.mean(ANNA) / np.mean(BEN)).astype(int).tolist()
TIMES = np.cumsum(ANNA).tolist()


def turned(text, **options):
    options = ReadOptions(**options)
    return numbers_of(load_table(upright(source_of(text), options), options))


def lines(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def wrapped(values, width, between=" "):
    return lines((values[at : at + width] for at in range(0, len(values), width)), between)


@pytest.mark.parametrize(
    ("name", "mean_ms"), [("wrapped_rows.txt", 849.5), ("two_long_rows.txt", 677.6)]
)
def test_real_files(name, mean_ms):
    recording = read(fault(name))
    assert recording.intervals_ms[recording.valid].mean() == pytest.approx(mean_ms, rel=0.005)


def test_a_long_log_with_text_under_it_is_one_column():
    (samples,) = turned((fault("siemens_long.puls")).read_bytes()).values()
    assert samples[:6] == [1, 2, 40, 280, 1025, 976] and len(samples) > 45_000


LISTS = {
    **{f"{width} to a line": wrapped(ANNA, width) for width in (2, 3, 7, 10, 100, 240)},
    "with commas": wrapped(ANNA, 5, ", "),
    "with decimal commas": wrapped([f"{rr},00" for rr in ANNA], 3, ";"),
    "under a remark": "# Anna at rest\n" + wrapped(ANNA, 3),
    "as Python prints it": textwrap.fill(str(ANNA), 28),
    "as NumPy prints it": str(np.array(ANNA, float)),
}


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_read_in_turn(name):
    assert list(turned(LISTS[name]).values()) == [ANNA]


NOISE = np.random.default_rng(0).integers(700, 900, (10, 240)).tolist()
COLUMNS = {
    "two people": [ANNA, BEN],
    "two people with one pulse": [ANNA, BEN_AT_HER_PULSE],
    "ten people": [np.roll(heart, 40 * n).tolist() for n in range(5) for heart in (ANNA, BEN)],
    "two people who speed up together": [
        (heart - np.arange(240)).tolist() for heart in (ANNA, BEN_AT_HER_PULSE)
    ],
    "three pulses": [
        np.add(heart, ms).tolist() for heart, ms in zip(NOISE, (0, 900, 760), strict=False)
    ],
    "raw and corrected": [ANNA, ANNA],
    "shuffled": NOISE[:3],
    "peaks of two waves": [TIMES, [time + 250 for time in TIMES]],
    "times and intervals": [TIMES, ANNA],
}


@pytest.mark.parametrize("name", COLUMNS)
def test_columns_side_by_side_stay_columns(name):
    assert list(turned(lines(zip(*COLUMNS[name], strict=True), "\t")).values()) == COLUMNS[name]


def test_a_header_or_a_chosen_column_keeps_the_columns():
    assert turned("a b\n" + wrapped(ANNA, 2)) == {"a": ANNA[::2], "b": ANNA[1::2]}
    assert turned(wrapped(ANNA, 2), column="2")["column 2"] == ANNA[1::2]


@pytest.mark.parametrize("rows", [[TIMES, ANNA], [TIMES[:30], ANNA[:30]], [ANNA, BEN_AT_HER_PULSE]])
def test_rows_become_columns(rows):
    assert list(turned(lines(rows, ",")).values()) == rows


def test_the_labels_of_rows_become_headers():
    text = lines([["Anna B", *ANNA[:30]], ["Ben", *BEN[:20]]], ";")
    assert turned(text) == {"Anna B": ANNA[:30], "Ben": BEN[:20]}
    assert turned(lines([["RR", *ANNA]])) == {"RR": ANNA}
