"""Running the app on loopback and driving it in Chromium, for benchmarks and tests alike."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, BrowserType, Locator, Page, sync_playwright

from benchmarks.common import HEARTDRUM

PAGES = {
    "listen": "Listen",
    "my_heart": "My heart",
    "recordings": "Recordings",
    "patterns": "Patterns",
    "coordination": "Coordination",
    "model": "Model heart",
    "chance": "Real or chance",
    "slow_waves": "Slow waves",
    "breathe": "Breathe",
    "compare": "Compare",
    "lessons": "Lessons",
    "room": "Class",
}
LOCK_CARD = "3. Do the beats lock to the breath?"
# The script has ended, nothing is stale, and every widget and chart has been drawn.
SETTLED = """(title) =>
    document.querySelector("h1.hd-title")?.textContent.includes(title)
    && document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")
    && [...document.querySelectorAll("[data-testid=stBidiComponentIsolated]")]
        .every((host) => host.shadowRoot?.querySelector("style")
            && getComputedStyle(host).visibility === "visible")
    && [...document.querySelectorAll("[data-testid=stVegaLiteChart]")]
        .every((chart) => chart.querySelector(".marks"))"""
# Seconds from a click until the last picture changes, and until the page has settled.
_TIMED_CLICK = f"""async (title) => {{
    await new Promise((resume) => addEventListener("pointerup", resume, true));
    const settled = {SETTLED}, started = performance.now();
    const pictures = () => [...document.querySelectorAll(".marks, h1, .hd-figures")];
    let painted = started, busy = started, shown = pictures();
    while (performance.now() - busy < 400) {{
        await new Promise((resume) => setTimeout(resume, 20));
        const now = pictures();
        if (now.some((picture) => !shown.includes(picture))) painted = busy = performance.now();
        if (busy - started > 120_000) throw new Error(`${{title}} never settled`);
        if (!settled(title)) busy = performance.now();
        shown = now;
    }}
    return [(shown.length > 1 ? painted : busy), busy].map((time) => (time - started) / 1000);
}}"""
LOUDNESS = """() => {
    const speaker = window.heartdrumSpeaker;
    if (!speaker?.context) return 0;
    if (!speaker.probe) speaker.output.connect(speaker.probe = new AnalyserNode(speaker.context));
    const samples = new Float32Array(speaker.probe.fftSize);
    speaker.probe.getFloatTimeDomainData(samples);
    return Math.max(...samples.map(Math.abs));
}"""


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


@contextmanager
def serving(
    log: Path,
    command: Sequence[str] = (*HEARTDRUM, "--no-browser", "--port"),
    cwd: Path | None = None,
    port: int = 0,
) -> Iterator[Server]:
    """Start `command` with a free port as its last word, and wait until it listens."""
    with socket.create_server(("127.0.0.1", port)) as free:
        port = free.getsockname()[1]
    with (
        log.open("w") as output,
        subprocess.Popen([*command, str(port)], stdout=output, stderr=output, cwd=cwd) as process,
    ):
        try:
            while not _listens(port):
                if process.poll() is not None:
                    raise RuntimeError(log.read_text())
                time.sleep(0.02)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()


def plain_streamlit(log: Path, script: Path, *flags: str) -> AbstractContextManager[Server]:
    """Another app as a peer, on loopback and without a file watcher, as ours is."""
    flags += ("--server.headless=1", "--server.address=127.0.0.1", "--server.fileWatcherType=none")
    run = (sys.executable, "-m", "streamlit", "run", str(script), "--browser.gatherUsageStats=0")
    return serving(log, [*run, *flags, "--server.port"], script.parent)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def chromium_path() -> str | None:
    names = (os.environ.get("HEARTDRUM_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launched(playwright.chromium, *flags)


def launched(kind: BrowserType, *flags: str) -> Browser:
    return kind.launch(executable_path=chromium_path(), args=["--disable-gpu", *flags])


def settle(page: Page, title: str = "", quiet_ms: int = 300) -> None:
    """Wait for the page to be done. A press takes a moment to start a run, hence `quiet_ms`."""
    for _ in range(2):
        page.wait_for_timeout(quiet_ms / 2)
        page.wait_for_function(SETTLED, arg=title, timeout=120_000)


def go_to(page: Page, title: str, quiet_ms: int = 300) -> None:
    page.get_by_test_id("stSidebarNavLink").filter(has_text=title).dispatch_event("click")
    settle(page, title, quiet_ms)


def timed_click(target: Locator, title: str) -> tuple[float, float]:
    target.page.evaluate(f"(title) => {{ window.timing = ({_TIMED_CLICK})(title) }}", title)
    target.click()
    painted_s, settled_s = target.page.evaluate("window.timing")
    return painted_s or settled_s, settled_s


def upload(page: Page, *paths: Path) -> None:
    """Drop files on the page, and wait until they have been read."""
    field = page.locator("input[type=file]").element_handle()
    field.set_input_files(paths)
    page.wait_for_function("(field) => !field.isConnected", arg=field, timeout=120_000)
    settle(page)


def wait_for_sound(page: Page) -> None:
    page.wait_for_function(f"({LOUDNESS})() > 0.02", timeout=15_000)
