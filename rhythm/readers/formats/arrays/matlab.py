"""MATLAB files up to -v7, with the layouts of PhysioZoo and AcqKnowledge."""

import io
import re
import struct
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.arrays.mat5 import HEADER_BYTES, WHAT, MatFile
from rhythm.readers.formats.arrays.variables import read_variables
from rhythm.readers.formats.devices import physiozoo
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_LEVEL_5 = (b"\0\1IM", b"\1\0MI")
_LEVEL_4_TYPE = re.compile(r"[01]0[0-5][01]")  # byte order, 0, precision, numbers or text
_LEVEL_4_NAME = re.compile(rb"[A-Za-z]\w{0,62}\0")
_CHANNEL_FIELD = re.compile(r"Channels(?:[({]1[)}])?\.(type|unit)")


def recognises(source: Source) -> bool:
    return _is_level_5(source) or _is_level_4(source.head)


def read(source: Source, options: ReadOptions) -> list[Recording]:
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


def _is_level_4(head: bytes) -> bool:
    """It has no signature, but five small numbers and a name."""
    if not (name := _LEVEL_4_NAME.match(head, 20)):
        return False
    headers = (struct.unpack_from(f"{order}5I", head) for order in "<>")
    return any(
        _LEVEL_4_TYPE.fullmatch(f"{kind:04}") and is_complex < 2 and length == len(name[0])
        for kind, _, _, is_complex, length in headers
    )


def _level_4(data: bytes) -> dict[str, NDArray[Any]]:
    from scipy.io import loadmat, whosmat

    with warnings.catch_warnings(action="ignore"):
        listed = whosmat(io.BytesIO(data), chars_as_strings=False)
        for name, (rows, columns), kind in listed:
            if not name.isidentifier() or kind == "sparse" or not 0 <= rows * columns <= len(data):
                raise damaged(WHAT)
        loaded = loadmat(io.BytesIO(data))
    return {name: loaded[name] for name, _, _ in listed}
