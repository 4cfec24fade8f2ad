"""A lesson's questions and the listening game, on the projector and on a phone."""

import json
import shutil
from contextlib import ExitStack

from playwright.sync_api import expect
from websockets.sync.client import connect

from benchmarks.driving import serving, settle
from heartdrum.lessons.loading import BUILT_IN, FOLDER_VARIABLE
from tests.browser.actions import button, press

PHONE = {"viewport": {"width": 390, "height": 720}}
# Keeps all that a tab is sent, by Streamlit and by the class.
OVERHEARING = """window.heard = [];
window.WebSocket = class extends WebSocket {
    constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) =>
            heard.push(typeof data === "string" ? data : new TextDecoder().decode(data)));
    }
};"""
RUNS = "heard.filter((message) => message.includes('Check yourself')).length"


def teaching(visit, address, rehearsal=False):
    page = visit(address, OVERHEARING)
    page.evaluate("(rehearsal) => heartdrumTeacher.begin(rehearsal)", rehearsal)
    expect(page.locator(".votes")).to_be_attached()
    return page, page.evaluate("heartdrumTeacher.code")


def joined(visit, url, code):
    phone = visit(f"{url}/join/{code}", OVERHEARING, **PHONE)
    expect(phone.locator(".ballot")).to_be_visible()
    return phone


class Classmates(ExitStack):
    """Four more phones, which only vote."""

    def __init__(self):
        super().__init__()
        self.votes, self.sockets = [{} for _ in range(4)], []

    def join(self, url, code):
        self.close()
        address = f"{url.replace('http', 'ws')}/class/phone"
        self.sockets = [
            self.enter_context(connect(address, proxy=None, max_queue=None)) for _ in self.votes
        ]
        for number, socket in enumerate(self.sockets):
            socket.send(json.dumps({"type": "hello", "code": code, "token": f"{number:032}"}))
        self.tell()

    def vote(self, teacher, *places):
        poll = teacher.evaluate("heartdrumTeacher.plan.poll")
        for votes, place in zip(self.votes, places, strict=False):
            votes[poll] = place
        self.tell()

    def tell(self):
        for socket, votes in zip(self.sockets, self.votes, strict=True):
            me = {"type": "me", "consent": False, "pulse": False, "guess": None, "votes": votes}
            socket.send(json.dumps(me))


def test_a_lessons_votes_stay_hidden_until_revealed_and_outlast_a_restart(
    visit, tmp_path, monkeypatch
):
    lesson = shutil.copytree(BUILT_IN, tmp_path / "lessons") / "06-chance.toml"
    lesson.write_text(lesson.read_text("utf-8").replace('"Neither"', '"<b>Neither</b>"'), "utf-8")
    monkeypatch.setenv(FOLDER_VARIABLE, str(lesson.parent))
    with Classmates() as others:
        with serving(tmp_path / "first") as server:
            page, code = teaching(visit, f"{server.url}/lessons?lesson=6&step=Question")
            phone, count = joined(visit, server.url, code), page.locator(".votes .count")
            others.join(server.url, code)
            button(phone, "<b>Neither</b>").click()
            others.vote(page, 0, 1, 1, 1)
            expect(count).to_have_text("5 of 5 have answered")
            press(page, "Reveal")
            expect(page.locator(".bars b")).to_have_text(["1", "3", "1"])
            expect(phone.locator(".said")).to_contain_text("The answer comes next")
            for tab in (page, phone):
                assert "the pull holds the beats" not in "".join(tab.evaluate("heard"))
            press(page, "Next")
            expect(count).to_have_text("3 of 5 expected this.")
            expect(phone.locator(".said")).to_contain_text("the pull holds the beats")
            press(page, "Next")
            expect(button(phone, "No, just watch")).to_be_visible()

            press(page, "Next")
            expect(count).to_have_text("0 of 5 have answered")
            settle(page)
            runs = page.evaluate(RUNS)
            button(phone, "The beats lock to the breath").click()
            others.vote(page, 1, 1, 1, 1)
            expect(count).to_have_text("5 of 5 have answered")
            settle(page)
            assert page.evaluate(RUNS) == runs > 0
            for tab in (page, phone):
                heard = "".join(tab.evaluate("heard"))
                assert "and no more than that" not in heard
                assert "[1,4,0]" not in heard.replace(" ", "")

        with serving(tmp_path / "second", port=int(server.url.rpartition(":")[2])):
            page.reload()
            expect(count).to_have_text("1 of 1 have answered")
            others.join(server.url, code)
            expect(count).to_have_text("5 of 5 have answered")
            press(page, "Reveal")
            expect(page.locator(".bars .right b")).to_have_text("4")
            expect(phone.locator(".said")).to_have_text(
                "Not this time. Swaying without any locking can give the same result."
            )
            expect(phone.locator(".ballot .right")).to_be_disabled()
            press(page, "Vote again")
            expect(count).to_have_text("0 of 5 have answered")
            expect(button(phone, "The beats lock to the breath")).to_be_enabled()
            for tab in (page, phone):
                tab.close()
    assert "Traceback" not in (tmp_path / "first").read_text() + (tmp_path / "second").read_text()


def test_the_game_waits_for_the_experiment_outlasts_a_reload_and_ends_against_coins(visit, server):
    page, code = teaching(visit, "/chance?chance_view=game", rehearsal=True)
    phone, count = joined(visit, server.url, code), page.locator(".votes .count")
    run = """(ago) => heartdrumTeacher.steer({showing: "experiment",
        run: {id: "one", start: heartdrumTeacher.now() - ago, end: null}})"""
    page.evaluate(run, 20)
    expect(count).to_contain_text("once the experiment is over")
    expect(phone.locator(".ballot")).to_be_hidden()
    page.evaluate(run, 1000)
    right = 0
    for number in range(1, 11):
        expect(phone.locator(".round")).to_have_text(f"Round {number} of 10")
        if number != 2:
            button(phone, "A").click()
        if number == 3:
            page.reload()
            phone.reload()
            expect(button(phone, "A")).to_have_attribute("aria-pressed", "true")
        expect(page.get_by_text(f"Round {number} of 10")).to_be_visible()
        expect(page.locator(".bars :is(b, .right)")).to_have_count(0)
        button(page, "Reveal").click()
        real = page.locator(".bars .right").inner_text()[0]
        expect(phone.locator(".ballot .right span")).to_have_text(real)
        right += number != 2 and real == "A"
        button(page, "Next round" if number < 10 else "See our scores").click()
    expect(phone.locator(".score")).to_contain_text(f"You got {right} of 9 right.")
    expect(page.locator(".verdict")).to_contain_text("A coin does at least as well")
    expect(page.get_by_text("Simulated students", exact=True)).to_be_visible()
    press(page, "Play again")
    expect(phone.locator(".round")).to_have_text("Round 1 of 10")
    page.evaluate("heartdrumTeacher.end()")
    expect(button(page, "A is the real heart")).to_be_visible()
