"""A hall of 300 phones, with the Class page in Chromium as its projector, all on loopback.

`--seconds 20` watches only the end of a run that began earlier. Every phone then sends its past
beats at once, as after a restart. Below 40, the server has less time to work ahead on the results.
The first hall also loads the findings' code, which stays in memory.
"""

import argparse
import asyncio
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.common import memory_mb, print_table
from benchmarks.driving import Server, chromium, serving, settle
from benchmarks.phones import Crowd, Phone
from heartdrum.classroom.plan import RUN_S
from heartdrum.experiment.simulated import simulated_experiment
from rhythm import Recording

_CATCHING_UP_S = 6  # from the start signal until the watching begins
_ASKING_S = 2.0  # the student's page waits for its last beats
_WARMING_S, _LETTING_GO_S = 10, 5
_START = """(start) => {
    const run = { id: String(start), start, end: null };
    heartdrumTeacher.steer({ showing: "experiment", run });
}"""
_WATCH = """(start) => {
    const since = heartdrumTeacher.now();
    const watch = (window.watch = { delays: [], frames: heartdrumHall.frames, since });
    heartdrumHall.onDrawn = (beats, _, drawn) => {
        const ends = beats.map((beat) => start + beat[1]).filter((end) => end > since);
        watch.delays.push(...ends.map((end) => drawn - end));
    };
}"""
_WATCHED = """() => [
    watch.delays,
    (heartdrumHall.frames - watch.frames) / (heartdrumTeacher.now() - watch.since),
    heartdrumTeacher.hearts.byLine.size,
]"""


def wait_until(page: Page, moment: float) -> None:
    page.wait_for_timeout(1000 * max(0, moment - time.time()))


def processor_s(server: Server) -> float:
    return sum(psutil.Process(server.pid).cpu_times()[:2])


async def result_at(phone: Phone, end: float) -> float:
    await asyncio.sleep(end + _ASKING_S - time.time())
    if not (await phone.result())["card"]:
        raise SystemExit("A phone got no result.")
    return time.time()


def hall(page: Page, server: Server, hearts: list[Recording], seconds: float) -> dict[str, float]:
    found = {"Memory before (MB)": memory_mb(server.pid)}
    page.get_by_role("button", name="Start a class").click()
    code = page.wait_for_function("heartdrumTeacher.code").json_value()
    settle(page)
    with Crowd() as crowd:
        began = time.time()
        phones = crowd.join(server.url, code, hearts)
        page.wait_for_function(f"heartdrumTeacher.room.pulses === {len(hearts)}")
        found["All have joined (s)"] = time.time() - began

        end = time.time() + _CATCHING_UP_S + seconds
        page.evaluate(_START, end - RUN_S)
        wait_until(page, end - seconds)
        page.wait_for_function(f"heartdrumTeacher.hearts.byLine.size >= {0.98 * len(hearts)}")
        page.evaluate(_WATCH, end - RUN_S)
        wait_until(page, end - 0.2)
        delays_s, frames, lines = page.evaluate(_WATCHED)
        found |= {
            "Lines on the projector": lines,
            "Beat to projector, median (s)": np.median(delays_s),
            "Beat to projector, 95% (s)": np.percentile(delays_s, 95),
            "Frames a second": frames,
            "Memory during the run (MB)": memory_mb(server.pid),
        }

        busy_s = processor_s(server)
        asked = crowd.begin(result_at(phone, end) for phone in phones)
        page.get_by_role("button", name="What we found").click(timeout=60_000)
        page.locator("[data-testid=stVegaLiteChart] .marks").first.wait_for(timeout=120_000)
        found["The first finding (s after the end)"] = time.time() - end
        results_s = np.subtract([future.result() for future in asked], end)
        found |= {
            "Own results, median (s after the end)": np.median(results_s),
            "Own results, the last": results_s.max(),
            "The server's processor time for both (s)": processor_s(server) - busy_s,
            "Memory with the results (MB)": memory_mb(server.pid),
            "Connections lost": sum(len(phone.heard["welcome"]) - 1 for phone in phones),
        }
        page.evaluate("heartdrumTeacher.end()")
    wait_until(page, time.time() + _LETTING_GO_S)
    return found | {"Memory afterwards (MB)": memory_mb(server.pid)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--phones", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=RUN_S)
    parser.add_argument("--halls", type=int, default=2, help="one after another, on one server")
    asked = parser.parse_args()
    hearts = [simulated_experiment(seed) for seed in range(asked.phones)]
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(f"{server.url}/room")
        settle(page)
        # The server loads its libraries meanwhile, which are no part of a hall's memory.
        wait_until(page, time.time() + _WARMING_S)
        halls = [hall(page, server, hearts, asked.seconds) for _ in range(asked.halls)]
    print_table(
        [f"{asked.phones} simulated phones", *(f"Hall {n + 1}" for n in range(asked.halls))],
        ([name, *(float(one[name]) for one in halls)] for name in halls[0]),
    )


if __name__ == "__main__":
    main()
