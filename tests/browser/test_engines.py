"""One short visit in Firefox, and in WebKit, which every browser on an iPhone is."""

import os
import time
from contextlib import ExitStack
from unittest.mock import patch

import numpy as np
import pytest

from benchmarks.driving import SETTLED, serving
from tests.browser import desktop
from tests.browser.desktop import RATE_HZ, until
from tests.browser.engines import Firefox, WebKit
from tests.browser.teacher_tab import POLL, following_heart, teaching
from tests.support import intervals

# The first match, in the page or in a widget.
FIND = """((selector) => [document, ...[...document.querySelectorAll("*")].map((e) => e.shadowRoot)]
    .map((root) => root?.querySelector(selector)).find(Boolean))"""


@pytest.fixture(params=[Firefox, WebKit])
def visitor(request, tmp_path_factory):
    """A browser, the app's address, and a function that returns what has sounded."""
    home = tmp_path_factory.mktemp("home")  # short, as the path of a socket must be
    with ExitStack() as stack:
        server = stack.enter_context(serving(home / "server"))
        stack.enter_context(patch.dict(os.environ, desktop.private_environment(home), clear=True))
        os.environ["DISPLAY"] = stack.enter_context(desktop.screen())
        os.environ["PULSE_SERVER"], played = stack.enter_context(desktop.loudspeaker(home))
        proxy_port = stack.enter_context(desktop.dead_end())
        browser = stack.enter_context(request.param.launched(home, proxy_port))
        browser.resize(1280, 900)
        yield browser, server.url, played
    assert "Traceback" not in (home / "server").read_text()


def settle(browser, title):
    def faults():
        # Streamlit catches what a widget throws, and shows it in the widget's place.
        return browser.errors() or read(browser, "[data-testid=stAlertContainer]")

    until(lambda: faults() or browser.evaluate(f"!!({SETTLED})({title!r})"), title)
    assert not faults()


def read(browser, selector, member="textContent"):
    return browser.evaluate(f"{FIND}({selector!r})?.{member}")


def expect_text(browser, selector, text):
    until(lambda: read(browser, selector) == text, f"{text!r} in {selector}")


def place(browser, selector, across=0.5, down=0.5):
    box = until(lambda: read(browser, selector, "getBoundingClientRect().toJSON()"), selector)
    return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])


def strokes(sound):
    """How often the sound leaps to three times its level of 50 ms before. A hum never does."""
    step = RATE_HZ // 20
    peaks = np.abs(sound[: len(sound) // step * step]).reshape(-1, step).max(axis=1)
    return np.sum((peaks[1:] > 0.05) & (peaks[1:] > 3 * peaks[:-1]))


def press(browser, selector):
    until(lambda: read(browser, selector, "offsetWidth"), selector)
    read(browser, selector, "scrollIntoView({block: 'center'})")
    middle = place(browser, selector)
    browser.drag(middle, middle)


def attend_a_class(browser, address, played):
    with teaching(address) as teacher:
        browser.open(f"{address}/join/{teacher.code}")
        press(browser, ".agree")
        press(browser, ".guess button")
        teacher.run(ago_s=125)
        expect_text(browser, ".guide [aria-current] b", "6 breaths a minute")
        start = time.time() - 205
        teacher.give(browser.evaluate, start, following_heart(start))
        teacher.steer(showing="vote", polls={"a": POLL}, poll="a")
        press(browser, ".ballot button")
        until(lambda: read(browser, ".ballot [aria-pressed=true]"), "the vote")
        press(browser, ".reveal")
        until(lambda: "rose and fell" in (read(browser, ".card h2") or ""), "the result")
        before = len(played())
        press(browser, ".card button.play")
        until(lambda: strokes(played()[before:]) >= 2, "two strokes from the card")
        press(browser, ".withdraw")
        until(lambda: read(browser, ".withdrawal").startswith("Withdrawn"), "the withdrawal")
        assert not browser.errors()


def test_a_visitor_sees_hears_drags_keeps_an_upload_and_attends_a_class(visitor, tmp_path):
    browser, address, played = visitor

    browser.open(address)
    settle(browser, "Listen")
    until(lambda: read(browser, ".stage .point", "getBoundingClientRect().width"), "the beats")
    until(lambda: browser.evaluate("window.heartdrumSpeaker?.kit?.name") == "recorded", "the kit")
    assert not played().any()
    play = place(browser, "button.play")
    browser.drag(play, play)
    until(lambda: strokes(played()) >= 4, "four strokes from the loudspeaker")
    settle(browser, "Listen")

    browser.open(f"{address}/model")
    settle(browser, "Model heart")
    expect_text(browser, ".verdict b", "Slipping")
    # The map spans one octave, from 11 breaths a minute. A heart at 60 locks 4:1 around 15.
    start = place(browser, ".map .marker")
    browser.drag(start, place(browser, ".map .plot", np.log2(15.2 / 11), 0.2))
    rate = float(read(browser, "[name=breathing_rate_per_min]", "value"))
    assert rate == pytest.approx(15.2, abs=0.1)
    expect_text(browser, ".verdict b", "Locked at 4:1")
    settle(browser, "Model heart")

    browser.open(f"{address}/recordings")
    settle(browser, "Recordings")
    (tmp_path / "mine.txt").write_text("\n".join(map(str, intervals(300))))
    field = browser.driver.find_element("css selector", "input[type=file]")
    field.send_keys(str(tmp_path / "mine.txt"))
    expect_text(browser, ".hd-current b", "mine.txt")
    until(lambda: browser.evaluate("sessionStorage['heartdrum-open']?.includes('mine')"), "storing")
    settle(browser, "Recordings")
    browser.evaluate("window.stale = true")
    browser.reload()
    until(lambda: not browser.evaluate("window.stale"), "the reload")
    expect_text(browser, ".hd-current b", "mine.txt")
    settle(browser, "Recordings")

    attend_a_class(browser, address, played)
