"""The one cache: results by recording digest and parameters, bounded in memory.

A digest covers a recording's whole content, so only someone who holds a recording can reach
what was computed from it, and visitors can share the cache safely.
"""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from rhythm.patterns.classes import PatternClass
from rhythm.ratio import Ratio
from rhythm.recording import Recording

LIMIT_BYTES = 400 * 2**20
_ENTRY_BYTES = 2000
# Small, or the same objects in every result.
_WEIGHTLESS = {int, float, bool, type(None), PatternClass, Ratio}

P = ParamSpec("P")
R = TypeVar("R")


class Cache:
    """Drops the least recently used. Threads that want the same result compute it once.

    A result that alone is larger than the limit is returned and not kept.
    """

    def __init__(self, limit_bytes: int) -> None:
        self.limit_bytes = limit_bytes
        self.bytes = 0
        self._entries: OrderedDict[Hashable, tuple[Any, list[int]]] = OrderedDict()
        # Many results hold the same recording: each block of memory is counted once, with its
        # users.
        self._blocks: dict[int, tuple[object, int, int]] = {}
        self._working: dict[Hashable, threading.Lock] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        with self._lock:
            turn = self._working.setdefault(key, threading.Lock())
        try:
            with turn:
                with self._lock:
                    if key in self._entries:
                        self._entries.move_to_end(key)
                        return self._entries[key][0]
                value = compute()
                self._store(key, value)
                return value
        finally:
            with self._lock:
                self._working.pop(key, None)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._blocks.clear()
            self.bytes = 0

    def _store(self, key: Hashable, value: Any) -> None:
        blocks: dict[int, tuple[object, int]] = {id(key): (key, _ENTRY_BYTES)}
        _find_blocks((key, value), blocks, set())
        if sum(size for _, size in blocks.values()) > self.limit_bytes:
            return
        with self._lock:
            if key in self._entries:
                return
            self._entries[key] = value, list(blocks)
            for identity, (block, size) in blocks.items():
                users = self._blocks[identity][2] if identity in self._blocks else 0
                self._blocks[identity] = block, size, users + 1
                self.bytes += size * (users == 0)
            while self.bytes > self.limit_bytes:
                for identity in self._entries.popitem(last=False)[1][1]:
                    block, size, users = self._blocks.pop(identity)
                    if users > 1:
                        self._blocks[identity] = block, size, users - 1
                    else:
                        self.bytes -= size


CACHE = Cache(LIMIT_BYTES)


def cached(function: Callable[P, R]) -> Callable[P, R]:
    """Remember a pure function's results. A `progress` callback is no part of the key."""

    @wraps(function)
    def remembered(*args: P.args, **kwargs: P.kwargs) -> R:
        named = tuple(
            (name, _key(value)) for name, value in sorted(kwargs.items()) if name != "progress"
        )
        result: R = CACHE.get(
            (function, tuple(map(_key, args)), named), lambda: function(*args, **kwargs)
        )
        return result

    return remembered


def weight_bytes(value: Any) -> int:
    """The memory that a value holds, as the cache reckons it."""
    blocks: dict[int, tuple[object, int]] = {}
    _find_blocks(value, blocks, set())
    return sum(size for _, size in blocks.values())


def _key(value: Any) -> Hashable:
    return (Recording, value.digest) if isinstance(value, Recording) else value


def _find_blocks(value: Any, blocks: dict[int, tuple[object, int]], seen: set[int]) -> None:
    if id(value) in seen or callable(value):
        return
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        owner = value.base if isinstance(value.base, np.ndarray) else value
        blocks[id(owner)] = owner, owner.nbytes
    elif isinstance(value, str | bytes) or hasattr(value, "memory_usage"):
        if (size := sys.getsizeof(value)) > 200:
            blocks[id(value)] = value, size
    elif isinstance(value, list) and value and isinstance(value[0], int | float | None):
        blocks[id(value)] = value, 32 * len(value)
    elif isinstance(value, list | tuple) and len(value) > 200 and not _is_heavy(value[0]):
        blocks[id(value)] = value, 120 * len(value)
    else:
        for item in _parts(value):
            if type(item) not in _WEIGHTLESS and (type(item) is not str or len(item) > 150):
                _find_blocks(item, blocks, seen)


def _is_heavy(item: Any) -> bool:
    return weight_bytes(item) > 120


def _parts(value: Any) -> Iterable[Any]:
    if isinstance(value, list | tuple):
        return value
    return list((value if isinstance(value, dict) else getattr(value, "__dict__", {})).values())
