"""How smoothly the wheel and the synchrogram play a long recording."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.common import files, print_table
from benchmarks.driving import chromium, go_to, serving, settle, upload, wait_for_sound

# Long enough, at four times the speed, for the picture to turn over and more beats to arrive.
_FRAMES = """async () => {
    const times = [];
    while (times.length < 2 || times.at(-1) - times[0] < 60_000)
        times.push(await new Promise(requestAnimationFrame));
    const longest = Math.max(...times.slice(1).map((time, i) => time - times[i]));
    return [(1000 * (times.length - 1)) / (times.at(-1) - times[0]), longest];
}"""


def played(page: Page) -> list[float]:
    page.get_by_role("radio", name="Recording", exact=True).click()
    settle(page)
    page.get_by_role("button", name="4×").click()
    settle(page)
    page.get_by_role("button", name="Play").click()
    wait_for_sound(page)
    return [round(value) for value in page.evaluate(_FRAMES)]


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as name,
        chromium() as browser,
        serving(Path(name) / "log") as server,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(f"{server.url}/coordination?sample=night")
        settle(page)
        rows = [("Simulated night", *played(page))]
        go_to(page, "Recordings")
        upload(page, *files("nights/nsr001.*"))
        go_to(page, "Coordination")
        rows.append(("Real day (nsr001)", *played(page)))
        print_table(("Recording", "Frames a second", "Longest frame (ms)"), rows)


if __name__ == "__main__":
    main()
