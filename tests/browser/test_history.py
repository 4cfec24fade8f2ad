"""Each press of Back or Forward goes to another page."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from benchmarks.driving import go_to, settle
from tests.browser.actions import button


def test_back_and_forward_take_one_press_a_page(visit):
    def arrives(move, path, title):
        move()
        assert urlsplit(page.url).path == path
        settle(page, title)

    page = visit("/")
    go_to(page, "Patterns")
    go_to(page, "Recordings")
    page.get_by_test_id("stSidebar").get_by_role("slider").last.press("ArrowLeft")
    page.wait_for_url("**end=*")
    settle(page)
    arrives(page.go_back, "/patterns", "Patterns")
    expect(button(page, "All")).to_be_enabled()
    arrives(page.go_forward, "/recordings", "Recordings")
    arrives(page.go_back, "/patterns", "Patterns")
    arrives(page.go_back, "/", "Listen")
    page.evaluate("history.back()")
    page.wait_for_url("about:blank", timeout=10_000)
