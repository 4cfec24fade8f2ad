"""What a class found, at the projector and in Compare."""

import zipfile

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.driving import settle, wait_for_sound
from benchmarks.phones import Crowd
from benchmarks.together import simulated_class
from tests.browser.actions import button, pick, press

FINISHED_RUN = """heartdrumTeacher.steer({
    showing: "experiment", run: { id: "test", start: heartdrumTeacher.now() - 205, end: null },
})"""
STORED = "Object.keys(localStorage).concat(Object.keys(sessionStorage)).sort()"
SENTENCES = ["together, beyond chance", "For 6 of 6 people", "beats into a breath", "a necklace"]


def test_the_screens_fit_a_projector_and_a_withdrawal_reaches_compare(visit, server):
    page = visit("/room")
    lead = page.locator(".hd-lead").last
    press(page, "Start a class")
    page.wait_for_function("heartdrumTeacher.connected")
    with Crowd() as crowd:
        phones = crowd.join(server.url, page.evaluate("heartdrumTeacher.code"), simulated_class(6))
        page.evaluate(FINISHED_RUN)
        pick(page, "What we found")
        stored = page.evaluate(STORED)
        press(page, "Full screen")
        for sentence in SENTENCES:
            expect(lead).to_contain_text(sentence)
            settle(page)
            expect(page.locator(".st-key-findings_bar")).to_be_in_viewport(ratio=1)
            if sentence != SENTENCES[-1]:
                page.keyboard.press("ArrowRight")
        page.locator(".shelf button").last.click()
        expect(page.locator(".shelf [aria-pressed=true]")).to_have_count(4)
        wait_for_sound(page)
        assert [one["id"] for one in Axe().run(page).response["violations"]] == []
        page.keyboard.press("Escape")
        press(page, "Next")
        press(page, "Try it out in lesson 10")
        expect(page.locator(".crowd")).to_be_visible()
        page.go_back()

        press(page, "Open in Compare")
        expect(lead).to_contain_text("For 6 of 6 people")
        crowd.call(phones[0].tell(consent=False))
        expect(lead).to_contain_text("For 5 of 5 people")
        page.get_by_text("All measures").click()
        expect(lead).to_contain_text("The middle value of our 5 hearts")
        press(page, "Back to the class")
        with page.expect_download() as saved:
            page.get_by_text("Download all").click()
        assert len(zipfile.ZipFile(saved.value.path()).namelist()) == 5 + 2
        press(page, "Open in Compare")
        crowd.call(phones[1].tell(consent=False))
        expect(lead).to_contain_text("Fewer than five hearts")
        expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(0)
        assert page.evaluate(STORED) == stored
        page.evaluate("heartdrumTeacher.end()")
        expect(page.get_by_text("its hearts are no longer here")).to_be_visible()
        expect(button(page, "Back to the class")).to_have_count(0)
