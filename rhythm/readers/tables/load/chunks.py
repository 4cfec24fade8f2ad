"""The rows of a large table, a few thousand at a time."""

import io
from collections.abc import Iterator
from typing import IO, Any

from numpy.typing import NDArray

from rhythm.readers.damage import parsing
from rhythm.readers.source import Source
from rhythm.readers.tables.load.decimals import plain_decimals
from rhythm.readers.tables.load.layout import Layout

_PLAIN_CHARACTERS = 2**17
_ROWS = 100_000


def chunks(
    source: Source, layout: Layout, decimal: str, *, numeric: bool
) -> Iterator[list[NDArray[Any]]]:
    """An array for each column: of numbers, or of objects with "" for an empty cell.

    A `numeric` table is read without pandas for as long as its cells are plain decimals.
    """
    width = len(layout.names)
    with parsing("table"), source.open_text() as stream:
        for _ in range(layout.first_row):
            stream.readline()
        while lines := stream.read(_PLAIN_CHARACTERS) + stream.readline():
            lines = lines.removeprefix("\ufeff")
            rows = plain_decimals(lines, width, layout.separator, decimal) if numeric else None
            if rows is not None:
                yield list(rows.T)
            else:
                yield from _by_pandas(_Resumed(lines, stream), layout, decimal)


class _Resumed(io.TextIOBase):
    """A stream with the text that was last taken from it put back."""

    def __init__(self, taken: str, rest: IO[str]) -> None:
        self._taken, self._rest = io.StringIO(taken), rest

    def read(self, size: int | None = -1, /) -> str:
        if size is None or size < 0:
            return self._taken.read() + self._rest.read()
        return self._taken.read(size) or self._rest.read(size)


def _by_pandas(stream: Any, layout: Layout, decimal: str) -> Iterator[list[NDArray[Any]]]:
    import pandas as pd

    with pd.read_csv(
        stream,
        sep=r"\s+" if layout.separator == " " else layout.separator,
        decimal=decimal,
        names=range(len(layout.names)),
        index_col=False,
        on_bad_lines="skip",
        skipinitialspace=True,
        low_memory=False,
        chunksize=_ROWS,
    ) as frames:
        for frame in frames:
            yield [
                column.to_numpy()
                if column.dtype.kind in "iufb"
                else column.to_numpy(object, na_value="")
                for _, column in frame.items()
            ]
