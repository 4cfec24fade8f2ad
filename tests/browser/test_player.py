import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import LOUDNESS, go_to, settle, upload, wait_for_sound
from heartdrum.samples import load_sample
from tests.browser.actions import (
    button,
    choose,
    current_beat,
    downloaded,
    press,
    unfolded,
)
from tests.sonify.listening import note_times_s
from tests.support import real

# Notes the audio clock when each drum stroke is to sound, and when each beat lights up.
WATCH = """() => {
    const speaker = window.heartdrumSpeaker, strike = speaker.strike.bind(speaker);
    window.seen = { struck: [], lit: [] };
    speaker.strike = (number, when, ...rest) => {
        if (speaker.kit.instruments[number].sound === 0) seen.struck.push(when);
        return strike(number, when, ...rest);
    };
}"""
OBSERVE = """(player) => new MutationObserver(() => {
    const { currentTime, outputLatency } = window.heartdrumSpeaker.context;
    const beat = Number(player.querySelector(".heard .point.now")?.dataset.index);
    if (beat >= 0 && beat !== seen.lit.at(-1)?.[0])
        seen.lit.push([beat, currentTime - outputLatency]);
}).observe(player, { attributeFilter: ["class"], subtree: true })"""


def test_an_uploaded_real_file_sounds_and_the_highlight_moves(visit):
    page = visit("/recordings")
    upload(page, *real("formats/polar_hrm/exercise_rri.hrm"))
    expect(page.locator(".hd-current")).to_contain_text("4,117 intervals")
    go_to(page, "Listen")
    button(page, "Play").click()
    wait_for_sound(page)
    expect(page.locator('.note.now[data-index="4"]')).to_be_visible()
    button(page, "Pause").click()
    for part in (".point", ".stroke", ".note", ".bead"):
        assert page.locator(f"{part}.now").count() == 1


def test_the_highlight_is_within_50_ms_of_the_sound_after_a_minute_and_after_a_seek(visit, alone):
    page, true_s = visit("/?sample=4to1"), load_sample("4to1").recording.end_times_s
    page.evaluate(WATCH)
    page.locator(".player").evaluate(OBSERVE)
    button(page, "Play").click()
    with unfolded(page, "Notation"):
        page.get_by_text("Drum staff").click()
    with unfolded(page, "Sound"):
        choose(page, "Instruments", "Woodblocks")

    def check_last_beats():
        seen = page.evaluate("seen")
        beats, lit_s = np.array(seen["lit"][-5:]).T
        struck_s = np.array(seen["struck"])
        nearest_s = struck_s[np.abs(struck_s - lit_s[:, np.newaxis]).argmin(axis=1)]
        assert lit_s == pytest.approx(nearest_s, abs=0.05)
        assert np.diff(nearest_s) == pytest.approx(np.diff(true_s[beats.astype(int)]), abs=0.001)
        return struck_s

    page.wait_for_function("seen.lit.at(-1)?.[0] >= 56", timeout=120_000, polling=200)
    # A browser that is starved of processor time drops frames, whatever the page does.
    with alone():
        page.wait_for_function(f"seen.lit.at(-1)[0] >= {current_beat(page) + 6}", polling=200)
        # Neither the changed controls nor the turned pages moved, repeated or dropped a stroke.
        assert np.diff(check_last_beats()[1:62]) == pytest.approx(np.diff(true_s[:61]), abs=0.001)
        page.locator(".overview").click()
        page.wait_for_function("seen.lit.at(-7)[0] > 250", polling=200)
        check_last_beats()


def test_seeking_switching_looping_and_the_space_bar(visit):
    page = visit("/?sample=7to2")
    page.locator('.heard .note[data-index="9"]').click(force=True)
    assert current_beat(page) == 9
    page.locator(".heard .window").press("ArrowRight")
    expect(page.locator(".heard .window")).to_have_attribute(
        "aria-valuetext", re.compile(r"0:\d\d, \d\d beats a minute, (no )?faster than")
    )
    press(page, "Shuffled")
    assert current_beat(page) == 10
    expect(page.locator(".colours")).to_contain_text("random order. Nothing is coloured")
    press(page, "Simulated")
    press(page, "Loop")
    page.locator("h1").click()
    page.keyboard.press("Space")
    wait_for_sound(page)
    page.keyboard.press("Space")
    page.wait_for_function(f"({LOUDNESS})() < 1e-4")
    press(page, "Clearest pattern")
    expect(page.locator("figcaption")).to_contain_text("7 beats to 2 breaths")
    assert page.locator(".necklace .bead").count() == 7


def test_the_end_of_a_night_is_reached_by_keyboard(visit):
    page = visit("/?sample=night")
    page.locator(".overview").press("End")
    expect(page.locator(".player")).to_have_attribute(
        "data-beat", str(len(load_sample("night").recording) - 1)
    )


def test_downloads_follow_the_selection_and_the_mixer(visit):
    page = visit("/?sample=4to1&start=20&end=40")
    with unfolded(page, "Sound"):
        press(page, "Drum")
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    midi = downloaded(page, "MIDI").read_bytes()
    beats = len(load_sample("4to1").recording.select(20, 40)) + 1
    assert (len(note_times_s(midi, 63)), len(note_times_s(midi, 68))) == (beats, 0)
    assert downloaded(page, "FLAC").read_bytes().startswith(b"fLaC")
    assert "<audio" in downloaded(page, "Report (HTML)").read_text("utf-8")


def test_the_workshop_keeps_or_changes_the_class_and_jumps_to_the_heart(visit):
    page = visit("/patterns?sample=night")
    page.locator('.card[data-word="0010011"]').click()
    wait_for_sound(page)
    for name in ("Rotate", "Complement"):
        button(page, name).click()
        expect(page.locator(".about b")).to_have_text("Class 22 · 7:2")
    page.get_by_role("switch", name="Bead 1").press("Enter")
    expect(page.locator(".about b")).not_to_contain_text("Class 22")
    page.get_by_label("Known timelines").select_option("tresillo")
    expect(page.locator(".about b")).to_contain_text("Class 38")
    page.locator('.card[data-word="0010011"]').click()
    button(page, "Hear where this heart plays it").click()
    settle(page, "Listen")
    expect(page.get_by_role("img", name="Necklace of class 22")).to_be_visible()


def test_the_game_plays_one_clip_at_a_time_and_scores_against_guessing(visit):
    page = visit("/chance?chance_view=game")
    button(page, "Play A").click()
    button(page, "Play B").click()
    assert button(page, "Pause").count() == button(page, "Play A").count() == 1
    for played in range(10):
        expect(page.get_by_text(f"Round {played + 1} of 10")).to_be_visible()
        press(page, "A is the real heart")
    expect(page.locator(".hd-notice")).to_contain_text("of 10 right. A coin does at least as well")
