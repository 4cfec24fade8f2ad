import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.driving import PAGES, go_to, serving

# Markup that Streamlit and Vega write, and offer no way to change.
NOT_OURS = re.compile("stFileUploaderDropzone|stretch_brush")


@pytest.mark.parametrize("page_name", PAGES)
def test_a_cold_deep_link_opens_the_page_inside_the_app(visit, tmp_path, page_name):
    with serving(tmp_path / "log") as cold:
        page = visit(f"{cold.url}/{page_name}?sample=7to2")
        expect(page.locator("h1")).to_have_text(PAGES[page_name])
        expect(page.locator(".hd-lead")).not_to_be_empty()
        expect(page.locator(".hd-current")).to_contain_text("Locked at 7:2 (simulated)")
        assert page.get_by_test_id("stSidebarNavLink").count() == len(PAGES)
        page.close()
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_the_sidebar_groups_the_pages_and_fits_a_projector(visit):
    page = visit("/")
    headed = page.locator("[data-testid=stSidebarNavItems] > li").evaluate_all(
        """(items) => items.map((item) => [getComputedStyle(item, "::before").content,
            item.querySelector("a").pathname]).filter(([title]) => title !== "none")"""
    )
    assert headed == [
        ['"Hear"', "/"],
        ['"Learn and teach"', "/lessons"],
        ['"Explore"', "/recordings"],
    ]
    expect(page.get_by_test_id("stSidebar").get_by_role("button", name="More")).to_be_in_viewport()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 390)])
def test_axe_finds_nothing_of_ours_and_nothing_scrolls_sideways(visit, scheme, width):
    page = visit("/?sample=4to1", color_scheme=scheme, viewport={"width": width, "height": 800})
    faults = []
    for title in PAGES.values():
        go_to(page, title)
        assert page.get_by_test_id("stMain").evaluate(
            "(main) => main.scrollWidth <= main.clientWidth"
        )
        for violation in Axe().run(page).response["violations"]:
            faults += [(title, violation["id"], node["html"][:160]) for node in violation["nodes"]]
    assert [fault for fault in faults if not NOT_OURS.search(fault[2])] == []
