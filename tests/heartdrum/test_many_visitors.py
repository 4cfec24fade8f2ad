"""What one visitor may cost the server."""

import asyncio
import gzip
import re
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.driving import PAGES, serving
from benchmarks.visitors import Visitor
from tests.support import intervals

BEATS = "\n".join(map(str, intervals(300))).encode()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", "1")
        with serving(tmp_path_factory.mktemp("server") / "log") as running:
            yield running


def as_visitor(server, steps):
    """In a thread of its own, as the browser tests leave an event loop running in this one."""

    async def visit():
        visitor = await Visitor.arrive(server.url)
        try:
            return await steps(visitor)
        finally:
            await visitor.leave()

    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, visit()).result()


def uploaded_bytes(server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"{server.url}/_stcore/metrics") as answer:
        return sum(map(int, re.findall(r'UploadedFileManager".*} (\d+)', answer.read().decode())))


def test_the_files_are_let_go_once_they_are_read(server):
    async def steps(visitor):
        for page in ("recordings", "compare"):
            opened = await visitor.upload(page, await visitor.open(page), {"mine.txt": BEATS})
            assert re.search("Opened mine.txt|1 recording\\.", opened.text)
        return uploaded_bytes(server)

    assert as_visitor(server, steps) == 0


@pytest.mark.parametrize("page", ["recordings", "compare"])
@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (dict.fromkeys(("a.txt", "b.txt"), BEATS + b"\n" * 600000), "These files come to 1.1"),
        ({"a.txt.gz": gzip.compress("\n".join(map(str, intervals(80_000))).encode())}, "Once read"),
    ],
    ids=["files", "unpacked"],
)
def test_more_than_one_visitor_may_have_is_refused(server, page, files, cause):
    async def steps(visitor):
        return await visitor.upload(page, await visitor.open(page), files)

    text = as_visitor(server, steps).text
    assert cause in text and "one visitor may have 1 MB" in text and "Opened a.txt" not in text


def test_no_page_sends_250_kb(server):
    async def steps(visitor):
        return [await visitor.open(page, "sample=4to1") for page in PAGES]

    assert all(10_000 < a.sent_bytes < 250_000 and not a.failed for a in as_visitor(server, steps))
