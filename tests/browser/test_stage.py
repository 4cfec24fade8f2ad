import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import go_to, settle, upload, wait_for_sound
from heartdrum.samples import load_sample
from rhythm import Recording, Session, Signal, save_session
from tests.browser.actions import button, current_beat, press, unfolded

# For each kind of mark, the centre of each beat's on the screen, all in one frame.
CENTRES = """(lane) => Object.fromEntries([".column", ".point", ".stroke", ".note"].map((kind) => [
    kind,
    [...lane.querySelectorAll(kind)].map((mark) => {
        const head = mark.querySelector(".head") ?? mark;
        const { x, y, width, height } = head.getBoundingClientRect();
        return [Number(mark.dataset.index), x + width / 2, y + height / 2, mark.matches(".on")];
    }),
]))"""
# The audio clock, and where the playhead is within the rows, on each of so many frames.
SWEEP = """async (lane, frames) => {
    const seen = [], middle = (node) => {
        const { x, width } = node.getBoundingClientRect();
        return x + width / 2;
    };
    while (seen.length < frames) {
        await new Promise(requestAnimationFrame);
        const lit = lane.querySelector(".point.now");
        const head = middle(lane.querySelector(".playhead"));
        seen.push([Number(lit.dataset.index), head - middle(lit), head]);
    }
    return seen;
}"""


def centres(page):
    return {
        kind: np.array(marks, float)
        for kind, marks in page.locator(".heard").evaluate(CENTRES).items()
    }


@pytest.mark.parametrize("width", [1280, 390])
def test_every_mark_stands_in_its_beats_column_and_up_is_faster(visit, width):
    page, recording = visit(viewport={"width": width, "height": 720}), load_sample("five-minutes")
    button(page, "Play").click()
    wait_for_sound(page)
    marks = centres(page)
    beats = marks[".column"][:, 0].astype(int)
    times_s = recording.recording.end_times_s[beats]
    true_x = np.polyval(np.polyfit(times_s, marks[".column"][:, 1], 1), times_s)
    assert len(beats) > 20
    assert np.diff(true_x).min() > 15
    for found in marks.values():
        assert found[:, 0].tolist() == beats.tolist()
        assert found[:, 1] == pytest.approx(true_x, abs=2)
    intervals_ms = recording.recording.intervals_ms[beats]
    assert marks[".stroke"][1:, 3].tolist() == (np.diff(intervals_ms) < 0).tolist()
    # The screen's y grows downwards, as the interval does.
    for kind in (".point", ".note"):
        assert np.corrcoef(marks[kind][:, 2], intervals_ms)[0, 1] > 0.85


def test_the_rows_glide_under_a_still_playhead_and_the_disc_swells(visit):
    page = visit()
    button(page, "Play").click()
    wait_for_sound(page)
    page.wait_for_timeout(1500)
    size = page.locator(".disc").bounding_box()["width"]
    beat, past_px, head_px = np.array(page.locator(".heard").evaluate(SWEEP, 90)).T
    assert np.ptp(head_px) < 1
    assert past_px.min() > -1
    assert len(set(past_px.round(1))) > 10 * len(set(beat))
    page.wait_for_function(
        "([disc, size]) => Math.abs(disc.getBoundingClientRect().width - size) > 15",
        arg=[page.locator(".disc").element_handle(), size],
    )


def test_with_reduced_motion_the_playhead_steps_from_column_to_column(visit):
    page = visit("/?sample=4to1", reduced_motion="reduce")
    button(page, "Play").click()
    expect(page.locator(".player")).to_have_attribute("data-beat", "1")
    _, past_px, _ = np.array(page.locator(".heard").evaluate(SWEEP, 90)).T
    assert np.abs(past_px).max() < 1


