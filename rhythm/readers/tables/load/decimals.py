"""Numbers as programs write them, such as 12, -0.145 or 1.45e-01, exactly as `float` reads them."""

import re

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.load.cells import PADDING
from rhythm.readers.tables.load.shapes import MOST_DIGITS, Cells, Shape

PLAIN = re.compile(
    r"[-+]?(?=[.,]?0)(?P<digits>0*+(?:(?P<mark>[.,])(?P<places>0*+))?)"
    r"(?:[eE](?P<exponent>[-+]?0{1,3}))?"
)
_LARGEST_EXACT, _LARGEST_POWER = 2**53, 22  # that a float holds without rounding
_POWERS = np.array([float(10**power) for power in range(_LARGEST_POWER + 1)])
_MARGINS = 1 + np.finfo(np.longdouble).eps * np.array([[-2], [2]])


def plain_decimals(shape: Shape, plain: re.Match[str], cells: Cells) -> FloatArray:
    """The values of a shape that `PLAIN` matches: its digits, times or over a power of ten."""
    whole, power = shape.whole(plain.span("digits")), np.array(-len(plain["places"] or ""))
    if plain["exponent"]:
        exponent = shape.whole(plain.span("exponent")).astype(int)
        power = power - exponent if "-" in plain["exponent"] else power + exponent
    up, down = (_POWERS.take(own, mode="clip") for own in (power, -power))
    up = -up if shape.text.startswith("-") else up
    unsure = (abs(power) > _LARGEST_POWER) | (plain["digits"].count("0") > MOST_DIGITS)
    if whole.max() < _LARGEST_EXACT or not power.any():
        values = whole * up / down
    else:  # rounded twice, which matters only next to the middle between two floats
        values, above = (whole.astype(np.longdouble) * up / down * _MARGINS).astype(float)
        unsure |= values != above
    if unsure.any():
        written = b"\n".join(cells[shape.rows[unsure]].ravel().tolist()).replace(b",", b".")
        values[unsure] = np.array(written.translate(None, PADDING.encode()).split(), float)
    return np.asarray(values)
