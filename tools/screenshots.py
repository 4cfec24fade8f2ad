"""Retake the pictures in docs/images: python -m tools.screenshots"""

import tempfile
from pathlib import Path

from benchmarks.driving import chromium, serving, settle

FOLDER = Path(__file__).parents[1] / "docs" / "images"
ADDRESSES = {
    "listen": "/",
    "patterns": "/patterns?sample=hour",
    "coordination": "/coordination?sample=7to2&m=2",
    "slow-waves": "/slow_waves?simulate=relaxation&slow_view=map&channel=RR",
}


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder) / "log") as server,
        chromium() as browser,
    ):
        for name, address in ADDRESSES.items():
            page = browser.new_page(viewport={"width": 1280, "height": 688})
            page.goto(server.url + address)
            settle(page, quiet_ms=2000)
            if name == "listen":
                page.locator(".notation #b12").click(force=True)
                page.wait_for_timeout(500)
            page.screenshot(path=FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
