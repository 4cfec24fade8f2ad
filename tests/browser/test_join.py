"""The student's page, from the code to the result in the app."""

import json
import re
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import wait_for_sound
from heartdrum.experiment.protocol import STEPS
from heartdrum.ui.widgets.storage.packing import unpacked
from tests.browser.actions import button
from tests.browser.devices import PHONE, WATCH
from tests.browser.teacher_tab import POLL, SWINGS_BPM, following_heart, teaching
from tests.browser.video import RATE_HZ, colours_of, retimed
from tests.support import real

MOST_BYTES = 500_000
TRACE = "camera/welltory-17-frames.csv"
HELD = "heartdrumSeat.held"
SLEEP = """(hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""
CIRCLE = """async () => {
    await new Promise(requestAnimationFrame);
    return [new DOMMatrix(document.querySelector(".guide i").style.transform).a, Date.now() / 1000];
}"""
UNRELATED = {"format_version": 3, "id": "1-2", "source": "strap", "simulated": False}
UNRELATED |= {"intervals": [1000] * 30, "times": list(range(1, 31))}


@pytest.fixture
def teacher(server):
    with teaching(server.url) as tab:
        yield tab


def shows(page, screen):
    expect(page.locator(f"[data-screen={screen}]")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def swings(page):
    headline = page.get_by_text(re.compile("^Your pulse rose and fell by")).inner_text()
    return list(map(float, re.search(r"by ([\d.]+) .* by ([\d.]+)", headline).groups()))


def messages_of(page):
    """Those sent and those received, from now on."""
    sent, received = [], []

    def listen(socket):
        if not socket.url.endswith("class/phone"):
            return
        socket.on("framesent", lambda text: sent.append(json.loads(text)))
        socket.on("framereceived", lambda text: received.append(text))

    page.on("websocket", listen)
    return sent, received


def test_a_student_types_a_code_declines_follows_and_votes_by_keyboard(visit, teacher):
    page = visit("/join", color_scheme="dark", **PHONE)
    sent, _ = messages_of(page)
    for typed, told in (("abc", "this has 3"), ("000 000", "No class has this code")):
        page.get_by_label("Type the code").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator("#wrong")).to_contain_text(told)
    assert page.evaluate("sessionStorage.length") == 0
    page.get_by_label("Type the code").fill(f"{teacher.code[:3]} {teacher.code[3:]}".lower())
    page.keyboard.press("Enter")
    shows(page, "consent")
    yes, no = (page.locator(choice) for choice in (".agree", ".decline"))
    expect(no).to_be_in_viewport(ratio=1)
    assert yes.bounding_box() | {"x": 0} == no.bounding_box() | {"x": 0}
    for key in ("Tab", "Tab", "Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(button(page, "At 12")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(".rehearsal")).to_be_hidden()

    teacher.run(ago_s=-30)
    shows(page, "countdown")
    start = teacher.run(ago_s=122)
    expect(page.locator(".guide [aria-current]")).to_contain_text("6 breaths a minute")
    scale, now = page.evaluate(CIRCLE)
    chests = (1 - np.cos(2 * np.pi * (now - start - 120 + np.linspace(-0.1, 0.1)) / 10)) / 2
    assert chests.min() <= (scale - 0.4) / 0.6 <= chests.max()

    teacher.steer(showing="vote", rehearsal=True, polls={"a": POLL}, poll="a")
    shows(page, "vote")
    expect(page.locator(".rehearsal")).to_be_visible()
    assert {message["type"] for message in sent} == {"hello", "ping"}
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    page.evaluate("heartdrumSeat.line.arrived()")
    vote = {"type": "me", "consent": False, "pulse": False, "guess": None, "votes": {"a": 1}}
    assert [message for message in sent if message["type"] not in ("hello", "ping")] == [vote]
    page.reload()
    expect(button(page, "Breathing out")).to_have_attribute("aria-pressed", "true")
    teacher.send("end")
    shows(page, "ended")


def test_the_camera_is_on_only_while_it_is_needed_and_comes_back_by_itself(filming, visit, teacher):
    (trace,) = real(TRACE)
    page = visit(f"/join/{teacher.code}", WATCH, filming(colours_of(trace)[:900]), **PHONE)
    shows(page, "consent")
    assert page.evaluate("window.track") is None
    button(page, "Yes, share it").tap()
    expect(page.locator(".viewfinder video")).to_be_visible()
    teacher.hears("room", pulses=1)
    start = teacher.run(ago_s=65)
    expect(page.locator(".guide .trace")).to_have_attribute("d", re.compile("L"))
    before = page.evaluate(f"{HELD}.times")
    assert start + 40 < before[0] and before[-1] < time.time()

    sent, _ = messages_of(page)
    page.reload()
    page.wait_for_function("window.track?.readyState === 'live' && heartdrumSeat.line.connected")
    page.evaluate("heartdrumSeat.line.arrived()")
    again = [end for message in sent for end, _ in message.get("beats", [])]
    assert again[: len(before)] == before
    page.evaluate(SLEEP, True)
    page.wait_for_function("track.readyState === 'ended'")
    page.evaluate(SLEEP, False)
    page.wait_for_function("track.readyState === 'live'")

    button(page, "Withdraw").tap()
    expect(page.locator(".withdrawal")).to_contain_text("Withdrawn")
    assert page.evaluate(f"[track.readyState, {HELD}.times, {HELD}.frames]") == ["ended", [], []]
    button(page, "Take part").tap()
    button(page, "Yes, share it").tap()
    page.wait_for_function("track.readyState === 'live'")
    teacher.run(ago_s=210)
    page.wait_for_function("track.readyState === 'ended'")


def test_a_light_visit_gives_a_result_that_outlasts_the_class_and_opens_in_the_app(
    visit, server, teacher
):
    (trace,) = real(TRACE)
    page = visit("/join", **PHONE)
    page.evaluate("(r) => sessionStorage['heartdrum-live-1'] = JSON.stringify(r)", UNRELATED)
    # Routed requests are never cached, as under a self-made certificate.
    requests, (_, received) = [], messages_of(page)
    page.on("requestfinished", lambda request: requests.append(request))
    page.goto(f"{server.url}/join/{teacher.code}")
    button(page, "Yes, share it").tap()
    expect(page.locator(".sensing")).to_contain_text("You can still breathe along and vote")
    button(page, "At 6").tap()
    start = time.time() - 205
    heart = following_heart(start)
    colours = retimed(trace, np.array(heart["times"]) - start)
    times_ms = 1000 * (heart["times"][0] + np.arange(len(colours)) / RATE_HZ)
    heart["frames"] = np.column_stack([times_ms.round(1), colours.round(3)]).tolist()
    teacher.give(page.evaluate, start, heart)
    teacher.steer(showing="vote", polls={"a": POLL}, poll="a")
    shows(page, "vote")
    button(page, "Show my result").tap()
    assert swings(page) == pytest.approx(list(SWINGS_BPM.values()), abs=1)
    button(page, "Hear it").first.tap()
    wait_for_sound(page)
    sizes = [request.sizes() for request in requests]
    weight = sum(size["responseHeadersSize"] + size["responseBodySize"] for size in sizes)
    assert any(request.url.endswith(".flac") for request in requests)
    weight += sum(map(len, received))
    print(f"The visit took {weight / 1000:.0f} kB.")
    assert weight < MOST_BYTES

    teacher.send("end")
    page.wait_for_function(f"{HELD}.ended")
    page.reload()
    button(page, "Show my result").tap()
    button(page, "Open in Heartdrum").tap()
    expect(page).to_have_url(re.compile("heart_view=result"))
    assert swings(page) == pytest.approx(list(SWINGS_BPM.values()), abs=1)
    page.wait_for_function("!sessionStorage['heartdrum-handed-1']")
    assert json.loads(page.evaluate("sessionStorage['heartdrum-live-1']")) == UNRELATED
    stored = page.evaluate("({ ...sessionStorage })")
    (copy,) = (text for key, text in stored.items() if key.startswith("heartdrum-recording-"))
    recording = unpacked(json.loads(copy)).recording
    steps = {event.label: event.duration_s for event in recording.events if event.is_step}
    assert steps == pytest.approx({step.label: step.seconds for step in STEPS}, abs=0.01)
    assert recording.origin.guess == "slower"
    assert any(name.startswith("Camera") for name in recording.signals)
    page.evaluate("history.back()")
    shows(page, "ended")
