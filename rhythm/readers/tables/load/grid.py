"""Rows of samples in a format whose layout is known, so that nothing has to be guessed."""

from array import array

import numpy as np
from numpy.typing import NDArray

from rhythm.readers.damage import damaged, parsing
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.source import Source

_ROWS_AT_ONCE = 100_000


def read_grid(
    source: Source, what: str, *, separator: str, skip: int = 0, decimal: str = "."
) -> NDArray[np.float32]:
    """A row for each sample and a column for each channel. "n/a" and empty cells are NaN."""
    import pandas as pd

    store, rows, has_numbers = array("f"), 0, False
    with (
        parsing(what),
        source.open_text() as stream,
        pd.read_csv(
            stream,
            sep=separator,
            decimal=decimal,
            header=None,
            skiprows=skip,
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
            chunksize=_ROWS_AT_ONCE,
        ) as chunks,
        np.errstate(over="ignore"),
    ):
        for chunk in chunks:
            check_limit(rows := rows + len(chunk), MAX_SAMPLES, "rows or more")
            part = chunk.apply(pd.to_numeric, errors="coerce").to_numpy(np.float32)
            known = np.isfinite(part)
            has_numbers |= bool(known.any())
            store.frombytes(np.where(known, part, np.float32("nan")).tobytes())
    if not has_numbers:
        raise damaged(what, "it holds no numbers")
    return np.frombuffer(store, np.float32).reshape(rows, -1)