def test_the_breath_is_solid_if_recorded_dashed_if_estimated_and_absent_if_too_weak(visit):
    def dashes(page):
        return page.locator(".heard .breath").evaluate("(p) => getComputedStyle(p).strokeDasharray")

    assert dashes(visit("/?sample=breathing")) == "none"
    page = visit()
    assert dashes(page) != "none"
    assert page.locator(".heard .breath").bounding_box()["width"] > 500
    press(page, "Shuffled")
    expect(page.locator(".heard .for-breath")).to_contain_text("cannot be told from this pulse")
    assert page.locator(".heard .breath").get_attribute("d") == ""
    assert page.locator(".heard .bar").count() == 0


def test_real_and_shuffled_stand_one_above_the_other_on_one_playhead(visit):
    page = visit()
    press(page, "Show both")
    button(page, "Play").click()
    wait_for_sound(page)
    page.wait_for_timeout(1500)
    press(page, "Pause")
    real, shuffled = (head.bounding_box() for head in page.locator(".playhead").all())
    assert real["x"] == pytest.approx(shuffled["x"], abs=1)
    assert real["y"] + real["height"] < shuffled["y"]
    lit = [point.get_attribute("data-index") for point in page.locator(".point.now").all()]
    assert lit == [str(current_beat(page))] * 2


def test_the_first_screen_holds_everything_also_in_full_screen(visit):
    page = visit()
    expect(page.locator("figcaption")).to_contain_text("4 beats to a breath")
    expect(page.locator(".hd-lead")).not_to_contain_text(re.compile(r"\bp\b"))
    expect(page.get_by_text("199 shuffles")).to_be_hidden()
    page.get_by_text("How do we know?").press("Enter")
    expect(page.get_by_text("199 shuffles")).to_be_visible()
    page.mouse.click(640, 700)
    expect(page.get_by_text("199 shuffles")).to_be_hidden()
    sizes = []
    for name in ("Full screen", "Leave full screen"):
        box = button(page, name).bounding_box()
        assert box["y"] + box["height"] <= 720
        sizes.append(page.locator(".heard .for-pulse b").bounding_box()["height"])
        press(page, name)
    assert sizes[1] > 1.1 * sizes[0]
    expect(page.get_by_test_id("stSidebar")).to_be_visible()


@pytest.mark.parametrize("notation", ["mensural", "percussion", "boxes"])
def test_an_engraved_sheet_follows_the_playhead_and_takes_clicks(visit, notation):
    page = visit(f"/?sample=7to2&notation={notation}")
    page.locator(".notation #b9").click(force=True)
    expect(page.locator(".notation #b9.now")).to_be_visible()
    assert page.locator(".heard .point.now").get_attribute("data-index") == "9"


def test_a_level_acts_while_it_is_dragged(visit):
    page = visit("/?sample=4to1")
    button(page, "Play").click()
    with unfolded(page, "Sound"):
        page.get_by_label("Pulse level").evaluate(
            "(slider) => { slider.value = 0.25; slider.dispatchEvent(new Event('input')); }"
        )
        gain = "heartdrumSpeaker.owner.run.voices.get('pulse').gain.value"
        page.wait_for_function(f"Math.abs({gain} - 0.25) < 0.01")
        assert "pulse_level" not in page.url
        page.get_by_label("Pulse level").dispatch_event("change")
        settle(page)
    assert "pulse_level=0.25" in page.url


def test_the_necklace_names_no_breath_that_the_counted_breaths_contradict(visit, tmp_path):
    slow = Signal(np.sin(2 * np.pi * np.arange(1200) / 40), 4, "breathing")
    in_fours = Recording.from_intervals([1000, 1050, 1000, 950] * 70, signals={"Belt": slow})
    save_session(Session(in_fours), tmp_path / "fours.heartdrum")
    upload(page := visit("/recordings"), tmp_path / "fours.heartdrum")
    go_to(page, "Listen")
    page.get_by_role("button", name="Clearest pattern").click()
    expect(page.locator(".player figcaption b")).to_have_text("not the breath's pace")
