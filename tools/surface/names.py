"""The public names of `rhythm` and `sonify`, and all that can be reached from them.

An entry's key is the way to it, such as `rhythm.breaths().mean_prq`: the name and the module of a
result's class are not public, and may change. Containers on the way are left out of the key.
"""

import dataclasses
import inspect
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

PACKAGES = ("rhythm", "sonify")
_OPERATORS = ("__len__", "__iter__", "__getitem__", "__contains__", "__str__")
_KINDS = (NoneType, bool, int, float, str, np.ndarray, Mapping, Sequence)

Entries = Iterator[tuple[str, dict[str, Any]]]


def describe() -> dict[str, dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = {}
    for path, offered in public().items():
        entries.update(_class(path, offered) if inspect.isclass(offered) else _call(path, offered))
    return entries


def public() -> dict[str, Any]:
    return {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in map(import_module, PACKAGES)
        for name in package.__all__
    }


def _class(path: str, offered: type) -> Entries:
    entry: dict[str, Any] = {"is": [b.__name__ for b in (Exception, tuple) if b in offered.__mro__]}
    if dataclasses.is_dataclass(offered):
        entry["is"].append("dataclass")
    if not issubclass(offered, Exception):
        entry["parameters"] = _parameters(offered)
    yield path, entry
    yield from _members(path, offered, ())


def _call(path: str, function: Any, above: tuple[type, ...] = ()) -> Entries:
    yield path, {"parameters": _parameters(function)}
    yield from _value(f"{path}()", get_type_hints(function).get("return", Any), above)


def _value(path: str, hint: Any, above: tuple[type, ...]) -> Entries:
    yield path, {"types": sorted({_kind(option) for option in _options(hint)})}
    for part in _parts(hint):
        # A public class has entries of its own.
        if _is_ours(part) and part not in (*above, *public().values()):
            yield from _members(path, part, above)


def _members(path: str, owner: type, above: tuple[type, ...]) -> Entries:
    above = (*above, owner)
    hints = get_type_hints(owner)
    if issubclass(owner, tuple):
        yield f"{path}[:]", {"unpacks": list(hints)}
    defined = {name for base in owner.__mro__ if _is_ours(base) for name in vars(base)}
    for name in sorted(defined | hints.keys()):
        if name.startswith("_") and name not in _OPERATORS:
            continue
        member = getattr(owner, name, None)
        if name in hints:
            yield from _value(f"{path}.{name}", hints[name], above)
        elif isinstance(member, property | cached_property):
            getter = member.fget if isinstance(member, property) else member.func
            yield from _value(f"{path}.{name}", get_type_hints(getter)["return"], above)
        elif callable(member):
            yield from _call(f"{path}.{name}", member, above)
        else:
            yield from _value(f"{path}.{name}", type(member), above)


def _parameters(function: Any) -> list[dict[str, Any]]:
    hints, described = get_type_hints(function), []
    for name, parameter in inspect.signature(function).parameters.items():
        entry: dict[str, Any] = {"name": name, "kind": parameter.kind.name.lower()}
        if parameter.default is not parameter.empty:
            entry["default"] = _plain(parameter.default)
        literals = [part for part in _parts(hints.get(name)) if get_origin(part) is Literal]
        if literals:
            entry["choices"] = [choice for part in literals for choice in get_args(part)]
        if name != "self" and not name.startswith("_"):
            described.append(entry)
    return described


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, np.ndarray):
        return f"{len(value)} values from {value[0]:g} to {value[-1]:g}, mean {value.mean():g}"
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    return value if isinstance(value, int | float | str | None) else repr(value)


def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _parts(hint: Any) -> Iterator[Any]:
    """A type, and every type within it."""
    yield hint
    if get_origin(hint) is not Literal:
        for argument in get_args(hint):
            yield from _parts(argument)


def _kind(hint: Any) -> str:
    if get_origin(hint) is Literal:
        return type(get_args(hint)[0]).__name__
    # Some versions of NumPy make NDArray an alias that has to be looked through.
    base = get_origin(hint) or hint
    if hasattr(base, "__value__"):
        return _kind(base.__value__)
    if _is_ours(base):
        return next((path for path, offered in public().items() if offered is base), "object")
    return next((kind for kind in _KINDS if issubclass(base, kind)), base).__name__


def _is_ours(hint: Any) -> bool:
    return inspect.isclass(hint) and hint.__module__.partition(".")[0] in PACKAGES
