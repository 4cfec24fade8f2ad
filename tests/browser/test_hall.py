"""The teacher's side of a class. Its phones have no browsers."""

import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, settle, wait_for_sound
from benchmarks.phones import Crowd
from heartdrum.experiment.simulated import simulated_experiment
from tests.browser.actions import RUN_SINCE, wait_for_lines

INK = """(canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
    .data.reduce((sum, value, i) => sum + (i % 4 === 3 ? value : 0), 0)"""
STORED = "sessionStorage.getItem('heartdrum-class-1')"


def press(page, name):
    page.get_by_role("button", name=name).click()


@pytest.fixture
def crowd():
    with Crowd() as tabs:
        yield tabs


def test_a_class_from_its_lobby_to_its_end(visit, server, crowd):
    page, to_streamlit = visit("/room"), []
    press(page, "Start a class")
    expect(page.locator(".link")).to_contain_text("/join")
    code, key = page.evaluate("[heartdrumTeacher.code, heartdrumTeacher.key]")
    expect(page.locator(".link")).to_have_attribute("href", f"{server.url}/join/{code}")
    expect(page.locator(".checks")).to_be_hidden()
    expect(page.locator(".simulated")).to_be_hidden()
    page.evaluate("() => { const now = Date.now; Date.now = () => now() + 31e3 }")
    expect(page.locator(".checks")).to_contain_text("Guest isolation", use_inner_text=True)
    expect(page.locator(".checks")).to_be_visible()

    page.on(
        "websocket",
        lambda socket: "_stcore" in socket.url and socket.on("framesent", to_streamlit.append),
    )
    page.reload()
    expect(page.locator(".link")).to_contain_text("/join")
    settle(page)
    to_streamlit.clear()
    phones = crowd.join(server.url, code, [*map(simulated_experiment, range(6)), None])
    expect(page.locator(".counts")).to_have_text("7 phones are here 6 have a pulse")
    expect(page.locator(".checks")).to_be_hidden()
    press(page, "Start the three minutes")
    expect(page.locator(".task")).to_have_text("Get ready.")
    page.evaluate(RUN_SINCE, 130)
    wait_for_lines(page, 6)
    wait_for_sound(page)
    ink = page.locator("canvas").evaluate(INK)
    crowd.call(phones[0].tell(consent=False))
    wait_for_lines(page, 5)
    assert page.locator(".mean").get_attribute("d") and ink > 0
    assert to_streamlit == [] and key not in page.url

    with page.expect_popup() as opened:  # it inherits the storage, as a duplicated tab does
        page.evaluate("open(location.href)")
    expect(opened.value.get_by_role("button", name="Start a class")).to_be_visible()
    assert opened.value.evaluate(f"[heartdrumTeacher.key, {STORED}]") == [None, None]
    opened.value.close()

    press(page, "Stop early")
    press(page, "What we found")
    expect(page.locator(".hd-lead")).to_contain_text("together")
    crowd.call(phones[1].tell(consent=False))
    expect(page.locator(".hd-lead")).not_to_contain_text("together")
    press(page, "The whole wave")
    expect(page.locator(".look")).to_be_visible()
    wait_for_lines(page, 0)
    assert page.locator("canvas").evaluate(INK) == 0
    assert not page.locator(".mean").get_attribute("d")

    press(page, "Run again")
    press(page, "Cancel")
    assert page.evaluate("heartdrumTeacher.plan.run")
    press(page, "Run again")
    press(page, "Drop this run")
    press(page, "End the class")
    press(page, "End and forget")
    expect(page.locator(".hd-lead")).to_contain_text("whole room")
    assert crowd.call(phones[2].until(lambda: phones[2].heard["refused"]))[0]["reason"] == "ended"
    assert page.evaluate(STORED) is None


def test_a_rehearsal_is_labelled_on_every_page_and_outlasts_a_reload(visit):
    page = visit("/room")
    press(page, "Rehearse")
    expect(page.locator(".simulated")).to_be_visible()
    press(page, "Skip to the end")
    expect(page.get_by_role("button", name="What we found")).to_be_visible()
    go_to(page, "Recordings")
    page.reload()
    page.get_by_role("link", name="Simulated class").click()
    expect(page.locator(".count")).to_have_text("24 hearts are drawn")
    expect(page.locator(".simulated")).to_be_visible()
