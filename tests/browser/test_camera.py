"""A fingertip on the camera, played by a video."""

import re
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks import camera
from benchmarks.common import HEARTDRUM
from benchmarks.driving import go_to, launched, serving, settle, wait_for_sound
from rhythm import read
from tests.browser.actions import button, current_beat, downloaded, press
from tests.browser.video import RATE_HZ, camera_flags, colours_of, write_video
from tests.support import real

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
WATCH = """
const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async (wishes) => {
    const stream = await ask(wishes);
    window.track = Object.assign(stream.getTracks()[0], {
        getCapabilities: () => ({ torch: true }),
        applyConstraints: async ({ advanced }) => { window.torch = advanced[0].torch },
    });
    return stream;
};
"""
TIMES_S = np.arange(0, 30, 1 / RATE_HZ)[:, np.newaxis]
GRAIN = np.random.default_rng(0).normal(0, 0.3, (len(TIMES_S), 3))


@pytest.fixture
def filming(browser, tmp_path):
    browsers = []

    def of(colours):
        flags = camera_flags(write_video(tmp_path / "camera.y4m", colours))
        browsers.append(launched(browser.browser_type, *flags))
        return browsers[-1]

    yield of
    for one in browsers:
        one.close()


def test_two_minutes_of_a_real_finger_lead_from_the_first_screen_to_hearing_it(
    filming, visit, tmp_path, monkeypatch, alone
):
    (trace,) = real("camera/welltory-17-frames.csv")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with serving(tmp_path / "log", (*HEARTDRUM, "--https", "--no-browser", "--port")) as server:
        address, phone = server.url.replace("http", "https"), filming(colours_of(trace))
        page = visit(address, WATCH, phone, ignore_https_errors=True, **PHONE)
        sent = []
        page.on("request", lambda request: sent.append(request.post_data_buffer))
        expect(page.get_by_text("Use my heartbeat")).to_be_in_viewport()
        page.get_by_text("Use my heartbeat").tap()
        settle(page, "My heart")
        expect(button(page, "Start")).to_be_in_viewport()
        # A busy machine makes the video's frames late, which a camera's own clock never is.
        with alone():
            button(page, "Start").tap()
            wait_for_sound(page)
            page.wait_for_timeout(25_000)
        expect(page.locator(".message")).to_contain_text("That is your pulse")
        assert len(page.locator(".trail path").get_attribute("d")) > 1000
        record = "JSON.parse(sessionStorage['heartdrum-live-1'])"
        frames, times_s = page.evaluate(f"[{record}.frames, {record}.times]")
        assert {len(frame) for frame in frames} == {4}
        assert times_s[1] - frames[0][0] / 1000 < 4.5  # the first beat sounds half a second later
        expect(page.locator("h1")).to_have_text("Listen", timeout=200_000)
        settle(page)
        assert page.evaluate("[torch, track.readyState]") == [True, "ended"]
        wait_for_sound(page)
        expect(button(page, "Pause")).to_be_visible()
        time.sleep(2.5)
        assert current_beat(page) > 0
        expect(page.get_by_text("A camera's patterns are indicative only")).to_be_visible()
        go_to(page, "Recordings")
        recording = read(downloaded(page, "Save session"))
        page.close()
    assert not any(sent)
    assert 110 < recording.intervals_ms[recording.valid].sum() / 1000 < 140
    # The video starts again after 91 s.
    quiet, whole = (
        camera.agreement(recording.select(0, end_s), camera.strap_of(trace)) for end_s in (28, 88)
    )
    assert len(quiet.errors_ms) > 22 and quiet.errors_ms.mean() < 10
    _, covered, symbols = camera.pooled([whole])
    assert covered > 0.8 and symbols > 0.88


@pytest.mark.parametrize(
    ("colours", "advice", "refusal"),
    [
        (np.add([150, 140, 120], GRAIN), "Cover the lens", "No finger covered the lens"),
        (
            [180, 25, 15] * (1 + 0.02 * np.sin(7.5 * TIMES_S)) + GRAIN,
            "Press less",
            "of a heartbeat",
        ),
    ],
    ids=["wall", "red flicker"],
)
def test_what_is_no_finger_gives_no_beat_and_no_recording(filming, visit, colours, advice, refusal):
    page = visit("/my_heart", WATCH, filming(colours))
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
