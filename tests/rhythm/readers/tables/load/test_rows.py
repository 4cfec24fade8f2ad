"""The one parser gives the same table however a text is cut into chunks, and cell by cell too."""

import re

import numpy as np
import pytest

from rhythm.errors import ReadError
from rhythm.readers.tables import packed
from rhythm.readers.tables.load import filling, lines, rows, store
from tests.rhythm.readers.layouts import written
from tests.rhythm.readers.tables.load.loading import everything, loaded, numbers_of

ODD_LINES = [
    *("", " ", ",,", "# 5,900", "Mean,880", ",880", "9", "9,8x4", "9,NaN", "NaN,850", "9,8.1e2"),
    *("9,850 ms", '9,"812,833"', "9,812,833,790", '9,850,"two\nlines"', '9,850,"a\n\n1,2\nb"'),
    *('9,850,5" tall', '9,850,"', "t,rr", "Export 2\nt,rr", "\ufeff9,850", "9,1.012", "rr,time"),
]


def messy(seed):
    random = np.random.default_rng(seed)
    table = [f"{0.8 * row:.1f},{random.integers(700, 900)}" for row in range(150)]
    for line in random.choice(ODD_LINES, 6):
        table.insert(random.choice([random.integers(3, 150), 999]), line)
    text = "\n".join(["t,rr", *table]) + "\n" * random.integers(3)
    return text.replace(",", random.choice(list(",;\t ")))


def result(text):
    try:
        return everything(loaded(text))
    except ReadError as error:
        return str(error)


@pytest.mark.parametrize(("write", "count"), [(messy, 30), (lambda seed: written(seed).data, 12)])
def test_chunks_packing_and_reading_by_shape_change_nothing(write, count, monkeypatch):
    monkeypatch.setattr(filling, "_PROBE_CELLS", 20)
    for seed in range(count):
        whole = result(text := write(seed))
        with monkeypatch.context() as patch:
            patch.setattr(lines, "_CHUNK_CHARACTERS", (1, 150, 300, 700)[seed % 4])
            assert result(text) == whole, seed
            patch.setattr(lines, "_CHUNK_CHARACTERS", 500)
            patch.setattr(filling, "PLAIN", re.compile("nothing"))
            patch.setattr(rows, "_MOST_CELL_BYTES", 40)
            patch.setattr(store, "_MOST_UNPACKED", 50)
            patch.setattr(packed, "_BLOCK", 32)
            assert result(text) == whole, seed


def test_a_footer_past_8_mb_is_no_beat():
    table = loaded("time,rr\n" + "1700000000.123456,812.123456\n" * 300_000 + "Mean,880\n")
    assert len(table) == 300_000 and table.columns[1].values.max() < 813


ROWS = "".join(f"{row},{812 + row % 7}\n" for row in range(30))


@pytest.mark.parametrize("chunk", [1, 10_000])
@pytest.mark.parametrize(
    ("text", "beats"),
    [
        (2 * ("t,rr\n" + ROWS + "Mean,880\n"), 60),
        ("who,t,rr\n" + ROWS.replace("\n", "\nP1,").join(["P1,", "30,812\nMean,,880\n"]), 31),
        ("a,rr\n" + "812,700\n790,720\n833,690\n" * 30 + ",710\n" * 9, 99),
        ("id,rr\n" + "1,812\n" * 500 + "Ben,790\n" * 201, 701),
    ],
    ids=["above a header", "beside labels", "a longer column", "too long for a footer"],
)
def test_where_the_data_ends(text, beats, chunk, monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK_CHARACTERS", chunk)
    found = numbers_of(loaded(text))["rr"]
    assert len(found) == beats and 880 not in found
