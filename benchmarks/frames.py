"""Frames a second while a day's recording plays, with software drawing at 1280x720."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import files, print_table
from benchmarks.driving import LOCK_CARD, chromium, go_to, serving, settle, upload, wait_for_sound

_SECONDS = 30
_FRAME_TIMES = """async (seconds) => {
    const times = [await new Promise(requestAnimationFrame)];
    while (times.at(-1) - times[0] < 1000 * seconds)
        times.push(await new Promise(requestAnimationFrame));
    return times;
}"""
# At four times the speed the synchrogram turns over, and more beats must arrive.
_VIEWS = (
    ("Listen", "Listen", ("Play",)),
    ("Listen, real and shuffled", "Listen", ("Show both",)),
    ("Coordination at 4×", "Coordination", (LOCK_CARD, "4×", "Play")),
)


def main() -> None:
    rows = []
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(f"{server.url}/recordings")
        settle(page)
        upload(page, *files("nights/nsr001.*"))
        for view, title, presses in _VIEWS:
            go_to(page, title, quiet_ms=2000)
            for press in presses:
                page.get_by_test_id("stMain").get_by_text(press, exact=True).first.click()
                settle(page)
            wait_for_sound(page)
            steps_ms = np.diff(page.evaluate(_FRAME_TIMES, _SECONDS))
            rows.append((view, 1000 / steps_ms.mean(), steps_ms.max()))
    print_table(("With a day loaded", "Frames a second", "Longest frame (ms)"), rows)


if __name__ == "__main__":
    main()
