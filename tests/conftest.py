import os
import re
import time
from contextlib import contextmanager

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.mirror import mirror  # noqa: F401

settings.register_profile("quick", max_examples=60, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    # The tests that wait through minutes of sound go first, while the others can use the time.
    items.sort(key=lambda item: not re.search("after_a_minute|two_minutes", item.name))


@pytest.fixture(autouse=True)
def alone(tmp_path_factory):
    """`with alone():` lets other workers finish their tests, and holds back their next."""
    worker = os.environ.get("PYTEST_XDIST_WORKER")
    folder = tmp_path_factory.getbasetemp().parent if worker else tmp_path_factory.getbasetemp()
    gate, busy = FileLock(folder / "gate"), folder / f"{worker}.busy"

    @contextmanager
    def quiet():
        with gate:
            while set(folder.glob("*.busy")) - {busy}:
                time.sleep(0.1)
            yield

    with gate:
        busy.touch()
    yield quiet
    busy.unlink()
