import json
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, settle, wait_for_sound
from rhythm import breaths, read
from tests.browser.actions import button, downloaded, press
from tests.browser.devices import CLOCK, STRAP
from tests.support import intervals

WAKE_LOCK = """
window.locks = 0;
navigator.audioSession = { type: "auto" };
navigator.wakeLock.request = async () => ({ number: locks++, release: () => locks-- });
"""
# Each packet with the intervals in it, in 1/1024 s.
PACKETS = {
    "10 43 72 03 8A 03": [882, 906],  # two intervals
    "00 40": [],  # none
    "11 43 00 80 03": [896],  # 16-bit rate
    "18 43 FF 01 70 03": [880],  # energy field
    "1F 43 00 10 27 90 03 60 03": [912, 864],  # both, and skin contact
}


def send_all(page, connection):
    page.wait_for_function(f"strap.connections === {connection}")
    for packet in PACKETS:
        page.evaluate("strap.send", list(bytes.fromhex(packet)))


def kept(page, name="Stop and keep"):
    button(page, name).click()
    expect(page.locator(".hd-current")).to_contain_text("Live ")
    settle(page)
    go_to(page, "Recordings")
    return read(downloaded(page, "Save session"))


def test_strap_packets_survive_a_dropped_connection_a_page_change_and_a_reload(visit):
    page = visit("/breathe", before=STRAP)
    page.get_by_label("Source of the beats").select_option("strap")
    button(page, "Start").click()
    send_all(page, 1)
    page.evaluate("strap.drop()")
    expect(page.locator(".message")).to_contain_text("connection dropped")
    go_to(page, "Lessons")
    send_all(page, 2)
    go_to(page, "Breathe")
    page.reload()
    settle(page)
    button(page, "Go on").click()
    send_all(page, 1)
    press(page, "Stop and keep")
    expect(page.locator(".hd-current")).to_contain_text("Live from a chest strap")
    go_to(page, "Recordings")
    recording = read(downloaded(page, "Save session"))
    sent = np.concatenate(list(PACKETS.values())) * 1000 / 1024
    assert recording.intervals_ms == pytest.approx(np.tile(sent, 3), abs=0.001)
    assert np.flatnonzero(recording.after_gap).tolist() == [6, 12]


def test_a_browser_without_bluetooth_is_offered_the_replay(visit):
    page = visit("/breathe", before="delete Navigator.prototype.bluetooth")
    page.get_by_label("Source of the beats").select_option("strap")
    expect(page.locator(".message")).to_contain_text("no Web Bluetooth")
    expect(page.get_by_label("Source of the beats")).to_have_value("replay")
    button(page, "Pacer sound").click()
    button(page, "Start").click()
    wait_for_sound(page)
    expect(page.locator(".count")).to_contain_text("3 beats")


def test_the_sweep_finds_the_model_hearts_own_rate(visit):
    page = visit("/breathe", before=CLOCK)
    page.locator(".sweep").click()
    expect(page.locator(".sweep")).to_contain_text("step 1 of 6")
    page.evaluate("skip(365)")
    # The model rings at 5.5 a minute; with its damping the peak lies at 5.3.
    expect(page.locator(".result")).to_contain_text(re.compile(r"largest swing came at (5|5\.5) "))
    expect(page.locator(".q")).to_contain_text("Resonance Q")
    press(page, "Stop and keep")
    expect(page.locator(".hd-current")).to_contain_text("Live model heart")
    expect(page.locator(".hd-current")).to_contain_text("(simulated)")


@pytest.mark.parametrize(("hours", "goes_on"), [(0.1, True), (9, False)])
def test_sleep_is_a_gap_or_the_end_and_never_beats_to_catch_up_on(visit, hours, goes_on):
    page = visit("/breathe", before=CLOCK)
    button(page, "Start").click()
    page.evaluate("skip(20)")
    page.evaluate(f"ahead += {hours * 3_600_000}")
    if goes_on:
        page.evaluate("skip(20)")
    else:
        expect(page.locator(".message")).to_contain_text("ended when this device slept")
        expect(button(page, "Go on")).to_be_hidden()
    recording = kept(page)
    assert recording.after_gap.sum() == goes_on
    assert 18 * (1 + goes_on) < len(recording) < 40 * (1 + goes_on)


def test_three_lost_beats_are_a_gap_and_the_sound_goes_on_with_the_screen_awake(visit):
    page = visit("/my_heart?heart_view=strap&heart_task=plain", before=STRAP + CLOCK + WAKE_LOCK)
    button(page, "Start").click()
    page.wait_for_function("strap.connections === 1 && locks === 1")
    page.evaluate("wear(12)")
    page.evaluate("ahead += 3000")
    page.evaluate("wear(6)")
    page.evaluate("window.wearing = setInterval(() => strap.send(second(1)), 1000)")
    page.wait_for_timeout(4000)  # by when all that was scheduled before has sounded
    wait_for_sound(page)
    page.evaluate("clearInterval(wearing); strap.send([0x14, 60, 0, 2])")
    expect(page.locator(".message")).to_contain_text("does not touch the skin")
    recording = kept(page, "Finish now")
    assert np.flatnonzero(recording.after_gap).tolist() == [12]
    assert recording.intervals_ms.min() > 900
    assert page.evaluate("[locks, navigator.audioSession.type]") == [0, "playback"]


@pytest.mark.parametrize("way", ["tapped", "paced"])
def test_breathing_by_hand_becomes_the_recordings_breathing_and_says_so(visit, way):
    page = visit("/my_heart?heart_view=strap&heart_task=plain", before=STRAP + CLOCK)
    button(page, "I mark it" if way == "tapped" else "Pacer").click()
    button(page, "Start").click()
    page.wait_for_function("strap.connections === 1")
    for breath in range(6):
        hold = page.mouse if breath % 2 else page.keyboard
        key = () if breath % 2 else ("Space",)
        if way == "tapped":
            page.locator(".pad").hover()
            hold.down(*key)
        page.evaluate("wear(4)")
        if way == "tapped":
            hold.up(*key)
        page.evaluate("wear(6)")
    press(page, "Finish now")
    settle(page, "Listen")
    expect(page.locator(".player").get_by_text(way, exact=True).first).to_be_visible()
    go_to(page, "Recordings")
    recording = read(downloaded(page, "Save session"))
    assert list(recording.signals) == [f"Breathing ({way})"]
    assert breaths(recording).rate_per_min == pytest.approx(6, abs=0.6)


def test_live_beats_that_release_0_1_0_stored_can_be_kept(visit):
    beats = {"intervals": intervals().tolist(), "times": (intervals().cumsum() / 1000).tolist()}
    old = {"source": "strap", "simulated": False, "clock": "2026-01-05T09:30:00", "started": 0}
    text = json.dumps(json.dumps(old | beats | {"stages": []}))
    page = visit("/breathe", before=f"sessionStorage.setItem('heartdrum-live-1', {text})")
    assert kept(page).intervals_ms.tolist() == beats["intervals"]
    assert page.evaluate("sessionStorage.getItem('heartdrum-live-1')") is None
