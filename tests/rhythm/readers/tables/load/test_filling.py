"""What a column shows only after its first cells."""

import numpy as np
import pytest

from rhythm.readers.tables.load import filling, lines
from tests.rhythm.readers.tables.load.loading import fault, loaded


@pytest.fixture(autouse=True)
def short_probe(monkeypatch):
    monkeypatch.setattr(filling, "_PROBE_CELLS", 10)
    monkeypatch.setattr(lines, "_CHUNK_CHARACTERS", 100)


def second_column(*cells):
    text = "t;x\n" + "".join(f"{row / 2};{cell}\n" for row, cell in enumerate(cells))
    table = loaded(text)
    return table.column(2)


@pytest.mark.parametrize(
    ("first", "late", "value"),
    [("987", "1.012", 1012), ("987", "812.5", 812.5), ("0", "0,5", 0.5), ("0", "1.012", 1.012)],
)
def test_a_late_mark_is_judged_by_the_whole_column(first, late, value):
    assert second_column(*[first] * 100, late).values[-1] == value


def test_a_late_list_is_kept():
    assert second_column(*["987"] * 100, "812,833").lists == {100: [812, 833]}


@pytest.mark.parametrize("empty", ["", " ", '""'])
def test_a_column_that_starts_late_is_judged_by_its_own_first_cells(empty):
    assert second_column(*[empty] * 100, *["rest"] * 30).words == ("rest",)


def test_a_date_among_words_is_a_word():
    assert second_column("rest", "2024-03-05", *["rest"] * 60).words == ("rest", "2024-03-05")


def test_midnight_between_two_chunks_is_seen(monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK_CHARACTERS", 1)
    seconds = range(86_380, 86_420)
    stamps = [f"{s // 3600 % 24}:{s // 60 % 60:02}:{s % 60:02}" for s in seconds]
    assert second_column(*stamps).values.tolist() == list(seconds)


def test_a_number_too_large_for_a_float_is_unreadable():
    assert second_column(*["812"] * 100, "1e999").unreadable == {100: "1e999"}


def test_nan_is_a_lost_value_among_numbers_and_an_empty_cell_in_a_slower_channel():
    assert len(second_column(*["812", "833", "NaN"] * 30).unreadable) == 30
    assert not second_column(*["812", "NaN", "NaN"] * 30).unreadable
    assert len(loaded("812\n833\n" + "NaN\n" * 20 + "790\n801\n" * 90).columns[0].unreadable) == 20


def test_a_stamp_on_every_nth_row_survives(monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK_CHARACTERS", 3000)
    stamps, ecg = loaded((fault("stamp_once_per_packet.csv")).read_bytes()).columns
    assert np.flatnonzero(stamps.known).tolist() == list(range(0, 7800, 73))
    assert stamps.values[0] == 599616000000000 and ecg.known.sum() == 7800
