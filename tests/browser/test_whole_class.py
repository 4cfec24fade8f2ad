"""A whole class: a teacher, two filmed fingertips, and MARSH's subjects replayed beside them."""

import re
import time

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.driving import serving
from benchmarks.people import marsh_class
from benchmarks.phones import Crowd
from heartdrum.experiment.protocol import FASTER, REST
from heartdrum.experiment.simulated import simulated_experiment
from tests.browser.actions import RUN_SINCE, button, wait_for_lines
from tests.browser.devices import PHONE, WATCH
from tests.browser.video import FINDING_S, RATE_HZ, SWINGS_BPM, following_beats, retimed
from tests.support import real

LATE_S = 30  # the two phones join this far into the rest
WRONG_CLOCK = "{ const now = Date.now; Date.now = () => now() + %d }"
CLOCK_ERROR = "(wrong) => heartdrumSeat.line.now() - (Date.now() - wrong) / 1000"
LINES = "Object.fromEntries([...heartdrumTeacher.hearts.byLine].map(([n, h]) => [n, h.ends]))"
GRID_S = 0.25


def beats_before(page, end_s):
    """Of each line, whatever its number."""
    ends = page.evaluate(LINES).values()
    return sorted([round(end, 2) for end in line if LATE_S < end < end_s] for line in ends)


def swing_of(mean, start_s, end_s):
    low, high = np.nanpercentile(mean[int(start_s / GRID_S) : int(end_s / GRID_S)], [5, 95])
    return high - low


def test_the_room_falls_into_one_wave_through_a_restart_and_beside_another_class(
    filming, visit, tmp_path
):
    (trace,) = real("camera/welltory-17-frames.csv")
    real("breathing/marsh-*-beats.csv")
    film = retimed(trace, following_beats())[(FINDING_S + LATE_S) * RATE_HZ :]
    replayed, wrongs_ms = marsh_class(), (7000, -90_000)
    everyone, logs = len(replayed) + 2, [tmp_path / "first", tmp_path / "second"]
    with Crowd() as crowd:
        with serving(logs[0]) as server:
            teacher = visit(f"{server.url}/room")
            button(teacher, "Start a class").click()
            expect(teacher.locator(".link")).to_contain_text("/join")
            link = teacher.locator(".link").get_attribute("href")
            crowd.join(server.url, link.rpartition("/")[2], [*replayed, None])
            next_door = crowd.teach(server.url)
            crowd.join(server.url, next_door.code, map(simulated_experiment, range(5)))
            phones = [
                visit(link, WATCH + WRONG_CLOCK % wrong, filming(film), **PHONE)
                for wrong in wrongs_ms
            ]
            for phone in phones:
                button(phone, "Yes, share it").tap()
            teacher.evaluate(RUN_SINCE, LATE_S)
            started = time.time() - LATE_S
            crowd.call(next_door.start(ago_s=100))
            teacher.wait_for_timeout(1000 * (started + REST.seconds - time.time()))
            wait_for_lines(teacher, everyone)
            assert teacher.evaluate("heartdrumTeacher.room.phones") == everyone + 1
            for phone, wrong in zip(phones, wrongs_ms, strict=True):
                assert abs(phone.evaluate(CLOCK_ERROR, wrong)) < 0.05
            before = beats_before(teacher, REST.seconds - 5)

        expect(teacher.locator(".trouble")).to_contain_text("connection")
        with serving(logs[1], port=int(server.url.rpartition(":")[2])):
            expect(teacher.locator(".trouble")).to_be_empty()
            expect(button(teacher, "What we found")).to_be_visible(timeout=200_000)
            wait_for_lines(teacher, everyone)
            assert beats_before(teacher, REST.seconds - 5) == before
            assert len(next_door.lines) == 5

            # Seventeen pulses that go their own ways leave a quarter of one's swing in their mean.
            mean = np.array(teacher.evaluate("heartdrumTeacher.hearts.mean()"), dtype=float)
            slow_s = REST.seconds + FASTER.seconds
            assert swing_of(mean, slow_s, slow_s + 60) > 2 * swing_of(mean, 5, REST.seconds)
            button(teacher, "What we found").click()
            sentence = teacher.locator(".hd-lead")
            expect(sentence).to_contain_text("At rest, our pulses moved together no more than")
            expect(sentence).to_contain_text("rose and fell together, beyond chance")

            for phone in phones:
                button(phone, "Show my result").tap()
                headline = phone.get_by_text(re.compile("^Your pulse rose and fell by"))
                shown = re.search(r"by ([\d.]+) .* by ([\d.]+)", headline.inner_text()).groups()
                assert list(map(float, shown)) == pytest.approx([*SWINGS_BPM.values()], abs=1.5)

            button(teacher, "Slower, larger?").click()
            expect(sentence).to_contain_text(f"of {everyone}")
            button(phones[0], "Withdraw").tap()
            expect(sentence).to_contain_text(f"of {everyone - 1}")
            wait_for_lines(teacher, everyone - 1)
            assert len(next_door.lines) == 5
            for page in (teacher, *phones):
                page.close()
    assert not any("Traceback" in log.read_text() for log in logs)
