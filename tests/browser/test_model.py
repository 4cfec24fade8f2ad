"""The live model heart, dragged while it sounds."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import LOUDNESS, go_to, settle, wait_for_sound
from tests.browser.actions import button, press

SPEED = 4
# Notes each hit, and whether it was unplugged before its time.
LISTEN = """() => {
    const speaker = window.heartdrumSpeaker, hit = speaker.hit.bind(speaker);
    window.hits = [];
    speaker.hit = (sound, when, gain, into) => {
        const note = { sound, when, asked: speaker.context.currentTime, heard: true };
        const unplug = into.disconnect.bind(into);
        into.disconnect = () => { note.heard &&= speaker.context.currentTime >= when; unplug(); };
        hits.push(note);
        hit(sound, when, gain, into);
    };
}"""
NOW = "heartdrumSpeaker.context.currentTime"


def place(page, rate, coupling):
    """On the screen, by the map's own scale: 11 to 22 breaths a minute is one octave."""
    box = page.locator(".plot").bounding_box()
    return {
        "x": box["x"] + np.log2(rate / 11) * box["width"],
        "y": box["y"] + (1 - coupling) * box["height"],
    }


def verdict(page):
    return page.locator(".verdict").get_by_role("status")


def value(page, term):
    return float(page.get_by_role("slider", name=term).input_value())


def heard(page, sound):
    hits = page.evaluate(f"hits.filter((hit) => hit.heard && hit.when < {NOW})")
    assert all(hit["asked"] <= hit["when"] for hit in hits)
    return np.sort([hit["when"] for hit in hits if hit["sound"] == sound])


def last_strokes(page, count):
    return np.isin(heard(page, 0), heard(page, 1))[-count - 1 : -1]


def test_a_dragged_heart_locks_slips_and_catches_at_7_to_2_with_no_break_in_the_sound(visit):
    page = visit("/model")
    expect(verdict(page)).to_have_text("Slipping")
    for part in (".sliders", ".map", ".wheel", ".timeline"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.get_by_label("Speed").select_option(str(SPEED))
    page.evaluate(LISTEN)
    button(page, "Play").click()
    wait_for_sound(page)

    page.mouse.move(**place(page, 16.1, 0.15))
    page.mouse.down()
    page.mouse.move(**place(page, 15.2, 0.8), steps=12)
    expect(verdict(page)).to_have_text("Locked at 4:1")
    strokes = last_strokes(page, 12)
    assert strokes.sum() == 6 and (strokes[4:] == strokes[:-4]).all()
    page.mouse.move(**place(page, 16.25, 0.3), steps=12)
    expect(verdict(page)).to_have_text("Slipping")
    page.mouse.move(**place(page, 17.15, 0.8), steps=12)
    page.mouse.up()
    expect(verdict(page)).to_have_text("Locked at 7:2")
    # What is heard keeps to the breath, not to the heart's own 60 a minute.
    pulses = heard(page, 0)
    assert SPEED * (pulses[-1] - pulses[-15]) == pytest.approx(4 * 60 / 17.15, rel=0.03)

    press(page, "Keep this")
    expect(page.locator(".hd-current")).to_contain_text("Your own model heart (simulated)")
    expect(button(page, "Kept ✓")).to_be_visible()
    page.wait_for_function(f"{NOW} > {page.evaluate(NOW) + 2}")
    # A missed beat would make 2 s and a doubled one 0.
    pulses = heard(page, 0)
    assert SPEED * np.diff(pulses) == pytest.approx(1, abs=0.15)
    assert SPEED * (page.evaluate(NOW) - pulses[-1]) < 4 and len(heard(page, 4)) > len(pulses)

    page.get_by_text("Test its locking against chance").click()
    settle(page, "Coordination")
    expect(page.locator(".hd-answer")).to_contain_text("7:2")
    page.wait_for_function(f"({LOUDNESS})() < 0.001")
    fresh = visit(page.url)
    go_to(fresh, "Model heart")
    expect(verdict(fresh)).to_have_text("Locked at 7:2")


def test_a_slider_is_heard_within_two_beats_though_more_were_scheduled(visit):
    page = visit("/model")
    page.get_by_label("Speed").select_option(str(SPEED))
    page.evaluate(LISTEN)
    button(page, "Play").click()
    wait_for_sound(page)
    pulse = page.get_by_role("slider", name="pulse rate")
    pulse.evaluate(f"(input) => input.addEventListener('input', () => {{ window.moved = {NOW} }})")
    pulse.press("End")
    page.wait_for_function(f"{NOW} > moved + 2")
    pulses = heard(page, 0)
    after = pulses[pulses > page.evaluate("moved")]
    assert SPEED * np.diff(after[1:]) == pytest.approx(60 / 90, abs=0.08)


def test_keys_lock_a_silent_heart_and_an_uncoupled_one_is_only_near(visit):
    page = visit("/model", reduced_motion="reduce")
    picture = page.get_by_role("application")
    for key in ["ArrowUp"] * 6 + ["ArrowLeft"] * 5:
        picture.press(key)
    assert (value(page, "breathing rate"), value(page, "coupling")) == (15.1, 0.75)
    expect(verdict(page)).to_have_text("Locked at 4:1")
    assert "in the wedge of 4:1" in picture.get_attribute("aria-label")
    page.get_by_role("slider", name="coupling").press("Home")
    expect(verdict(page)).to_have_text("Near 4:1")


def test_a_finger_drags_the_dot_and_not_the_page(visit):
    page = visit("/model", viewport={"width": 390, "height": 700}, has_touch=True, is_mobile=True)
    screen = page.context.new_cdp_session(page)
    path = [place(page, 16, 0.1), place(page, 17, 0.4), place(page, 20, 0.8)]
    for kind, point in zip(("touchStart", "touchMove", "touchMove"), path, strict=True):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(verdict(page)).to_have_text("Locked at 3:1")
    assert place(page, 20, 0.8) == path[-1]


def test_the_simulator_points_here(visit):
    page = visit("/recordings")
    page.get_by_role("tab", name="Simulate").click()
    page.get_by_text("Play with a heart while it sounds").click()
    settle(page, "Model heart")
    expect(verdict(page)).to_be_visible()
