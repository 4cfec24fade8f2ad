"""A phone's several lenses, played by one video under several names."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import launched
from tests.browser.actions import button
from tests.browser.video import camera_flags, write_video
from tests.support import fingertip, intervals

LENSES = """
const devices = navigator.mediaDevices, ask = devices.getUserMedia.bind(devices);
const labels = ["Front Camera", "Back Triple Camera", "Back Camera", "Back Dual Camera"];
devices.enumerateDevices = async () =>
    labels.map((label) => ({ kind: "videoinput", label, deviceId: label }));
window.opened = [];
devices.getUserMedia = async ({ video: { deviceId, ...wishes } }) => {
    const lens = deviceId?.exact ?? "Back Triple Camera";
    if (lens === "Back Dual Camera") throw new DOMException("busy", "NotReadableError");
    const stream = await ask({ video: wishes });
    const getSettings = () => ({ deviceId: lens });
    opened.push(Object.assign(stream.getTracks()[0], { lens, getSettings }));
    return stream;
};
"""
STATES = "opened.map((track) => `${track.lens} ${track.readyState}`)"


@pytest.fixture
def page(browser, visit, tmp_path):
    """A pale fingertip, which takes some seconds to be believed."""
    colours = fingertip(intervals(40))[1] / [200, 30, 12] * [110, 150, 120]
    flags = camera_flags(write_video(tmp_path / "camera.y4m", colours))
    with launched(browser.browser_type, *flags) as phone:
        page = visit("/my_heart?heart_task=plain", LENSES, phone)
        button(page, "Start").click()
        expect(page.get_by_label("What the camera sees")).to_be_visible()
        yield page


def test_the_plain_lens_opens_and_another_leaves_a_gap_and_finds_a_pale_pulse(page):
    page.wait_for_function("opened.length === 2")
    assert page.evaluate(STATES) == ["Back Triple Camera ended", "Back Camera live"]
    expect(page.locator(".message")).to_contain_text("Cover the lens")
    preview = page.get_by_label("What the camera sees").element_handle()
    page.wait_for_function("video => video.currentTime > 0 && video.videoWidth > 0", arg=preview)
    button(page, "Try another lens").click()
    expect(page.locator(".message")).to_contain_text("That is your pulse", timeout=40_000)
    assert page.evaluate(STATES)[1:] == ["Back Camera ended", "Back Triple Camera live"]
    expect(page.get_by_label("What the camera sees")).to_be_hidden()
    page.evaluate("dispatchEvent(new Event('pagehide'))")
    record = page.evaluate("JSON.parse(sessionStorage['heartdrum-live-1'])")
    times_s = np.array(record["frames"])[:, 0] / 1000
    change = np.diff(times_s).argmax()
    assert times_s[change + 1] - times_s[change] > 0.9
    assert record["times"][0] - record["intervals"][0] / 1000 > times_s[change + 1]


def test_a_muted_camera_is_waited_for_and_then_switched_off(page):
    page.wait_for_function("opened.length === 2")
    page.evaluate(
        "window.muted = true; Object.defineProperty(opened[1], 'muted', {get: () => muted})"
    )
    expect(page.locator(".message")).to_contain_text("The camera has paused")
    page.evaluate("muted = false")
    expect(page.locator(".message")).not_to_contain_text("The camera has paused")
    page.evaluate("muted = true")
    expect(page.locator(".message")).to_contain_text("sent no pictures", timeout=30_000)
    assert page.evaluate(STATES)[1] == "Back Camera ended"
    expect(page.get_by_label("What the camera sees")).to_be_hidden()
