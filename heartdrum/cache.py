"""The one cache: results by recording digest and parameters, bounded in memory.

A digest covers a recording's whole content, so only someone who holds a recording can reach
what was computed from it, and visitors can share the cache safely. What is computed `on_behalf_of`
an owner is kept apart under that owner, and can be forgotten at once.
"""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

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
_Key = tuple["_Lease | None", Hashable]


class _Lease:
    """Marks an owner's entries. It ends when they are forgotten, also for work under way."""

    __slots__ = ("has_ended",)

    def __init__(self) -> None:
        self.has_ended = False


_lease: ContextVar[_Lease | None] = ContextVar("lease", default=None)


class Cache:
    """Drops the least recently used. Threads that want the same result compute it once.

    A result that alone is larger than the limit is returned and not kept.
    """

    def __init__(self, limit_bytes: int) -> None:
        self.limit_bytes = limit_bytes
        self.bytes = 0
        self._entries: OrderedDict[_Key, tuple[Any, list[int]]] = OrderedDict()
        # Many results hold the same recording: each block of memory is counted once, with its
        # users.
        self._blocks: dict[int, tuple[object, int, int]] = {}
        self._working: dict[Hashable, threading.Lock] = {}
        self._leases: WeakKeyDictionary[object, _Lease] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        key = _lease.get(), key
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

    @contextmanager
    def on_behalf_of(self, owner: object | None) -> Iterator[None]:
        """What this thread computes meanwhile belongs to `owner`, which is not kept alive.

        Enter it before taking the owner's data: then a `forget` in between leaves nothing either.
        """
        with self._lock:
            lease = None if owner is None else self._leases.setdefault(owner, _Lease())
        before = _lease.set(lease)
        try:
            yield
        finally:
            _lease.reset(before)

    def forget(self, owner: object) -> None:
        """Drop the owner's entries. What is being computed for it just now will not be kept."""
        with self._lock:
            if lease := self._leases.pop(owner, None):
                lease.has_ended = True
                for key in [key for key in self._entries if key[0] is lease]:
                    self._drop(key)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._blocks.clear()
            self.bytes = 0

    def _store(self, key: _Key, value: Any) -> None:
        blocks: dict[int, tuple[object, int]] = {id(key): (key, _ENTRY_BYTES)}
        _find_blocks((key, value), blocks, set())
        if sum(size for _, size in blocks.values()) > self.limit_bytes:
            return
        with self._lock:
            if key in self._entries or (key[0] and key[0].has_ended):
                return
            self._entries[key] = value, list(blocks)
            for identity, (block, size) in blocks.items():
                users = self._blocks[identity][2] if identity in self._blocks else 0
                self._blocks[identity] = block, size, users + 1
                self.bytes += size * (users == 0)
            while self.bytes > self.limit_bytes:
                self._drop(next(iter(self._entries)))

    def _drop(self, key: _Key) -> None:
        for identity in self._entries.pop(key)[1]:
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
