import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, settle, wait_for_sound
from rhythm import read
from tests.browser.actions import button, downloaded, press

STRAP = """
const [measurement, device] = [new EventTarget(), new EventTarget()];
measurement.startNotifications = async () => strap.connections++;
const service = { getCharacteristic: async (id) => id === "heart_rate_measurement" && measurement };
const server = { getPrimaryService: async (name) => name === "heart_rate" && service };
device.gatt = { connect: async () => server, disconnect() {} };
window.strap = {
    connections: 0,
    send(bytes) {
        measurement.value = new DataView(Uint8Array.from(bytes).buffer);
        measurement.dispatchEvent(new Event("characteristicvaluechanged"));
    },
    drop: () => device.dispatchEvent(new Event("gattserverdisconnected")),
};
Object.defineProperty(navigator, "bluetooth", { value: { requestDevice: async () => device } });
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
    page = visit(
        "/breathe", before="const now = Date.now; window.ahead = 0; Date.now = () => now() + ahead"
    )
    page.locator(".sweep").click()
    expect(page.locator(".sweep")).to_contain_text("step 1 of 6")
    page.evaluate("ahead = 365_000")
    # The model rings at 5.5 a minute; with its damping the peak lies at 5.3.
    expect(page.locator(".result")).to_contain_text(re.compile(r"largest swing came at (5|5\.5) "))
    expect(page.locator(".q")).to_contain_text("Resonance Q")
    press(page, "Stop and keep")
    expect(page.locator(".hd-current")).to_contain_text("Live model heart (simulated)")
