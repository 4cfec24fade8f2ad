"""How soon the app can be played after launch, and how soon it answers with a day loaded."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.common import files, memory_mb, print_table
from benchmarks.driving import (
    LOCK_CARD,
    PAGES,
    chromium,
    plain_streamlit,
    serving,
    settle,
    timed_click,
    upload,
    wait_for_sound,
)

_PLAYABLE = """window.heartdrumSpeaker?.kit && [...document.querySelectorAll(".st-key-player *")]
    .some((node) => node.shadowRoot?.querySelector(".note.now"))"""
_TRANSFERS = """performance.getEntries().filter((entry) => entry.transferSize)
    .map((entry) => [entry.name, entry.transferSize])"""
# The last of each page's controls puts it back as it was, and is not reported.
_CONTROLS = {
    "Patterns": ("Patterns up to 12 beats", "Patterns up to 12 beats"),
    "Coordination": (LOCK_CARD, "Degree and epochs", "1. Does the breath sway the pulse?"),
    "Real or chance": ("Locking", "Beats per breath", "Patterns"),
    "Slow waves": ("Time-frequency map", "0.15 Hz rhythm", "Correlogram"),
    "Breathe": ("Resonance in this recording", "Live"),
}


def launch_s(browser: Browser, start: Callable[[], object], ready: str) -> float:
    times = []
    for _ in range(5):
        with browser.new_page() as page:
            started = time.perf_counter()
            with start() as server:
                page.goto(server.url)
                page.wait_for_function(ready)  # on every frame; a locator looks only now and then
                times.append(time.perf_counter() - started)
    return sorted(times)[2]


def walk(page: Page) -> dict[str, tuple[float, float]]:
    times = {}
    for title in PAGES.values():
        times[title] = timed_click(
            page.get_by_test_id("stSidebarNavLink").filter(has_text=title), title
        )
        controls = _CONTROLS.get(title, ())
        targets = (page.get_by_test_id("stMain").get_by_text(c, exact=True).first for c in controls)
        measured = [timed_click(target, title) for target in targets]
        times |= {f"{title}: {c}": t for c, t in zip(controls[:-1], measured, strict=False)}
    return times


def sent_kb(browser: Browser, url: str) -> list[tuple[object, ...]]:
    """What travels to a browser on its first visit, and on a reload."""
    rows, frames = [], []
    with browser.new_page() as page:
        page.add_init_script("performance.setResourceTimingBufferSize(2000)")
        page.on("websocket", lambda socket: socket.on("framereceived", frames.append))
        for visit in ("First visit", "Reload"):
            frames.clear()
            page.goto(url) if visit == "First visit" else page.reload()
            page.wait_for_function(_PLAYABLE)
            settle(page)
            files_sent = page.evaluate(_TRANSFERS)
            ours = sum(size for name, size in files_sent if "/widgets/" in name)
            sizes = sum(map(len, frames)), ours, sum(size for _, size in files_sent) - ours
            rows.append((visit, *(round(size / 1000) for size in sizes)))
    return rows


def main() -> None:
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        log, script = Path(name) / "log", Path(name) / "line.py"
        script.write_text('import streamlit as st; st.title("Hello")')
        plain = partial(plain_streamlit, log, script)
        theirs, ours = (
            launch_s(browser, plain, "document.querySelector('h1')"),
            launch_s(browser, partial(serving, log), _PLAYABLE),
        )
        print_table(
            ("Launch to playable (s)", "One-line app (s)", "Ratio"), [(ours, theirs, ours / theirs)]
        )

        with serving(log) as server:
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.goto(f"{server.url}/my_heart?heart_view=file")
            settle(page)
            idle_mb = memory_mb(server.pid)
            upload(page, *files("nights/nsr004.*"))
            first = walk(page)
            loaded_mb = memory_mb(server.pid)
            again = walk(page)
            print_table(
                ("With a day loaded", "First time: painted (s)", "Complete (s)", "Again (s)"),
                ((step, *(round(s, 1) for s in (*first[step], again[step][1]))) for step in first),
            )
            print_table(
                ("Listen", "Pages (kB)", "Widgets and sounds (kB)", "Streamlit's own (kB)"),
                sent_kb(browser, server.url),
            )
            timed_click(page.get_by_test_id("stSidebarNavLink").first, "Listen")
            started = time.perf_counter()
            page.get_by_role("button", name="Play").dispatch_event("click")
            wait_for_sound(page)
            print_table(
                (
                    "Play until sound (s)",
                    "Server at the start (MB)",
                    "After every page with a day (MB)",
                ),
                [(time.perf_counter() - started, round(idle_mb), round(loaded_mb))],
            )


if __name__ == "__main__":
    main()
