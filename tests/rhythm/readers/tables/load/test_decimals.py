"""The quick way gives what the plain way gives, bit for bit, or leaves the cell to it."""

import numpy as np
import pytest

from rhythm.readers.tables.load.cells import plain_numbers
from rhythm.readers.tables.load.decimals import plain_decimals


def quickly(cells, mark):
    text = "".join(f"{cell}\n" for cell in cells).encode()
    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    return plain_decimals(text, ends, mark.encode())[0]


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("style", ["f", "#f", "e", "E"])
def test_what_recorders_write_is_read_as_python_reads_it(mark, style):
    random = np.random.default_rng(0)
    values = random.normal(size=2000) * 10.0 ** random.integers(-4, 7, 2000)
    cells = [f"{value:{style[:-1]}.{random.integers(8)}{style[-1]}}" for value in values]
    cells[:4] = ".5", "-7.", "-0.000", "+1.5"
    found = quickly([cell.replace(".", mark) for cell in cells], mark)
    assert found.tobytes() == np.array([float(cell) for cell in cells]).tobytes()


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize(
    ("letters", "longest"), [("0159-+.,e é", 6), ("0123456789" * 3 + ".,", 25)]
)
def test_any_cell_is_read_as_the_plain_way_reads_it_or_left(mark, letters, longest):
    random = np.random.default_rng(0)
    cells = ["".join(random.choice(list(letters), n)) for n in random.integers(0, longest, 5000)]
    found = quickly(cells, mark)
    read = ~np.isnan(found)
    assert read.sum() > 500
    assert found[read].tobytes() == plain_numbers(cells, mark)[read].tobytes()
