"""NumPy's .npy and .npz. Nothing is ever unpickled."""

import math
import re
from typing import Any

from numpy.lib import format as npy
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.archive import is_zip, zip_members
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.arrays.variables import read_variables
from rhythm.readers.limits import MAX_WHOLE_BYTES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_WHAT = "NumPy file"
_HEADER_START = 10
# NumPy warns of Python 2's long integers, and Python of a stray backslash.
_WARNED_OF = re.compile(rb"(?<=\d)L(?=[,)])|\\")


def recognises(source: Source) -> bool:
    """Recognise .npy by its signature, and .npz as a zip that holds only such files."""
    if not is_zip(source):
        return source.head.startswith(npy.MAGIC_PREFIX)
    # An .npz is a zip of .npy files, so only its name tells it from a zipped folder of them.
    names = [] if source.basename.lower().endswith(".zip") else list(zip_members(source))
    return bool(names) and all(name.endswith(".npy") for name in names)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Load the plain arrays, and read the heart among them. Pickled ones only get a note."""
    members = zip_members(source) if is_zip(source) else {"": source}
    check_limit(sum(member.size for member in members.values()), MAX_WHOLE_BYTES, "bytes")
    variables: dict[str, NDArray[Any]] = {}
    pickled = []
    for member_name, member in members.items():
        name = member_name.removesuffix(".npy")
        if (array := _load(member)) is None:
            pickled.append(name)
        elif array.dtype.names:
            variables |= {f"{name}.{key}".lstrip("."): array[key] for key in array.dtype.names}
        else:
            variables[name] = array
    if pickled and not any(array.size > 1 for array in variables.values()):
        raise ReadError(
            "It holds pickled Python objects, which can run code and are never opened. Save plain "
            "arrays of numbers instead: numpy.savez(file, ecg=ecg, rate_hz=rate)."
        )
    draft = Draft("NumPy")
    if pickled:
        draft.notes.append(f"Pickled objects are never opened: {', '.join(pickled)}.")
    return read_variables(variables, source, options, draft)


def _with_plain_header(source: Source) -> Source:
    end = source.head.index(b"}", _HEADER_START)
    header, changes = _WARNED_OF.subn(b" ", source.head[_HEADER_START:end])
    if not changes:
        return source
    data = source.read_bytes()
    return Source.from_bytes(source.name, data[:_HEADER_START] + header + data[end:])


def _load(source: Source) -> NDArray[Any] | None:
    """The array, or None if it is pickled."""
    with parsing(_WHAT):
        source = _with_plain_header(source)
        with source.open() as stream:
            is_first_version = npy.read_magic(stream) == (1, 0)
            read_header = (
                npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
            )
            shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            return None
        if math.prod(max(1, side) for side in shape) * max(1, dtype.itemsize) > source.size:
            raise damaged(_WHAT, "it has fewer values than its header promises")
        with source.open() as stream:
            array: NDArray[Any] = npy.read_array(stream, allow_pickle=False)
    return array
