"""The variables of a MAT-file of level 5, which MATLAB writes with -v6 and -v7.

Decoded here because one wrong byte can make `scipy.io.loadmat` crash the whole process, and
because it trusts the sizes that a file declares. The tests hold the two equal.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged
from rhythm.readers.limits import MAX_WHOLE_BYTES, check_limit

WHAT = "MATLAB file"
HEADER_BYTES = 128
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_NUMBERS |= {12: "i8", 13: "u8", 17: "u2", 18: "u4"}
_CELL, _STRUCT, _CHAR, _OPAQUE = 1, 2, 4, 17
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX_FLAG = 0x800
_MOST_VARIABLES = 100_000


@dataclass
class MatFile:
    """The decoded variables of a MAT-file.

    `variables` are named as in MATLAB (`a.b`, `c{2}`, `d(3).e`); text is an array of its rows.
    `objects` names those, such as tables, that only MATLAB can decode.
    """

    order: str
    variables: dict[str, NDArray[Any]] = field(default_factory=dict)
    objects: list[str] = field(default_factory=list)
    unpacked_bytes: int = 0

    @classmethod
    def decode(cls, data: bytes) -> "MatFile":
        """Decode a whole file, in either byte order, compressed or not."""
        file = cls("<" if data[HEADER_BYTES - 2 : HEADER_BYTES] == b"IM" else ">")
        for kind, body in file._elements(memoryview(data)[HEADER_BYTES:]):
            if kind == _COMPRESSED:
                kind, body = next(file._elements(file._unpacked(body)))
            if kind == _MATRIX:
                file._add(body)
        return file

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            if kind >> 16:  # four bytes or fewer share their tag's eight
                kind, size, start, at = kind & 0xFFFF, kind >> 16, at + 4, at + 8
            else:
                start = at + 8
                at = start + size + (0 if kind == _COMPRESSED else -size % 8)
            if kind == 0 or start + size > len(data):
                raise damaged(WHAT)
            yield kind, data[start : start + size]

    def _unpacked(self, packed: memoryview) -> memoryview:
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(packed, MAX_WHOLE_BYTES - self.unpacked_bytes + 1)
        self.unpacked_bytes += len(data)
        check_limit(self.unpacked_bytes, MAX_WHOLE_BYTES, "bytes or more when unpacked")
        return memoryview(data)

    def _numbers(self, element: tuple[int, memoryview]) -> NDArray[Any]:
        return np.frombuffer(element[1], self.order + _NUMBERS[element[0]])

    def _add(self, matrix: memoryview, name: str = "") -> None:
        if len(self.variables) > _MOST_VARIABLES:
            raise ReadError(
                f"It holds more than {_MOST_VARIABLES:,} variables. Save only the heart's."
            )
        if not matrix:
            return
        elements = self._elements(matrix)
        flags = int(self._numbers(next(elements))[0])
        if (kind := flags & 0xFF) == _OPAQUE:
            self.objects.append(name or _identifier(next(elements)[1]))
            return
        shape = self._numbers(next(elements)).tolist()
        own_name = _identifier(next(elements)[1])
        # The one variable without a name is MATLAB's own store of objects.
        if not (name := name or own_name) or 0 in shape:
            return
        if kind == _CELL:
            for number, (_, cell) in enumerate(elements, 1):
                self._add(cell, f"{name}{{{number}}}")
        elif kind == _STRUCT:
            width, listed = int(self._numbers(next(elements))[0]), next(elements)[1]
            keys = [_identifier(listed[at : at + width]) for at in range(0, len(listed), width)]
            for index, (_, value) in enumerate(elements):
                place = f"({index // len(keys) + 1})" if math.prod(shape) > 1 else ""
                self._add(value, f"{name}{place}.{keys[index % len(keys)]}")
        elif kind == _CHAR:
            self.variables[name] = self._text(next(elements), shape[0])
        elif kind in _NUMERIC_CLASSES and not flags & _COMPLEX_FLAG:
            self.variables[name] = self._numbers(next(elements)).reshape(shape, order="F")

    def _text(self, element: tuple[int, memoryview], rows: int) -> NDArray[np.str_]:
        if element[0] == _UTF8:
            text = str(element[1], "utf-8", "replace")
        else:
            text = self._numbers(element).astype("<u4").tobytes().decode("utf-32-le", "replace")
        return np.array([text[row::rows].strip() for row in range(min(rows, len(text)))], str)


def _identifier(stored: memoryview) -> str:
    name = bytes(stored).partition(b"\0")[0].decode("ascii")
    if not name.isprintable():
        raise damaged(WHAT)
    return name
