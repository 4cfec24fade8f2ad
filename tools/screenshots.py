"""Retake the pictures in docs/images: python -m tools.screenshots"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import FloatRect, Page

from benchmarks.driving import chromium, serving, settle

FOLDER = Path(__file__).parents[1] / "docs" / "images"
ADDRESSES = {
    "listen": "/",
    "patterns": "/patterns?sample=hour",
    "coordination": "/coordination?sample=breathing&coordination_view=sway",
    "model": "/model",
    "slow-waves": "/slow_waves?simulate=relaxation&slow_view=map&channel=RR",
}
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


def film(page: Page, target: Path) -> None:
    page.evaluate(_TAKE_THE_CLOCK)
    page.keyboard.press("Space")
    x, y, width, height = page.locator(".player").evaluate(_BOX)
    stage = FloatRect(x=x - _MARGIN_PX, y=0, width=width + 2 * _MARGIN_PX, height=y + height + 4)
    frames = []
    for time_ms in range(0, 1000 * _FILM_S, _FRAME_MS):
        page.evaluate(_SHOW, time_ms / 1000)
        frames.append(Image.open(io.BytesIO(page.screenshot(clip=stage))).convert("RGB"))
    palette = frames[len(frames) // 2].quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(target, save_all=True, append_images=rest, duration=_FRAME_MS, loop=0)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        for name, address in ADDRESSES.items():
            with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
                page.goto(server.url + address)
                settle(page, quiet_ms=2000)
                page.screenshot(path=FOLDER / f"{name}.png")
                if name == "listen":
                    film(page, FOLDER / "stage.gif")


if __name__ == "__main__":
    main()
