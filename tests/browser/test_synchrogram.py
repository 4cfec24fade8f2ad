import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import settle, wait_for_sound
from tests.browser.actions import button, downloaded, pick, press

# Notes when each heartbeat is due to sound, and the audio clock whenever another dot lights up.
LISTENING = """(widget) => {
    const speaker = window.heartdrumSpeaker, strike = speaker.strike.bind(speaker);
    Object.assign(window, { struck: [], lit: [] });
    speaker.strike = (number, when, ...rest) => {
        if (speaker.kit.instruments[number].voice === "pulse") struck.push(when);
        strike(number, when, ...rest);
    };
    new MutationObserver(() => lit.push(speaker.heardNow()))
        .observe(widget, { attributeFilter: ["data-beat"] });
}"""


def beat(page):
    return int(page.locator(".synchrogram").get_attribute("data-beat"))


def wait_for_beat(page, condition):
    widget = page.locator(".synchrogram").element_handle()
    page.wait_for_function(f"({{ dataset: {{ beat }} }}) => {condition}", arg=widget)


def level_lines(page):
    dots = page.locator(".own .dots circle")
    heights = dots.evaluate_all("(dots) => dots.map((dot) => parseFloat(dot.getAttribute('cy')))")
    return 1 + int(np.sum(np.diff(np.sort(heights[20:])) > 4))


def test_seven_to_two_shows_as_seven_lines_unless_m_is_given(visit):
    page = visit("/coordination?sample=7to2")
    expect(page.locator(".hd-lead")).to_contain_text("7 beats to 2 breaths")
    expect(page.locator(".hd-answer details")).to_contain_text("mean γ")
    expect(page.locator(".own .epoch")).to_contain_text("7:2")
    expect(page.locator(".turn")).to_have_text("two breaths")
    assert level_lines(page) == 7
    box = page.locator(".chance svg").bounding_box()
    assert box["y"] + box["height"] <= 720
    pick(page, "The whole synchrogram, to download")
    assert downloaded(page, "SVG").read_text().startswith("<svg")
    expect(visit("/coordination?sample=7to2&m=1").locator(".turn")).to_have_text("one breath")


def test_wheel_dots_and_sound_share_one_playhead(visit):
    page = visit("/coordination?sample=4to1")
    mark = page.locator(".wheel .marks circle").last
    hand = float(page.locator(".hand").get_attribute("transform")[7:-1])
    x, y = (float(mark.get_attribute(name)) for name in ("cx", "cy"))
    assert (np.degrees(np.arctan2(x, -y)) - hand + 180) % 360 == pytest.approx(180, abs=0.1)
    dot, line = (page.locator(f".own {part}").bounding_box() for part in (".now", ".playhead"))
    assert dot["x"] + dot["width"] / 2 == pytest.approx(line["x"] + line["width"] / 2, abs=2)
    start = beat(page)
    button(page, "Play").click()
    page.locator(".synchrogram").evaluate(LISTENING)
    wait_for_sound(page)
    wait_for_beat(page, f"beat > {start + 7}")
    struck, lit = (np.array(page.evaluate(name)) for name in ("struck", "lit"))
    assert np.median([np.abs(struck - time).min() for time in lit[-5:]]) < 0.05


def test_a_night_is_travelled_by_epoch_click_and_key_without_stopping(visit):
    page = visit("/coordination?sample=night")
    assert 100 <= page.locator(".own .dots circle").count() <= 220
    overview = page.get_by_role("slider", name="Place in the whole recording")
    overview.press("Home")
    wait_for_beat(page, "beat == 0")
    button(page, "Next epoch").click()
    wait_for_sound(page)
    assert "epoch" in overview.get_attribute("aria-valuetext")
    box = overview.bounding_box()
    overview.click(position={"x": box["width"] * 2.5 / 7, "y": 5})  # the hour at 7:2
    expect(page.locator(".turn")).to_have_text("two breaths")
    wait_for_beat(page, "beat > 5000")
    assert int(overview.get_attribute("aria-valuenow")) == pytest.approx(9000, abs=120)
    before = beat(page)
    button(page, "4×").click()
    expect(button(page, "4×")).to_have_attribute("aria-pressed", "true")
    assert before <= beat(page) < before + 40
    overview.press("ArrowRight")
    wait_for_beat(page, f"beat > {before + 200}")
    expect(button(page, "Pause")).to_be_visible()
    wait_for_sound(page)


def test_the_picture_plays_before_the_verdict_and_through_it(visit):
    """With a test that takes some seconds, so that Play can come first."""
    page = visit("/coordination?sample=4to1")
    page.goto(page.url.replace("4to1", "night") + "&surrogates=499&sync_surrogate=shuffled")
    button(page, "Play").click()
    expect(page.locator(".hd-lead")).to_have_text("Testing against chance…")
    wait_for_sound(page)
    page.evaluate("() => { window.run = heartdrumSpeaker.owner.run }")
    settle(page)
    expect(page.locator(".hd-lead")).to_contain_text("choose free hearts")
    assert page.evaluate("run !== null && run === heartdrumSpeaker.owner.run")


def test_the_own_recording_comes_first_and_the_examples_are_one_press_away(visit):
    page = visit("/coordination?sample=five-minutes", reduced_motion="reduce")
    expect(page.locator(".guessed")).to_be_visible()
    expect(page.locator(".title")).not_to_contain_text("simulated")
    pick(page, "Locked example")
    expect(page.locator(".title")).to_contain_text("simulated")
    place = page.locator(".own svg")
    assert "in an epoch of 4 to 1" in place.get_attribute("aria-valuetext")
    pick(page, "Drifting example")
    wait_for_beat(page, "beat > 120")
    assert "epoch" not in place.get_attribute("aria-valuetext")
    expect(page.locator(".hd-current")).to_contain_text("A real heart")
    press(page, "Open a real recording with breathing")
    expect(page.locator(".guessed")).to_be_hidden()
    expect(page.locator(".hd-lead")).to_contain_text("only swayed")
    expect(page.locator(".by-chance")).to_contain_text("but that is free")
    assert "in a brief epoch" in place.get_attribute("aria-valuetext")
    assert ":" not in page.locator(".own .epoch").first.text_content()
