"""The lessons as a class meets them: the picture first, at the projector, and in order."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.driving import settle, wait_for_sound
from heartdrum.lessons.course import steps_of
from tests.browser.actions import button, choose, current_beat, lock_the_heart, pick, press
from tests.lesson_terms import LESSONS, reading_order, used_too_early

HEADINGS = ["Look and listen", "What do you expect?", "Why", "Who measured this?", "Check yourself"]
OVERFLOW = "(e) => [e.scrollHeight - e.clientHeight, e.scrollWidth - e.clientWidth]"
# All that a picture says to the eye, in a tooltip or to a screen reader.
LABELS = """(picture) => {
    const said = (node) => {
        if (node instanceof Text) return [node.data];
        if (!(node instanceof Element) || node.matches("style, [hidden]")) return [];
        return [
            ...["aria-label", "aria-valuetext", "title"].map((key) => node.getAttribute(key) ?? ""),
            ...[...(node.shadowRoot ?? node).childNodes].flatMap(said),
        ];
    };
    return said(picture).join(" ");
}"""
# What can be drawn, and the words that must have been read by then.
MARKS = {
    ".stage .point": "orange dot",
    ".stage .playhead": "upright line",
    ".stage .point.off, .stage .stroke": "A filled dot or box",
    ".stage .masked": "dashed",
    ".stage .digit": "a stroke is 1",
    ".stage .note": "Kircher's notes",
    ".stage .breath": "blue wave",
    ".stage .breath.estimated": "dashed line",
    ".stage .bar": "coloured bracket",
    ".bead": "filled bead",
    ".map .firm": "yellow wedge",
    ".map .edge": "pale edge",
    ".wheel": "blue for breathing in",
    ".strip": "wheel unrolled",
    ".chance .dots": "in grey",
    ".epoch": "epoch",
    ".own .single": "thin line",
    ".own .mean": "thick line",
    ".hd-bars": "grey bars",
}
OTHER_VIEWS = {
    "symbols": ["Ones and zeros", "Kircher's notes"],
    "chance": ["Locking"],
}


def answer(page, text):
    page.locator(".st-key-lesson_panel button").get_by_text(text, exact=True).click()
    settle(page)


def expect_step(page, heading):
    expect(page.locator(".st-key-lesson_panel h2")).to_have_text(heading)


def overflow(page):
    return page.get_by_test_id("stMain").evaluate(OVERFLOW)


def test_every_lesson_opens_on_its_picture_and_sounds_to_its_end(visit):
    page = visit("/lessons")
    for done, lesson in enumerate(LESSONS, 1):
        expect(page.locator(".hd-lead")).to_have_text(lesson.lead)
        expect(page.get_by_text(lesson.prediction.text)).to_have_count(0)
        for part in (".st-key-lesson_picture", ".st-key-lesson_panel", ".st-key-lesson_steps"):
            expect(page.locator(part)).to_be_in_viewport(ratio=1)
        button(page, "Play").click()
        press(page, "Next")
        answer(page, lesson.prediction.answers[0].text)
        press(page, "Next")
        expect(page.get_by_text(lesson.prediction.answers[0].feedback)).to_be_visible()
        press(page, "Check")
        for given in sorted(lesson.check.answers, key=lambda answer: answer.right)[-2:]:
            answer(page, given.text)
            expect(page.get_by_text(given.feedback, exact=True)).to_be_visible()
        expect(page.get_by_text(f"You have finished {done} of {len(LESSONS)}")).to_be_visible()
        expect(button(page, "Pause")).to_be_visible()
        wait_for_sound(page)
        press(page, "Next lesson" if done < len(LESSONS) else "Glossary")


def test_no_picture_shows_a_term_or_a_mark_before_it_is_explained(visit):
    page, labels, unexplained, drawn = visit("/lessons"), {}, [], set()
    picture = page.locator(".st-key-lesson_picture")
    for number, lesson in enumerate(LESSONS, 1):
        choose(page, "Lesson", lesson.title)
        so_far = reading_order(LESSONS[: number - 1]) + " ".join(
            f"{lesson.lead} {lesson.task}".split()
        )
        for view in [None, *OTHER_VIEWS.get(lesson.demo, [])]:
            if view:
                pick(page, view)
            expect(button(page, "Play")).to_be_visible()
            if lesson.demo == "necklaces":
                # 1 0 0 1 0 0 has a ratio, which Patterns would name.
                for _ in range(2):
                    button(page, "One bead fewer").click()
            labels[lesson.demo] = labels.get(lesson.demo, "") + picture.evaluate(LABELS)
            marks = {
                mark for mark in MARKS if picture.locator(mark).locator("visible=true").count()
            }
            unexplained += [(number, mark) for mark in marks if MARKS[mark] not in so_far]
            drawn |= marks
    assert "↑ faster" in labels["metronome"]
    assert used_too_early(reading_order(LESSONS, labels)) == {}
    assert unexplained == []
    assert set(MARKS) - drawn == {".stage .breath.estimated", ".epoch"}


@pytest.mark.parametrize(
    ("width", "height", "key"), [(1280, 720, "ArrowRight"), (1920, 1080, "PageDown")]
)
def test_a_key_leads_through_every_screen_and_none_scrolls(visit, width, height, key):
    page = visit("/lessons", viewport={"width": width, "height": height})
    press(page, "Full screen")
    for number, lesson in enumerate(LESSONS, 1):
        for step, heading in zip(steps_of(lesson), HEADINGS, strict=True):
            expect_step(page, heading)
            settle(page, quiet_ms=0)
            if question := {"Question": lesson.prediction, "Check": lesson.check}.get(step):
                answer(page, max(question.answers, key=lambda answer: len(answer.feedback)).text)
            if (lesson.demo, step) == ("chance", "Check"):
                pick(page, "Locking")
                page.locator(".hd-lead").click()
            expect(button(page, "Play")).to_be_visible()
            assert overflow(page) == [0, 0], (number, step)
            page.keyboard.press(key)
    expect(page.locator(".hd-lead")).to_have_text("Glossary.")
    assert page.evaluate("document.fullscreenElement !== null")
    expect(page.locator("html")).to_have_css("font-size", f"{0.026 * height:g}px")


def test_a_slider_keeps_its_arrows_and_a_clicker_still_turns_the_page(visit):
    page = visit("/lessons?lesson=5")
    page.keyboard.press("ArrowRight")
    press(page, "Full screen")
    expect_step(page, "Look and listen")
    slider = page.get_by_role("slider", name="How fast the heart beats")
    slider.press("ArrowRight")
    for key in ("PageDown", "PageDown", "PageDown", "PageUp"):
        slider.press(key)
    settle(page)
    expect_step(page, "Why")
    expect(slider).to_have_value("61")
    slider.click()  # after a drag, the arrows turn the page again
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("lesson=4"))
    expect_step(page, "Check yourself")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stSidebar")).to_be_visible()


def test_the_real_heart_plays_on_from_its_beat_when_the_variation_changes(visit):
    page = visit("/lessons")
    page.get_by_role("slider", name="Beats, one by one").click(position={"x": 400, "y": 50})
    before = current_beat(page)
    button(page, "Play").click()
    page.get_by_role("slider", name="Variation").press("Home")
    expect(page.get_by_text("always 0.88 seconds")).to_be_visible()
    settle(page)
    expect(button(page, "Pause")).to_be_visible()
    assert current_beat(page) >= before > 5


def test_the_table_shows_all_its_beats_in_large_type(visit):
    page = visit("/lessons?lesson=2", viewport={"width": 1920, "height": 1080})
    press(page, "Full screen")
    page.get_by_role("button", name="Table").click()
    expect(page.locator(".hd-steps td").last).to_be_in_viewport(ratio=0.99)


def test_the_unrolled_wheel_slopes_until_the_heart_locks(visit):
    page = visit("/lessons?lesson=4")

    def creep():
        """How far the newest mark lies from its like four breaths before, in % of a breath."""
        dots = page.locator(".strip circle")
        now, before = (float(dots.nth(i).get_attribute("cy")[:-1]) for i in (-1, dots.count() - 17))
        return abs((now - before + 50) % 100 - 50)

    expect(page.locator(".strip circle").first).to_be_visible()
    assert creep() > 8
    lock_the_heart(page)
    assert creep() < 3


def test_every_lesson_fits_a_phone_and_passes_axe(visit):
    page = visit("/lessons", color_scheme="dark", viewport={"width": 390, "height": 800})
    for _ in LESSONS:
        press(page, "Check")
        assert overflow(page)[1] == 0
        violations = Axe().run(page).response["violations"]
        assert [(v["id"], node["html"][:160]) for v in violations for node in v["nodes"]] == []
        page.locator(".st-key-lesson_next button").click()
        settle(page)
        expect(page.locator(".hd-lead")).to_be_in_viewport(ratio=1)
