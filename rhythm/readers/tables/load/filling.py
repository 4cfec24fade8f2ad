"""One column from its cells, however they are cut into chunks."""

from collections.abc import Callable

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Column
from rhythm.readers.tables.load import cells as spelt
from rhythm.readers.tables.load.decimals import PLAIN, plain_decimals
from rhythm.readers.tables.load.shapes import Cells, cells_of, shapes_of, texts_of
from rhythm.readers.tables.load.stamps import Stamps
from rhythm.readers.tables.load.store import Store

_PROBE_CELLS = 5000  # an hour of beats, in which a pulse passes 60 if it ever does
_PROBE_BYTES = 256  # of a cell


class Filling:
    """A column that is being built from its cells, a chunk at a time.

    The first filled cells settle whether it holds numbers, stamps or words. Plain numbers are then
    read as they come. Other cells among them wait for the end, when the whole column tells a list
    from a decimal comma or a group of thousands.
    """

    def __init__(self, header: str, decimal: str | None, *, alone: bool, single: bool) -> None:
        self._header, self._decimal = header, decimal
        self._store = Store(header, single=single)
        self._read: Callable[[IntArray, Cells], FloatArray] | None = None  # once it is settled
        self._pieces: list[tuple[IntArray, Cells]] = []  # until then
        self._first: list[bytes] = []
        self._probe: list[str] = []
        self._mark = ""  # of its plain numbers; "" if only whole ones are plain
        self._keeps_missing = alone  # whether a "NaN" is a lost value, and not an empty cell
        self._waiting: dict[int, str] = {}
        self._stamps = Stamps()
        self._words: dict[str, int] = {}

    def add(self, rows: IntArray, cells: Cells) -> None:
        """Take in the cells of these rows."""
        if self._read:
            self._store.put(rows, self._read(rows, cells))
            return
        if (filled := np.strings.strip(cells, b' \t"') != b"").any():
            self._pieces.append((rows[filled], cells[filled]))
            self._first += cells[filled][: _PROBE_CELLS - len(self._first)].tolist()
        if len(self._first) == _PROBE_CELLS:
            self._settle()

    def column(self, number: int, length: int) -> Column:
        """Finish the column at `length` rows, and read the cells that were left waiting."""
        if not self._read:
            self._settle()
        self._store.fill(length)
        values = self._store.values
        if self._read == self._stamps.read:
            return Column(self._header, number, *self._stamps.running_on(values))
        rows, texts = np.array(list(self._waiting), np.intp), list(self._waiting.values())
        lists = {} if self._decimal == "," else spelt.lists(texts)
        singles = [text for at, text in enumerate(texts) if at not in lists]
        late = spelt.numbers(texts, self._decimal or spelt.decimal_mark(self._probe + singles))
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
        first = cells_of(self._first, _PROBE_BYTES)
        shapes = [shape for shape in shapes_of(first) if not spelt.is_missing(shape.text)]
        filled = sum(len(shape.rows) for shape in shapes)
        # A channel that is slower than the rows has a "NaN" in every second one, or more.
        self._keeps_missing |= filled > len(first) / 2
        if sum(len(shape.rows) for shape in shapes if spelt.is_stamp(shape.text)) > filled / 2:
            self._read, self._store = self._stamps.read, Store()
        elif shapes and all(_is_word(shape.text) for shape in shapes):
            self._read, self._store = self._read_words, Store()
        else:
            rows = sorted(row for shape in shapes for row in shape.rows[: spelt.ENOUGH_CELLS])
            probe = list(dict.fromkeys(texts_of(first[rows])))
            self._read, self._probe = self._read_numbers, [] if spelt.lists(probe) else probe
            self._mark = self._decimal or spelt.plain_mark(self._probe)
        while self._pieces:
            self.add(*self._pieces.pop(0))

    def _read_words(self, _: IntArray, cells: Cells) -> FloatArray:
        written, codes = cells.tolist(), {}
        for cell in dict.fromkeys(written):
            word = spelt.tidy(cell.decode())
            codes[cell] = self._words.setdefault(word, len(self._words)) if word else np.nan
        return np.fromiter(map(codes.get, written), float, len(written))

    def _read_numbers(self, rows: IntArray, cells: Cells) -> FloatArray:
        values = np.full(len(cells), np.inf)  # for those that wait
        for shape in shapes_of(cells):
            if (plain := PLAIN.fullmatch(shape.text)) and plain["mark"] in (None, self._mark):
                values[shape.rows] = plain_decimals(shape, plain, cells)
            elif shape.text.casefold() in spelt.FLAGS:
                values[shape.rows] = spelt.FLAGS[shape.text.casefold()]
            elif not shape.text or (spelt.is_missing(shape.text) and not self._keeps_missing):
                values[shape.rows] = np.nan
        late = np.flatnonzero(np.isinf(values))
        self._waiting.update(zip(rows[late].tolist(), texts_of(cells[late]), strict=True))
        values[late] = np.nan
        return values


def _is_word(text: str) -> bool:
    """A note among words may be a date."""
    return spelt.is_stamp(text) or not (spelt.holds_numbers(text) or text.casefold() in spelt.FLAGS)
