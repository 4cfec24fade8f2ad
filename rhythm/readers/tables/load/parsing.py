"""One column from the text of its cells."""

import numpy as np

from rhythm.readers.tables.columns import Column
from rhythm.readers.tables.load import cells
from rhythm.readers.tables.load.stamps import is_stamp, read_stamps

_PROBE_CELLS = 200


def column_of(name: str, index: int, texts: list[str], decimal: str | None) -> Column:
    probe = [text for text in texts[:_PROBE_CELLS] if text]
    if sum(map(is_stamp, probe)) > len(probe) / 2:
        return Column(name, index + 1, *read_stamps(texts))
    lists = {} if decimal == "," else cells.lists(texts)
    singles = ["" if row in lists else text for row, text in enumerate(texts)] if lists else texts
    values = cells.numbers(singles, decimal)
    values[~np.isfinite(values)] = np.nan
    if not lists and np.isnan(values).all():
        codes: dict[str, int] = {}
        values[:] = [codes.setdefault(text, len(codes)) if text else np.nan for text in texts]
        return Column(name, index + 1, values, words=tuple(codes))
    values[list(lists)] = [numbers[0] for numbers in lists.values()]
    bad = np.flatnonzero(np.isnan(values)).tolist()
    unreadable = {row: texts[row] for row in bad if texts[row]}
    return Column(name, index + 1, values, unreadable=unreadable, lists=lists)
