import pytest

from rhythm.readers.many.batch import Reader
from rhythm.readers.many.items import items_of
from rhythm.readers.many.jobs import jobs_of
from rhythm.readers.source import Source
from tests.rhythm.readers.sets import beats, belt


@pytest.mark.parametrize(
    ("names", "places", "complete"),
    [
        (["p1.txt", "p2.txt", "p1_resp.csv"], [(0, 2), (1,)], False),
        (["morning.txt", "resp.csv"], [(0, 1)], True),
        (["morning.txt", "noon.txt", "resp.csv"], [(0,), (1,), (2,)], False),
    ],
)
def test_only_files_that_may_join_share_a_job(names, places, complete):
    sources = [Source.from_bytes(n, (belt() if "resp" in n else beats()).encode()) for n in names]
    jobs = jobs_of(items_of(sources), Reader())
    assert [(job.places, job.complete) for job in jobs] == [(own, complete) for own in places]
