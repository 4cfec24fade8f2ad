"""One column from the text of its cells, however they are cut into chunks."""

from collections import Counter
from typing import Literal

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Column
from rhythm.readers.tables.load import cells
from rhythm.readers.tables.load.stamps import Stamps, is_stamp
from rhythm.readers.tables.load.store import Store

_PROBE_CELLS = 5000  # an hour of beats, in which a pulse passes 60 if it ever does
_STAMP_PROBE_CELLS = 50


class Filling:
    """The first filled cells settle whether it holds numbers, stamps or words.

    Plain numbers are then read as they come. Other cells among them wait for the end, when the
    whole column tells a list from a decimal comma or a group of thousands.
    """

    def __init__(self, header: str, decimal: str | None, *, alone: bool, single: bool) -> None:
        self.kind: Literal["numbers", "stamps", "words"] | None = None
        self.mark = decimal or "."  # of its plain numbers; "" if only whole ones are plain
        self._store = Store(header, single=single)
        self._header, self._decimal = header, decimal
        self._keeps_missing = alone  # whether a "NaN" is a lost value, and not an empty cell
        self._waiting: dict[int, str] = {}
        self._probe: list[str] = []
        self._stamps = Stamps()
        self._words: dict[str, int] = {}

    def add(self, rows: IntArray, values: FloatArray, texts: list[str]) -> None:
        """`texts` are the cells whose `values` are NaN: all, unless it is known to hold numbers."""
        if not self.kind:
            self._waiting.update(zip(rows.tolist(), texts, strict=True))
            if len(self._waiting) >= _PROBE_CELLS:
                self._settle()
            return
        if texts:
            left = np.isnan(values)
            values[left] = self._values(rows[left], texts)
        self._store.put(rows, values)

    def column(self, number: int, length: int) -> Column:
        if not self.kind:
            self._settle()
        self._store.fill(length)
        values = self._store.values
        if self.kind == "stamps":
            return Column(self._header, number, *self._stamps.running_on(values))
        rows, texts = np.array(list(self._waiting), np.intp), list(self._waiting.values())
        lists = {} if self._decimal == "," else cells.lists(texts)
        singles = [text for at, text in enumerate(texts) if at not in lists]
        late = cells.numbers(texts, self._decimal or cells.decimal_mark(self._probe + singles))
        late[list(lists)] = [numbers[0] for numbers in lists.values()]
        if (read := np.isfinite(late)).any():
            values = np.asarray(values)
            values[rows[read]] = late[read]
        if values.dtype == np.float32:
            values.flags.writeable = False  # so that a `Signal` can share them
        return Column(
            self._header,
            number,
            values,
            unreadable={row: self._waiting[row] for row in rows[~read].tolist()},
            lists={int(rows[at]): numbers for at, numbers in lists.items()},
            words=tuple(self._words),
        )

    def _settle(self) -> None:
        rows, texts = np.array(list(self._waiting), np.intp), list(self._waiting.values())
        first, self._waiting = Counter(map(cells.tidy, texts[:_PROBE_CELLS])), {}
        probe = [text for text in first if not cells.is_missing(text)]
        # A channel that is slower than the rows has a "NaN" in every second one, or more.
        self._keeps_missing |= sum(map(first.__getitem__, probe)) > first.total() / 2
        judged = probe[:_STAMP_PROBE_CELLS]
        if sum(first[text] * (1 if is_stamp(text) else -1) for text in judged) > 0:
            self.kind, self._store = "stamps", Store()
        elif probe and not any(map(cells.is_numeric, probe)):
            self.kind, self._store = "words", Store()
        else:
            self.kind, has_lists = "numbers", bool(cells.lists(probe))
            self._probe = [] if has_lists else probe
            self.mark = self._decimal or ("." if has_lists else cells.plain_mark(self._probe))
        self._store.put(rows, self._values(rows, texts))

    def _values(self, rows: IntArray, texts: list[str]) -> FloatArray:
        if self.kind == "stamps":
            return self._stamps.read(rows, list(map(cells.tidy, texts)))
        if self.kind == "words":
            codes = {text: self._code(cells.tidy(text)) for text in dict.fromkeys(texts)}
            return np.fromiter(map(codes.get, texts), float, len(texts))
        values = cells.plain_numbers(texts, self.mark)
        odd = [texts[at] for at in np.flatnonzero(np.isnan(values)).tolist()]
        tidied = {text: cells.tidy(text) for text in set(odd)}
        kept = {
            t for t in tidied.values() if t and (self._keeps_missing or not cells.is_missing(t))
        }
        for row, text in zip(rows[np.isnan(values)].tolist(), odd, strict=True) if kept else ():
            if tidied[text] in kept:
                self._waiting[row] = tidied[text]
        return values

    def _code(self, word: str) -> float:
        return self._words.setdefault(word, len(self._words)) if word else np.nan
