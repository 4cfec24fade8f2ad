"""Own recordings outlast a reload, a lost connection and the server itself."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, serving, settle, upload
from rhythm import Recording, Session, Signal, read, save_session
from rhythm.readers.session_file import load_session
from rhythm.readers.source import Source
from tests.browser.actions import button, choose, downloaded, drag_across, press
from tests.rhythm.readers.test_session_file import VERSION_1
from tests.support import ROOT, intervals

SOCKETS = """
window.sockets = [];
window.WebSocket = class extends WebSocket {
    constructor(...given) { super(...given); sockets.push(this) }
};
"""
# Notes any moment at which the sample stands in for the user's own recording.
WATCH = """
new MutationObserver(() => {
    const open = document.querySelector(".hd-current")?.textContent;
    if (location.search.includes("own=1") && open?.includes("A real heart")) window.swapped = true;
}).observe(document, { subtree: true, childList: true });
"""


def drop(page, path, seed=0):
    path.write_text("\n".join(map(str, intervals(300, seed))))
    upload(page, path)


def expect_open(page, name):
    expect(page.locator(".hd-current b")).to_have_text(name)
    settle(page)


def rows(page):
    return page.get_by_test_id("stMain").locator(".recordings li")


def held(page):
    return page.evaluate("JSON.stringify([{ ...sessionStorage }, { ...localStorage }])")


def test_the_same_session_is_back_after_a_reload_a_lost_connection_and_a_restart(
    visit, tmp_path, monkeypatch
):
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "1")

    def saved_once_given_back():
        page.wait_for_function("window.given === true")
        expect_open(page, "mine.txt")
        assert not page.evaluate("window.swapped")
        page.evaluate("given = false")
        return downloaded(page, "Save session").read_bytes()

    giving = """const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (bytes) {
        window.given ||= new TextDecoder().decode(bytes).includes('"restored"');
        send.call(this, bytes);
    };"""
    with serving(tmp_path / "first") as server:
        page = visit(f"{server.url}/recordings", giving + SOCKETS + WATCH)
        drop(page, tmp_path / "mine.txt")
        drag_across(page, 0.2, 0.3)
        page.get_by_placeholder("Label it").fill("coughing")
        page.keyboard.press("Enter")
        expect(page.locator(".marks").get_by_text("coughing")).to_be_visible()
        settle(page)
        drag_across(page, 0.4, 0.5)
        page.get_by_role("button", name="Mask ").filter(has_text=" to ").click()
        settle(page)
        page.get_by_test_id("stSidebar").get_by_role("slider").last.press("ArrowLeft")
        expect(button(page, "All")).to_be_enabled()
        settle(page)
        saved = downloaded(page, "Save session")
        assert not read(saved).valid.all() and [e.label for e in read(saved).events] == ["coughing"]

        page.reload()
        assert saved_once_given_back() == saved.read_bytes()

        page.context.set_offline(True)
        page.evaluate("sockets.at(-1).close()")
        page.wait_for_timeout(3000)
        page.context.set_offline(False)
        assert saved_once_given_back() == saved.read_bytes()

    with serving(tmp_path / "second", port=int(server.url.rpartition(":")[2])):
        assert saved_once_given_back() == saved.read_bytes()
        other = visit(page.url)
        expect(other.locator(".hd-caution")).to_contain_text("someone's own recording")
        go_to(other, "My heart")
        assert "mine.txt" not in other.content() + held(other) and rows(other).count() == 0
        for each in (page, other):
            each.close()
    assert "Traceback" not in (tmp_path / "first").read_text() + (tmp_path / "second").read_text()


def test_replaced_recordings_stay_in_a_list_and_on_the_device_only_if_asked(visit, tmp_path):
    page = visit("/recordings")
    for name, seed in (("one.txt", 1), ("two.txt", 2), ("one.txt", 1), ("<b id=x>.txt", 3)):
        drop(page, tmp_path / name, seed)
    page.get_by_role("tab", name="Simulate").click()
    choose(page, "Preset", "Locked at 7:2")
    page.reload()
    press(page, "Open two.txt")
    expect_open(page, "two.txt")
    go_to(page, "My heart")
    expect(rows(page).locator("p > b")).to_have_text(["<b id=x>.txt", "one.txt", "two.txt"])
    assert "heartdrum-" not in page.evaluate("Object.keys(localStorage).join()")
    rows(page).filter(has_text="two.txt").get_by_label("Keep on this device").check()

    later = page.context.new_page()
    later.goto(page.url.partition("?")[0])
    expect(rows(later).locator("p > b")).to_have_text(["two.txt"])
    rows(later).get_by_role("button", name="Open two.txt").click()
    expect_open(later, "two.txt")
    button(later, "Delete").click()
    button(later, "Delete for good?").click()
    expect(later.locator(".hd-caution")).to_contain_text("two.txt is deleted")
    assert "two.txt" not in held(later)
    expect(rows(page)).to_have_count(2)


def test_a_trace_that_is_too_large_says_so_before_and_after(visit, tmp_path):
    ecg = Signal(np.random.default_rng(0).normal(size=400_000), 1500, "ecg")
    recording = Recording.from_intervals(intervals(300), signals={"ECG": ecg})
    save_session(Session(recording), tmp_path / "large.heartdrum")
    upload(page := visit("/recordings"), tmp_path / "large.heartdrum")
    expect(page.locator(".hd-caution")).to_contain_text("A reload keeps the beats, but not ECG")
    page.reload()
    expect(page.locator(".hd-caution")).to_contain_text("is back without ECG")
    expect(page.locator(".hd-current")).to_contain_text("300 intervals")


def test_full_storage_says_so_before_and_after(visit, tmp_path):
    page = visit("/recordings")
    fill = """for (let size = 2 ** 22, i = 0; size > 300; i++) {
        try { sessionStorage[i] = "x".repeat(size) } catch { size /= 2 }
    } delete sessionStorage.spare"""
    page.evaluate(f"() => {{ sessionStorage.spare = 'x'.repeat(200); {fill} }}")
    drop(page, tmp_path / "mine.txt")
    expect(page.locator(".hd-caution")).to_contain_text("so a reload closes this recording")
    page.reload()
    expect(page.locator(".hd-caution")).to_contain_text("mine.txt cannot be brought back")


def test_what_version_1_kept_on_a_device_opens(visit):
    text = (ROOT / "tests" / "saved" / "held-1.json").read_text()
    key = f"heartdrum-recording-{json.loads(text)['id']}"
    page = visit("/recordings", f"localStorage[{key!r}] = {json.dumps(text)}")
    press(page, "Open held.txt")
    expect_open(page, "held.txt")
    expect(page.locator(".hd-current")).to_contain_text("20 intervals")
    assert read(downloaded(page, "Save session")).intervals_ms.tolist() == [990, 1010] * 20


def test_all_that_release_0_2_0_stored_opens_whole(visit):
    def opened(title):
        if title:
            press(page, f"Open {title}")
        return load_session(Source.from_bytes("", downloaded(page, "Save session").read_bytes()))

    dump = json.loads((ROOT / "tests" / "saved" / "browser-0.2.0.json").read_text())
    put_back = (f"Object.assign({name}, {json.dumps(items)});" for name, items in dump.items())
    page = visit("/recordings?own=1", "".join(put_back))
    expect_open(page, "labelled.txt")
    expect(rows(page).filter(has_text="kept.txt").get_by_role("checkbox")).to_be_checked()

    labelled = opened(None)
    assert labelled.recording.intervals_ms.tolist() == [800, 820, 840, 820] * 50
    assert [event.label for event in labelled.recording.events] == ["coughing"]
    assert labelled.selection == (0, 163) and not labelled.recording.valid.all()
    assert opened("kept.txt").recording.intervals_ms.tolist() == [900, 920, 940, 920] * 50
    assert opened("compared.txt").recording.intervals_ms.tolist() == [700, 720, 740, 720] * 50
    full = opened("Mine (simulated)")
    assert (full.recording.digest, full.selection) == (VERSION_1.recording.digest, (1, 9))
    expect(rows(page)).to_have_count(4)
    expect(page.locator(".st-key-link_notes .hd-caution")).to_have_count(0)

    go_to(page, "Breathe")
    button(page, "Stop and keep").click()
    expect(page.locator(".hd-current")).to_contain_text("Live ")
    page.wait_for_function("!sessionStorage['heartdrum-live-1']")
    settle(page)
    go_to(page, "Recordings")
    live, beats = opened(None).recording, json.loads(dump["sessionStorage"]["heartdrum-live-1"])
    assert live.intervals_ms == pytest.approx(beats["intervals"], abs=0.001)
    assert list(live.signals) == ["Breathing (paced)"]


def test_a_data_set_is_not_held_and_compare_says_so_before_and_after(visit, tmp_path):
    drop(page := visit("/compare"), tmp_path / "mine.txt")
    expect(page.get_by_text("a reload closes this data set")).to_be_visible()
    page.reload()
    expect(page.locator(".hd-caution")).to_contain_text("Drop its files again")
