"""Thirty visitors, each with an upload of their own, walk through the pages for five minutes."""

import random
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.common import files, memory_mb, print_table
from benchmarks.driving import PAGES, SETTLED, chromium, serving, settle, upload
from rhythm import read

VISITORS, SECONDS, READING_S = 30, 300, (10, 30)
# Runs in each page, so that the visitors really overlap. Records [seconds, fault].
_WALK = f"""async ([name, titles, pauses]) => {{
    const settled = {SETTLED}, wait = (ms) => new Promise((resume) => setTimeout(resume, ms));
    window.steps = [];
    for (const [step, title] of titles.entries()) {{
        await wait(1000 * pauses[step]);
        const links = [...document.querySelectorAll("[data-testid=stSidebarNavLink]")];
        const started = performance.now();
        links.find((link) => link.textContent.includes(title)).click();
        do await wait(100); while (!settled(title) && performance.now() - started < 60_000);
        const named = document.body.textContent.match(/visitor-\\d+/g) ?? [];
        const fault = !settled(title) || !named.length || named.some((other) => other !== name)
            || document.querySelector(".hd-error, [data-testid=stException]");
        steps.push([(performance.now() - started) / 1000, Boolean(fault)]);
    }}
}}"""


def own_file(folder: Path, visitor: int) -> Path:
    """Most bring five minutes, every fifth a night, and every tenth a day."""
    days = files("nights/*.ecg")
    beats = 100_000 if visitor % 10 == 0 else 25_000 if visitor % 5 == 0 else 400
    values = np.roll(read(days[visitor % len(days)]).intervals_ms, -1000 * visitor)[:beats]
    np.savetxt(path := folder / f"visitor-{visitor}.txt", values, "%.1f")
    return path


def start_walk(page: Page, visitor: int) -> None:
    chance, titles = random.Random(visitor), list(PAGES.values())
    route = [titles[(2 + visitor % 8 + step) % len(titles)] for step in range(60)]
    pauses = [chance.uniform(0, READING_S[0] * 2), *(chance.uniform(*READING_S) for _ in route)]
    page.evaluate(f"(plan) => {{ ({_WALK})(plan) }}", [f"visitor-{visitor}", route, pauses])


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as name,
        chromium() as browser,
        serving(log := Path(name) / "log") as server,
    ):
        pages = [browser.new_page(viewport={"width": 1280, "height": 720}) for _ in range(VISITORS)]
        errors: list[object] = []
        for visitor, page in enumerate(pages):
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(f"{server.url}/recordings")
            settle(page)
            upload(page, own_file(Path(name), visitor))
        for visitor, page in enumerate(pages):
            start_walk(page, visitor)
        process = psutil.Process(server.pid)
        memory, started, _ = [], time.monotonic(), process.cpu_percent()
        for minute in range(1, SECONDS // 60 + 1):
            pages[0].wait_for_timeout(1000 * (started + 60 * minute - time.monotonic()))
            memory.append(round(memory_mb(server.pid)))
        busy = f"{process.cpu_percent():.0f}%"
        seconds, faults = np.array([step for page in pages for step in page.evaluate("steps")]).T
        wrong = int(faults.sum()) + len(errors) + log.read_text().count("Traceback")
    print_table(
        (
            "Page changes",
            "Errors or another's recording",
            "Median (s)",
            "95th percentile (s)",
            "Server's use of a core",
            "Server after each minute (MB)",
        ),
        [
            (
                len(seconds),
                wrong,
                *np.percentile(seconds, [50, 95]).tolist(),
                busy,
                ", ".join(map(str, memory)),
            )
        ],
    )


if __name__ == "__main__":
    main()
