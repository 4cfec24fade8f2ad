"""Coordination's three answers, and the average breath."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import LOCK_CARD, LOUDNESS, go_to, wait_for_sound
from heartdrum.samples import load_sample
from rhythm import swing
from rhythm.sway.average import average_breath
from tests.browser.actions import button, downloaded, pick, press

# Notes when each heartbeat is due to sound, and the audio clock whenever another bead lights up.
LISTENING = """(necklace) => {
    const speaker = window.heartdrumSpeaker, hit = speaker.hit.bind(speaker);
    Object.assign(window, { hits: [], lit: [] });
    speaker.hit = (sound, when, ...rest) => {
        hits.push([sound, when]);
        hit(sound, when, ...rest);
    };
    let before = null;
    new MutationObserver(() => {
        const now = necklace.querySelector(".now");
        if (now !== before) lit.push(speaker.heardNow());
        before = now;
    }).observe(necklace, { subtree: true, attributeFilter: ["class"] });
}"""
PULSE, STROKE = 0, 1


def answers(page):
    return page.locator(".hd-card b")


def test_from_listen_it_says_what_can_be_said_and_offers_both_ways_on(visit):
    page = visit("/")
    expect(page.locator(".hd-lead")).to_contain_text("repeats")
    go_to(page, "Coordination")
    expect(answers(page)).to_contain_text(["no breath was recorded", "Yes", "a recorded breath"])
    expect(page.locator(".hd-lead")).to_contain_text("rises and falls about")
    expect(page.get_by_role("button", name="Record my pulse and breath")).to_be_visible()
    press(page, "Open a real recording with breathing")
    expect(answers(page)).to_contain_text(["Yes, by 7", "Yes", "Not beyond what sway explains"])


def test_each_answer_opens_its_picture_and_the_address_keeps_it(visit):
    page = visit("/coordination?sample=breathing&coordination_view=sway")
    expect(page.locator(".own .size")).to_have_text("The swing: 7 beats a minute")
    box = page.locator(".average").bounding_box()
    assert box["y"] + box["height"] <= 720
    pick(page, "These pictures, to download")
    assert downloaded(page, "SVG").read_text().startswith("<svg")
    press(page, "2. Does a rhythm repeat?")
    expect(page.locator(".player .necklace")).to_be_visible()
    expect(visit(page.url).locator(".player .necklace")).to_be_visible()
    press(page, LOCK_CARD)
    expect(page.locator(".wheel")).to_be_visible()
    expect(visit(page.url).locator(".wheel")).to_be_visible()


def test_the_average_breath_sounds_as_it_was_worked_out_under_one_playhead(visit):
    loop = average_breath(swing(load_sample("breathing").selected))
    page = visit("/coordination?sample=breathing&coordination_view=sway")
    expect(page.locator(".average")).to_contain_text("An average, not one real breath")
    expect(page.locator(".average .bead.on")).to_have_count(int(loop.strokes.sum()))
    button(page, "Hear it").click()
    wait_for_sound(page)
    page.locator(".average .necklace").evaluate(LISTENING)
    count = len(loop.places)
    page.wait_for_function(f"hits.filter(([sound]) => sound == {PULSE}).length > {count + 1}")
    hits, lit = (np.array(page.evaluate(name)) for name in ("hits", "lit"))
    beats_s, strokes_s = (np.sort(hits[hits[:, 0] == sound, 1]) for sound in (PULSE, STROKE))
    heard_s = np.diff(beats_s)[:count]
    assert np.sort(heard_s) == pytest.approx(
        np.sort(np.diff(loop.places, append=1) * loop.loop_s), abs=0.002
    )
    is_struck = np.isin(beats_s[1 : count + 1], strokes_s)
    assert is_struck.tolist() == (heard_s < np.roll(heard_s, 1)).tolist()
    assert np.median([np.abs(beats_s - time).min() for time in lit[-4:]]) < 0.08
    button(page, "Pause").click()
    page.wait_for_function(f"({LOUDNESS})() < 0.001")
