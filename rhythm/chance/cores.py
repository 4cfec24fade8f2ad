"""Working on surrogates on several cores at once."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from rhythm.recording import Recording

Given = TypeVar("Given")
Found = TypeVar("Found")

# NumPy lets other threads run only within a call, so on short arrays they would just take turns.
_WORTH_THREADS_BEATS = 10_000
_MOST_THREADS = 4


def side_by_side(
    work: Callable[[Given], Found], surrogates: Iterable[Given], recording: Recording
) -> Iterator[Found]:
    """Apply `work` to each surrogate, on several cores if the recording is long.

    The results come in order, and are the same on any machine: the surrogates are drawn here, one
    after another.
    """
    threads = min(os.cpu_count() or 1, _MOST_THREADS)
    if len(recording) < _WORTH_THREADS_BEATS or threads == 1:
        yield from map(work, surrogates)
        return
    waiting: deque[Future[Found]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for surrogate in surrogates:
            waiting.append(pool.submit(work, surrogate))
            if len(waiting) > threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
