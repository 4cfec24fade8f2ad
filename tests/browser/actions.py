from contextlib import contextmanager

from playwright.sync_api import expect

from benchmarks.driving import settle

RUN_SINCE = """(seconds) => heartdrumTeacher.steer({
    showing: "experiment", run: { id: "test", start: heartdrumTeacher.now() - seconds, end: null },
})"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def press(page, name):
    button(page, name).first.click()
    settle(page)


def pick(page, name):
    """One of a row of views, or one answer."""
    page.get_by_test_id("stMain").get_by_text(name, exact=True).first.click()
    settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


@contextmanager
def unfolded(page, name):
    page.get_by_test_id("stPopoverButton").filter(has_text=name).click()
    yield
    settle(page)
    page.locator("h1").click()


def downloaded(page, name):
    with page.expect_download(timeout=90_000) as waiting:
        page.get_by_test_id("stDownloadButton").get_by_text(name, exact=True).locator(
            "visible=true"
        ).first.click()
    return waiting.value.path()


def drag_across(page, start, end):
    chart = page.get_by_test_id("stVegaLiteChart").first
    chart.scroll_into_view_if_needed()
    box = chart.bounding_box()
    height = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + start * box["width"], height)
    page.mouse.down()
    page.mouse.move(box["x"] + end * box["width"], height, steps=5)
    page.mouse.up()
    settle(page, quiet_ms=800)


def locking_map(page):
    """The map of lesson 4, which must be open."""
    expect(page.get_by_text("Slipping", exact=True)).to_be_visible()
    return page.get_by_role("application")


def lock_the_heart(page):
    picture = locking_map(page)
    for _ in range(7):
        picture.press("ArrowUp")
    expect(page.get_by_text("Locked at 4:1", exact=True)).to_be_visible()


def current_beat(page):
    return int(page.locator(".player").first.get_attribute("data-beat"))


def wait_for_lines(page, count):
    page.wait_for_function("(count) => heartdrumTeacher.hearts.byLine.size === count", arg=count)
    page.evaluate(
        "async () => { for (const _ of [1, 2]) await new Promise(requestAnimationFrame) }"
    )
