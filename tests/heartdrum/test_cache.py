import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from heartdrum.cache import Cache, cached
from rhythm import Recording
from tests.support import intervals


def test_results_are_keyed_by_content_and_parameters():
    calls = []

    @cached
    def mean(recording, *, scale, progress=None):
        calls.append(scale)
        return recording.intervals_ms.mean() * scale

    for seed, scale in ((0, 1), (0, 1), (0, 2), (1, 1)):
        values = intervals(seed=seed)
        assert (
            mean(Recording.from_intervals(values), scale=scale, progress=object())
            == values.mean() * scale
        )
    assert calls == [1, 2, 1]


def test_memory_is_bounded_and_the_least_recently_used_goes():
    cache = Cache(350_000)
    for key in "abcad":
        cache.get(key, lambda: np.zeros(100_000, np.uint8))
        assert cache.bytes <= 350_000
    assert [cache.get(key, lambda: None) is None for key in "abcd"] == [False, True, False, False]


@pytest.mark.parametrize("sizes", [[400_000], [200_000, 200_000], [350_000]])
def test_a_result_larger_than_the_limit_is_returned_and_pushes_nothing_out(sizes):
    cache = Cache(350_000)
    small = cache.get("small", lambda: np.zeros(100_000, np.uint8))
    held = cache.bytes
    large = [np.zeros(size, np.uint8) for size in sizes]
    assert cache.get("large", lambda: large) is large
    assert cache.bytes == held
    assert cache.get("small", lambda: None) is small
    assert cache.get("large", lambda: None) is None


def test_a_result_that_only_just_fits_is_kept():
    cache = Cache(350_000)
    cache.get("small", lambda: np.zeros(100_000, np.uint8))
    large = cache.get("large", lambda: np.zeros(340_000, np.uint8))
    assert cache.get("large", lambda: None) is large
    assert cache.bytes <= 350_000


def test_visitors_who_ask_at_once_share_one_computation():
    cache, calls = Cache(10**6), []

    def slow():
        calls.append(time.sleep(0.05))
        return 7

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda _: cache.get("key", slow), range(8))) == [7] * 8
    assert len(calls) == 1


class Owner:
    pass


def test_forgetting_an_owner_frees_its_results_and_no_others():
    cache, owner, other = Cache(10**6), Owner(), Owner()
    public = cache.get("same key", lambda: np.zeros(100))
    with cache.on_behalf_of(other):
        others = cache.get("same key", lambda: np.ones(100))
    before = cache.bytes
    with cache.on_behalf_of(owner):
        own = weakref.ref(cache.get("outer", lambda: cache.get("same key", lambda: np.ones(100))))
    assert own() is not None
    cache.forget(owner)
    assert (own(), cache.bytes) == (None, before)
    assert cache.get("same key", list) is public
    with cache.on_behalf_of(other):
        assert cache.get("same key", list) is others


def test_work_under_way_when_its_owner_is_forgotten_is_not_kept_but_later_work_is():
    cache, owner = Cache(10**6), Owner()
    with cache.on_behalf_of(owner):
        cache.get("during", lambda: cache.forget(owner))
        cache.get("after", lambda: np.ones(100))
    assert cache.bytes == 0
    with cache.on_behalf_of(owner):
        cache.get("anew", lambda: np.ones(100))
    assert cache.bytes > 800
