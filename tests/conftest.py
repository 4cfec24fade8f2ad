import os
import sys
import time
from contextlib import contextmanager

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.mirror import mirror  # noqa: F401

settings.register_profile("quick", max_examples=60, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")
# The workers, which start after this, already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

MAIN = sys.modules["__main__"]
SLOWER_AND_SLOWER = ("tests/promises/", "tests/heartdrum/", "tests/browser/")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, as the browser's tests spend much of their time waiting."""
    return (os.cpu_count() or 1) + 1


def pytest_collection_modifyitems(items):
    """Quick tests first, and the browser's last: Playwright leaves an event loop running, beside
    which `asyncio.run` fails. The whole class leads those, or it would end the run alone."""

    def place(item):
        in_folder = [item.nodeid.startswith(folder) for folder in SLOWER_AND_SLOWER]
        return in_folder[::-1], "test_whole_class" not in item.nodeid

    items.sort(key=place)


@pytest.fixture(autouse=True)
def own_main():
    """AppTest leaves its script as `__main__`, which a spawned process would then run."""
    sys.modules["__main__"] = MAIN


@pytest.fixture(autouse=True)
def alone(tmp_path_factory):
    """`with alone():` lets other workers finish their tests, and holds back their next."""
    worker = os.environ.get("PYTEST_XDIST_WORKER")
    folder = tmp_path_factory.getbasetemp().parent if worker else tmp_path_factory.getbasetemp()
    gate, busy = FileLock(folder / "gate"), folder / f"{worker}.busy"

    @contextmanager
    def quiet():
        busy.unlink()  # or two that want quiet at once would wait for each other
        with gate:
            busy.touch()
            while set(folder.glob("*.busy")) - {busy}:
                time.sleep(0.1)
            yield

    with gate:
        busy.touch()
    yield quiet
    busy.unlink(missing_ok=True)
