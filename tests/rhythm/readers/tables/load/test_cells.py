"""One column for each way to spell a number."""

import numpy as np
import pytest

from rhythm.readers.tables.load.cells import lists, numbers, tidy

NUMBERS = {
    "8.1e2|+812|-.5": [810, 812, -0.5],
    "812 ms|0.8s": [812, 0.8],
    "812,5|790": [812.5, 790],
    "1,012.5|987.5": [1012.5, 987.5],
    "1.012,5|987,5": [1012.5, 987.5],
    "1 012,5|1'012|1\xa0012": [1012.5, 1012, 1012],
    "987|1.012": [987, 1012],
    "987|1,012": [987, 1012],
    "987|866.999": [987, 866.999],
    "1.012|1.003": [1.012, 1.003],
    "1.700.000|1.700.812": [1_700_000, 1_700_812],
    '８１２|−5|\u200e7|\'9|="3"': [812, -5, 7, 9, 3],
    "TRUE|false": [1, 0],
    "8x4|#N/A||12:30|1_2": [np.nan] * 5,
}
LISTS = {
    "812 833|790": {0: [812, 833]},
    "812,833|790,801": {0: [812, 833], 1: [790, 801]},
    "(812;833)|812/833": {0: [812, 833], 1: [812, 833]},
    "812,5 833,5": {0: [812.5, 833.5]},
    "812,5|790,25": {},
    "1 012|1 003": {},
    "812,083": {},
}


@pytest.mark.parametrize("cells", NUMBERS)
def test_numbers(cells):
    np.testing.assert_array_equal(numbers(list(map(tidy, cells.split("|")))), NUMBERS[cells])


@pytest.mark.parametrize("cells", LISTS)
def test_lists(cells):
    assert lists(cells.split("|")) == LISTS[cells]
