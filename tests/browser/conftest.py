import re

import pytest
from playwright.sync_api import expect

from benchmarks.driving import chromium, chromium_path, launched, serving, settle
from tests.browser.video import camera_flags, write_video
from tests.support import unavailable

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        unavailable("Chromium is not installed; set HEARTDRUM_CHROMIUM to its path")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="session")
def server(browser, server_log):
    with serving(server_log) as running:
        yield running


@pytest.fixture
def visit(browser, server, server_log):
    """Opens an address as a new visitor. Any script error or outside request fails the test."""
    contexts, faults, logged = [], [], len(server_log.read_text())

    def only_loopback(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def opened(address="/", before=None, by=browser, **options):
        contexts.append(by.new_context(**{"viewport": {"width": 1280, "height": 720}, **options}))
        contexts[-1].route(re.compile(r"^(?!https?://(127\.0\.0\.1|class\.test):)"), only_loopback)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        if before:
            page.add_init_script(before)
        page.goto(address if "://" in address else server.url + address)
        if "/join" not in address:  # the student's page is not Streamlit's
            settle(page)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []
    assert "Traceback" not in server_log.read_text()[logged:]


@pytest.fixture
def filming(browser, tmp_path):
    """Makes a browser whose camera shows these colours."""
    browsers = []

    def of(colours):
        flags = camera_flags(write_video(tmp_path / f"{len(browsers)}.y4m", colours))
        browsers.append(launched(browser.browser_type, *flags))
        return browsers[-1]

    yield of
    for one in browsers:
        one.close()
