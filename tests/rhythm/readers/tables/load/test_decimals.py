"""Numbers that are read by their shape are those of `float`, bit for bit."""

import numpy as np
import pytest

from rhythm.readers.tables.load.decimals import PLAIN, plain_decimals
from rhythm.readers.tables.load.shapes import cells_of, shapes_of


def by_shape(texts, mark):
    cells, values = cells_of([text.encode() for text in texts], 99), np.full(len(texts), np.nan)
    for shape in shapes_of(cells):
        if (plain := PLAIN.fullmatch(shape.text)) and plain["mark"] in (None, mark):
            values[shape.rows] = plain_decimals(shape, plain, cells)
    return values


@pytest.mark.parametrize("style", ["{!r}", "{:.18e}", "{:.16f}", "{:.0f}"])
def test_all_the_digits_of_a_float_are_read_exactly(style):
    """One in 2,000 of them would be rounded wrongly by way of a longer float."""
    random = np.random.default_rng(0)
    cells = [f"{whole}e-{whole % 9}" for whole in random.integers(2**53, 2**63, 20_000).tolist()]
    values = random.normal(size=5000) * 10.0 ** random.integers(-30, 30, 5000)
    cells += map(style.format, values.tolist())
    assert by_shape(cells, ".").tolist() == list(map(float, cells))


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("style", ["f", "#f", "e", "E"])
def test_what_recorders_write_is_read_as_python_reads_it(mark, style):
    random = np.random.default_rng(0)
    values = random.normal(size=2000) * 10.0 ** random.integers(-4, 7, 2000)
    cells = [f"{value:{style[:-1]}.{random.integers(8)}{style[-1]}}" for value in values]
    cells[:4] = ".5", "-7.", "-0.000", "+1.5"
    found = by_shape([cell.replace(".", mark) for cell in cells], mark)
    assert found.tobytes() == np.array([float(cell) for cell in cells]).tobytes()


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize(
    ("letters", "longest"), [("0159-+.,e é", 6), ("0123456789" * 3 + ".,", 25)]
)
def test_any_cell_is_read_as_python_reads_it_or_left(mark, letters, longest):
    random = np.random.default_rng(0)
    cells = ["".join(random.choice(list(letters), n)) for n in random.integers(0, longest, 5000)]
    found = by_shape(cells, mark)
    read = ~np.isnan(found)
    assert read.sum() > 500
    expected = [float(cells[at].replace(mark, ".")) for at in np.flatnonzero(read)]
    assert found[read].tobytes() == np.array(expected).tobytes()
