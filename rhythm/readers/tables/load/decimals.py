"""Lines of nothing but plain decimals, as recorders write them, read as fast as pandas would.

Importing pandas takes half as much memory as a day of ECG, and NumPy reads fractions three times
more slowly. It reads whole numbers quickly, so the marks are dropped and then made up for.
"""

import numpy as np

from rhythm.arrays import FloatArray

_MOST_DIGITS = 18  # that always fit into 64 bits
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_MOST_DIGITS + 1)])
_LINE_END, _MINUS = b"\n-"


def plain_decimals(lines: str, width: int, separator: str, decimal: str) -> FloatArray | None:
    """A row for each line, or None unless each has `width` cells such as 12 or -0.145."""
    between, mark = separator.encode(), decimal.encode()
    text = lines.strip("\n").encode() + b"\n"
    if len(between) != 1 or len(mark) != 1 or between == mark:
        return None
    if b" " in text:
        text = text.replace(between + b" ", between)
    if text.translate(None, b"0123456789-\n" + between + mark):
        return None
    codes = np.frombuffer(text, np.uint8)
    line_ends = codes == _LINE_END
    ends = np.flatnonzero(line_ends | (codes == ord(between)))
    if len(ends) != width * np.count_nonzero(line_ends):
        return None
    if not line_ends[ends[width - 1 :: width]].all():
        return None
    starts = np.r_[0, ends[:-1] + 1]
    negative = codes[starts] == _MINUS
    if np.count_nonzero(negative) != np.count_nonzero(codes == _MINUS):
        return None
    digits, places = ends - starts - negative, np.zeros(len(ends), np.intp)
    marks = np.flatnonzero(codes == ord(mark))
    if len(marks) == len(ends) and ((starts <= marks) & (marks < ends)).all():
        digits, places = digits - 1, ends - marks - 1  # the usual case, without a search
    else:
        marked = np.searchsorted(ends, marks)
        if not np.diff(marked).all():
            return None
        digits[marked] -= 1
        places[marked] = ends[marked] - marks - 1
    if digits.min() < 1 or digits.max() > _MOST_DIGITS:
        return None
    unsigned = text.translate(bytes.maketrans(between, b"\n"), mark + b"-")
    values: FloatArray = np.fromstring(unsigned, np.int64, sep="\n") / _POWERS_OF_TEN[places]
    np.negative(values, out=values, where=negative)
    return values.reshape(-1, width)
