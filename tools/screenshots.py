"""Retake the pictures in docs/images: python -m tools.screenshots [JOB ...]"""

import io
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, FloatRect, Page

from benchmarks.driving import chromium, serving, settle

FOLDER = Path(__file__).parents[1] / "docs" / "images"
ADDRESSES = {
    "listen": "/",
    "patterns": "/patterns?sample=hour",
    "coordination": "/coordination?sample=breathing&coordination_view=sway",
    "model": "/model",
    "slow-waves": "/slow_waves?simulate=relaxation&slow_view=map&channel=RR",
}
_RESULT = "/my_heart?heart_view=result&simulate=experiment"
_FILM_S, _FRAME_MS, _COLOURS = 7, 80, 80
_MARGIN_PX = 10
# The film runs on a clock of its own, so its frames are even however slowly they are taken.
_TAKE_THE_CLOCK = """() => {
    const speaker = window.heartdrumSpeaker, start = speaker.context.currentTime;
    window.filmed = 0;
    speaker.heardNow = () => start + filmed;
}"""
_BOX = "(node) => ['x', 'y', 'width', 'height'].map((side) => node.getBoundingClientRect()[side])"
_SHOW = """async (seconds) => {
    window.filmed = seconds;
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
}"""

_CLASS_TIMES_S = [130 + frame / 2 for frame in range(120)]
_CLASS_SIZE_PX = (880, 495)
# Likewise: the tab keeps a whole rehearsal's beats, and is given them again by the film's clock.
_REWIND_THE_CLASS = """async () => {
    const teacher = heartdrumTeacher, { run } = teacher.plan;
    const beats = [...teacher.hearts.byLine].flatMap(([line, { ends, intervals }]) =>
        ends.map((end, i) => [line, end, 1000 * intervals[i]]));
    teacher.steer({ showing: "lobby", run: null });
    await new Promise((resume) => teacher.addEventListener("lines", resume));
    let shown = -Infinity;
    window.showClassAt = async (seconds) => {
        Object.assign(teacher, { plan: { ...teacher.plan, run }, now: () => run.start + seconds });
        const detail = { beats: beats.filter(([, end]) => end > shown && end <= seconds) };
        shown = seconds;
        teacher.hearts.take(detail);
        teacher.dispatchEvent(new CustomEvent("lines", { detail }));
        for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    };
}"""
_ALL_REHEARSED = """() => heartdrumTeacher.hearts.byLine.size === heartdrumTeacher.room.phones
    && [...heartdrumTeacher.hearts.byLine.values()].every(({ ends }) => ends.at(-1) > 190)"""


def film(page: Page, target: Path) -> None:
    page.evaluate(_TAKE_THE_CLOCK)
    page.keyboard.press("Space")
    x, y, width, height = page.locator(".player").evaluate(_BOX)
    stage = FloatRect(x=x - _MARGIN_PX, y=0, width=width + 2 * _MARGIN_PX, height=y + height + 4)
    frames = []
    for time_ms in range(0, 1000 * _FILM_S, _FRAME_MS):
        page.evaluate(_SHOW, time_ms / 1000)
        frames.append(Image.open(io.BytesIO(page.screenshot(clip=stage))).convert("RGB"))
    _save_film(frames, target)


def film_class(page: Page, target: Path) -> None:
    """A minute of a rehearsal, about six times as fast."""
    for name in ("Rehearse", "Skip to the end"):
        page.get_by_role("button", name=name).click()
    page.wait_for_function(_ALL_REHEARSED)
    page.evaluate(_REWIND_THE_CLASS)
    page.get_by_role("button", name="Full screen").click()
    page.evaluate("showClassAt", _CLASS_TIMES_S[0])
    page.mouse.move(0, 0)
    settle(page, quiet_ms=3000)
    frames = []
    for time_s in _CLASS_TIMES_S:
        page.evaluate("showClassAt", time_s)
        frame = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        frames.append(frame.resize(_CLASS_SIZE_PX, Image.Resampling.BOX))
    _save_film(frames, target)


def _save_film(frames: list[Image.Image], target: Path) -> None:
    palette = frames[len(frames) // 2].quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(target, save_all=True, append_images=rest, duration=_FRAME_MS, loop=0)


def _take_page(name: str, browser: Browser, url: str) -> None:
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.goto(url + ADDRESSES[name])
        settle(page, quiet_ms=2000)
        page.screenshot(path=FOLDER / f"{name}.png")
        if name == "listen":
            film(page, FOLDER / "stage.gif")


def _take_result(browser: Browser, url: str) -> None:
    with browser.new_page(viewport={"width": 390, "height": 844}, device_scale_factor=2) as page:
        page.goto(url + _RESULT)
        settle(page, quiet_ms=2000)
        page.screenshot(path=FOLDER / "result.png")


def _take_class(browser: Browser, url: str) -> None:
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.goto(f"{url}/room")
        film_class(page, FOLDER / "class.gif")


JOBS: dict[str, Callable[[Browser, str], None]] = {
    **{name: partial(_take_page, name) for name in ADDRESSES},
    "result": _take_result,
    "class": _take_class,
}


def main(names: list[str]) -> None:
    """Run the named jobs, or all of them."""
    if unknown := [name for name in names if name not in JOBS]:
        sys.exit(f"There is no job {unknown[0]!r}. Choose from: {', '.join(JOBS)}.")
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        for name in names or JOBS:
            JOBS[name](browser, server.url)


if __name__ == "__main__":
    main(sys.argv[1:])
