"""No version of a recording is lost to another tab, or to full storage."""

from playwright.sync_api import expect

from benchmarks.driving import settle, upload
from rhythm import read
from tests.browser.actions import button, downloaded, drag_across, press
from tests.support import intervals

LABEL = "Zq7 xK 39"
FILL = """(name) => {
    for (let size = 2 ** 22, i = 0; size >= 1; i++) {
        try { window[name][i] = "x".repeat(size) } catch { size /= 2 }
    }
}"""


def with_recording(visit, tmp_path):
    (tmp_path / "mine.txt").write_text("\n".join(map(str, intervals(300))))
    upload(page := visit("/recordings"), tmp_path / "mine.txt")
    return page


def keep_box(page):
    return page.get_by_label("Keep on this device")


def another_tab(page):
    other = page.context.new_page()
    other.goto(page.url.partition("?")[0])
    settle(other)
    return other


def add_label(page, label):
    page.bring_to_front()
    drag_across(page, 0.2, 0.3)
    page.get_by_placeholder("Label it").fill(label)
    page.keyboard.press("Enter")
    expect(page.locator(".marks").get_by_text(label)).to_be_visible()
    settle(page)


def labels(page):
    """Those of the open recording, which must be the user's."""
    settle(page, "Recordings")
    assert page.locator(".hd-current b").inner_text() == "mine.txt"
    return [event.label for event in read(downloaded(page, "Save session")).events]


def test_two_tabs_that_edit_one_kept_recording_keep_both_versions(visit, tmp_path):
    keep_box(first := with_recording(visit, tmp_path)).check()
    press(second := another_tab(first), "Open mine.txt")
    add_label(first, "coughing")
    add_label(second, "talking")
    first.reload()
    assert labels(first) == ["coughing"]
    expect(second.locator(".hd-caution")).to_contain_text("Two versions")

    later, found = another_tab(first), []
    for tab in (first, second):
        tab.close()
    for row in range(2):
        rows = later.get_by_test_id("stMain").get_by_role("listitem")
        expect(rows).to_contain_text(["changed", "changed"])
        button(rows.nth(row), "Open mine.txt").click()
        expect(rows.nth(row)).to_contain_text("Open now")
        found += labels(later)
    assert sorted(found) == ["coughing", "talking"]


def test_unticking_keep_leaves_the_recording_in_the_other_tab(visit, tmp_path):
    keep_box(first := with_recording(visit, tmp_path)).check()
    keep_box(second := another_tab(first)).uncheck()
    assert "mine.txt" not in second.evaluate("JSON.stringify({ ...localStorage })")
    first.reload()
    assert labels(first) == []
    expect(keep_box(first)).not_to_be_checked()
    expect(first.locator(".hd-caution")).to_have_count(0)


def test_an_edit_that_does_not_fit_leaves_the_earlier_copy(visit, tmp_path):
    page = with_recording(visit, tmp_path)
    page.evaluate(FILL, "sessionStorage")
    add_label(page, LABEL)
    expect(page.locator(".hd-caution")).to_contain_text("storage is full")
    page.reload()
    assert labels(page) == []
    expect(page.locator(".hd-caution")).to_contain_text("without your last changes")


def test_an_edit_that_does_not_fit_on_the_device_says_so(visit, tmp_path):
    keep_box(page := with_recording(visit, tmp_path)).check()
    page.evaluate(FILL, "localStorage")
    add_label(page, LABEL)
    expect(page.locator(".hd-caution")).to_contain_text("lasts only until this tab is closed")
    expect(keep_box(page)).to_have_count(2)
