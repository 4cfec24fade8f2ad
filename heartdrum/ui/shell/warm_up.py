"""Loading what the other pages need, in moments when nobody is waiting."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module

from heartdrum.turns import TURNS

_LIBRARIES = ("pandas", "pyarrow", "altair", "scipy.signal", "scipy.interpolate", "scipy.spatial")
_FIRST_PAGE_S = 2.0  # a browser that was opened at launch is about to ask
_LULL_S = 0.7


def warm_up() -> None:
    time.sleep(_FIRST_PAGE_S)
    for step in _steps():
        while not TURNS.idle_for(_LULL_S):
            time.sleep(0.1)
        step()


def _steps() -> Iterator[Callable[[], object]]:
    yield from (partial(import_module, name) for name in _LIBRARIES)
    from heartdrum.cohort.members import measures, simulated_cohort
    from heartdrum.methods.options import Options

    yield simulated_cohort
    for member in simulated_cohort():
        yield partial(measures, member.part(night=False), Options(), False)
