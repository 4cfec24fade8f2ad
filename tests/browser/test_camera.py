"""A fingertip on the camera, played by a video."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, launched
from tests.browser.actions import button, press
from tests.browser.devices import WATCH
from tests.browser.video import RATE_HZ, colours_of
from tests.support import real

TIMES_S = np.arange(0, 30, 1 / RATE_HZ)[:, np.newaxis]
GRAIN = np.random.default_rng(0).normal(0, 0.3, (len(TIMES_S), 3))


@pytest.mark.parametrize(
    ("colours", "advice", "refusal"),
    [
        (np.add([150, 140, 120], GRAIN), "Cover the lens", "of a heartbeat"),
        (
            [180, 25, 15] * (1 + 0.02 * np.sin(7.5 * TIMES_S)) + GRAIN,
            "Press less",
            "of a heartbeat",
        ),
    ],
    ids=["wall", "red flicker"],
)
def test_what_is_no_finger_gives_no_beat_and_no_recording(filming, visit, colours, advice, refusal):
    page = visit("/my_heart?heart_task=plain", WATCH, filming(colours))
    button(page, "Start").click()
    page.wait_for_timeout(12_000)
    expect(page.locator(".message")).to_contain_text(advice)
    expect(page.locator(".gathered")).to_have_text("0:00 of 2:00")
    press(page, "Finish now")
    expect(page.locator(".message")).to_contain_text(refusal)
    expect(page.locator(".hd-current")).to_contain_text("A real heart")
    assert page.evaluate("track.readyState") == "ended"


def test_the_camera_is_a_source_on_breathe_and_goes_off_with_the_page(filming, visit):
    (trace,) = real("camera/welltory-05-frames.csv")
    page = visit("/breathe", WATCH, filming(colours_of(trace)))
    page.get_by_label("Source of the beats").select_option("camera")
    button(page, "Start").click()
    expect(page.locator(".count")).to_contain_text(re.compile(r"^(1[5-9]|[2-9]\d) beats"))
    go_to(page, "Lessons")
    page.wait_for_function("track.readyState === 'ended'")
    go_to(page, "Breathe")
    press(page, "Stop and keep")
    expect(page.locator(".hd-current")).to_contain_text("My fingertip")


def test_over_plain_http_the_camera_says_why_it_cannot_work(browser, visit, server):
    with launched(browser.browser_type, "--host-resolver-rules=MAP class.test 127.0.0.1") as other:
        page = visit(server.url.replace("127.0.0.1", "class.test") + "/my_heart", by=other)
        expect(page.locator(".how")).to_contain_text("only over HTTPS")
        button(page, "Start").click()
        expect(page.locator(".message")).to_contain_text("only over HTTPS")
