"""One column for each way to spell a date or a time of day."""

from datetime import date

import numpy as np
import pytest

from rhythm import arrays
from rhythm.readers.tables.columns import Calendar
from rhythm.readers.tables.load.cells import is_stamp
from rhythm.readers.tables.load.stamps import read_stamps

DAY = date(2024, 3, 5)
CASES = {
    "2024-03-05T23:59:59.5|2024-03-06 00:00:00,25": ([86399.5, 86400.25], Calendar(DAY)),
    "2024-03-05T00:00:01Z": ([1], Calendar(DAY, is_utc=True, has_zone=True)),
    "2024-03-05 01:59:59+01:00|2024-03-05 03:00:00+02:00": (
        [7199, 7200],
        Calendar(DAY, has_zone=True),
    ),
    "00:00:01-03:30|00:00:02-0230": ([1, -3598], Calendar(has_zone=True)),
    "2024-03-05 00:00:01 CET": ([1], Calendar(DAY)),
    "01/02/2024 23:59|02/02/2024 00:01": ([86340, 86460], Calendar()),
    "02/01/2024 23:59|02/02/2024 00:01": ([86340, 86460], Calendar()),
    "31-Mar-24 23:59:59|1-Apr-24 0:00:01": ([86399, 86401], Calendar()),
    "31 mars 2024 23:59:59|1 avril 2024 0:00:01": ([86399, 86401], Calendar()),
    "2024-03-05|2024-03-06 00:00:01|00:00:02": ([0, 86401, 86402], Calendar(DAY)),
    "12:00:01 AM|11:59:59 a.m.|12:00:01 PM|1:05 pm": ([1, 43199, 43201, 47100], Calendar()),
    "0:00:01:250": ([1.25], Calendar()),
    "23:59:59||00:00:01": ([86399, np.nan, 86401], Calendar()),
    "00:00:01|23:59:59": ([1, -1], Calendar()),
    "59:59.5|00:00.5": ([3599.5, 3600.5], Calendar(has_hours=False)),
    "23:59|00:00": ([1439, 1440], Calendar(has_hours=False)),
    "61:00|00:00": ([3660, 0], Calendar(has_hours=False)),
}


@pytest.mark.parametrize("column", CASES)
def test_stamps(column):
    cells = column.split("|")
    times_s, calendar = read_stamps(cells)
    np.testing.assert_array_equal(times_s, CASES[column][0])
    assert calendar == CASES[column][1]
    assert all(map(is_stamp, filter(None, cells)))


@pytest.mark.parametrize("cell", ["812", "1.5", "812:833", "at 12:30", "2024-03-05 rest"])
def test_no_stamp(cell):
    assert not is_stamp(cell)


@pytest.mark.parametrize("day", ["", "2024-03-{:02} "])
def test_days_run_on_across_blocks(day, monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", 2)
    hours = range(0, 100, 9)
    times_s, _ = read_stamps([f"{day.format(1 + h // 24)}{h % 24}:00:00" for h in hours])
    assert (times_s / 3600).tolist() == list(hours)
