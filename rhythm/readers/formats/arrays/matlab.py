"""MATLAB files up to -v7, with the layouts of PhysioZoo and AcqKnowledge."""

import re
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.arrays.mat5 import HEADER_BYTES, WHAT, MatFile
from rhythm.readers.formats.arrays.variables import read_variables
from rhythm.readers.formats.devices import physiozoo
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_LEVEL_5 = (b"\0\1IM", b"\1\0MI")
_LEVEL_4_TYPE = re.compile(r"[01]0[0-5][01]")  # byte order, 0, precision, numbers or text
_LEVEL_4_NUMBERS = ("f8", "f4", "i4", "i2", "u2", "u1")
_LEVEL_4_HEADER_BYTES = 20
_LEVEL_4_NAME = re.compile(rb"[A-Za-z]\w{0,62}\0")
_CHANNEL_FIELD = re.compile(r"Channels(?:[({]1[)}])?\.(type|unit)")


def recognises(source: Source) -> bool:
    """Recognise a MAT-file of level 4 or 5 by its header."""
    return _is_level_5(source) or _level_4_header(source.head, 0) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Decode the file's variables, and read the heart among them."""
    data, objects = source.read_bytes(), []
    with parsing(WHAT):
        if _is_level_5(source):
            file = MatFile.decode(data)
            variables, objects = file.variables, file.objects
        else:
            variables = _level_4(data)
    if objects and not any(v.size > 1 and v.dtype.kind != "U" for v in variables.values()):
        raise ReadError(
            f"It holds a table or another object that only MATLAB can open ({', '.join(objects)}). "
            "Export it with writetable, or save its columns as plain arrays."
        )
    if {"data", "datastart", "dataend"} <= variables.keys():
        raise ReadError(
            "It is LabChart's export for MATLAB, which strings all channels and blocks together. "
            "In LabChart, export as text with the header instead."
        )
    draft = Draft("MATLAB")
    texts = {name: str(v[0]) for name, v in variables.items() if v.dtype.kind == "U" and v.size}
    if "Mammal" in texts:
        draft.details["Animal"] = texts["Mammal"]
    if "Data" in variables and np.squeeze(variables["Data"]).ndim == 1:
        fields = {
            m[1]: text for name, text in texts.items() if (m := _CHANNEL_FIELD.fullmatch(name))
        }
        if "Fs" in variables and _counts_up(variables["Data"].ravel()):
            fields = {"type": "peak", "unit": "index"} | fields
        options = physiozoo.as_described(options, fields)
    if "isi" in variables and texts.get("isi_units") == "ms" and variables["isi"].size == 1:
        variables["dt"] = variables.pop("isi") / 1000
    return read_variables(variables, source, options, draft)


def _counts_up(values: NDArray[Any]) -> bool:
    is_whole = values.dtype.kind in "iuf" and (values % 1 == 0).all()
    return bool(is_whole and (values[1:] > values[:-1]).all())


def _is_level_5(source: Source) -> bool:
    return source.head[HEADER_BYTES - 4 : HEADER_BYTES] in _LEVEL_5


def _level_4_header(data: bytes, at: int) -> tuple[bytes, str, int, int, int, int] | None:
    """A variable has no signature, but five small numbers and a name."""
    if name := _LEVEL_4_NAME.match(data, at + _LEVEL_4_HEADER_BYTES):
        for order in "<>":
            kind, rows, columns, imaginary, length = struct.unpack_from(f"{order}5I", data, at)
            if _LEVEL_4_TYPE.fullmatch(f"{kind:04}") and imaginary < 2 and length == len(name[0]):
                stored_as = order + _LEVEL_4_NUMBERS[kind // 10 % 10]
                return name[0], stored_as, rows, columns, imaginary, kind % 10
    return None


def _level_4(data: bytes) -> dict[str, NDArray[Any]]:
    variables, at = {}, 0
    while at < len(data):
        if (header := _level_4_header(data, at)) is None:
            raise ValueError("No variable starts here.")
        name, stored_as, rows, columns, imaginary, is_text = header
        at += _LEVEL_4_HEADER_BYTES + len(name)
        values = np.frombuffer(data, stored_as, rows * columns, at).reshape(columns, rows).T
        at += values.nbytes * (1 + imaginary)
        if is_text and values.size:
            values = np.array([row.astype("u1").tobytes().decode("latin-1") for row in values])
        if not imaginary:
            variables[name[:-1].decode()] = values
    return variables
