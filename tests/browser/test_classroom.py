import re
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.driving import LOCK_CARD, go_to, settle, upload
from heartdrum.cli import main
from tests.browser.actions import choose, downloaded, pick
from tests.support import real


def test_a_copied_link_reproduces_its_view_in_a_fresh_browser(visit):
    page = visit("/recordings")
    page.get_by_role("tab", name="Simulate").click()
    choose(page, "Preset", "Locked at 7:2")
    page.get_by_label("Seed", exact=True).first.fill("12")
    page.keyboard.press("Enter")
    settle(page)
    page.get_by_test_id("stSidebar").get_by_role("slider").first.press("ArrowRight")
    settle(page, quiet_ms=1000)
    go_to(page, "Coordination")
    pick(page, LOCK_CARD)
    pick(page, "Degree and epochs")
    assert all(part in page.url for part in ("coordination?", "seed=12", "start="))
    fresh = visit(page.url)
    for part in (".hd-current", ".hd-lead", ".hd-figures"):
        expect(fresh.locator(part)).to_have_text(page.locator(part).text_content())


def test_a_malformed_link_falls_back_with_a_note(visit):
    page = visit("/patterns?sample=nothing&speed=%3Cb%3E")
    expect(page.locator(".hd-caution")).to_contain_text(
        "recording and speed could not be understood"
    )


@pytest.fixture
def sleepers(tmp_path):
    with zipfile.ZipFile(tmp_path / "sleepers.zip", "w") as archive:
        for path in real("nights/sleeper-*.csv"):
            archive.write(path, path.name)
        archive.writestr("notes.txt", "slept well")
    return tmp_path / "sleepers.zip"


def test_a_zip_of_the_sleepers_gives_the_command_lines_r_and_a_point_opens_one(
    visit, sleepers, capsys
):
    page = visit("/compare")
    upload(page, sleepers)
    expect(page.locator(".hd-caution")).to_contain_text("notes.txt")
    for flags in ([], ["--night"]):
        main(["analyze", str(sleepers), *flags])
        (r,) = re.findall(r"r = [\d.]+", capsys.readouterr().out)
        expect(page.locator(".hd-answer")).to_contain_text(re.compile(f"11 recordings.*{r}"))
        pick(page, "Nights only")
    assert "sleeper-07" in downloaded(page, "CSV").read_text("utf-8")
    page.locator(".mark-symbol.role-mark path").nth(6).click(force=True)
    settle(page, "Listen")
    expect(page.locator(".hd-current")).to_contain_text("sleeper-")


def test_names_stay_text_in_a_data_sets_charts_and_tables(visit, tmp_path):
    name = "=<img src=x id=smuggled>**b**"
    for number, path in enumerate(real("nights/sleeper-*.csv")[:3]):
        (tmp_path / f"{name}{number}.csv").write_text(
            "\n".join(path.read_text().splitlines()[:4000])
        )
    page = visit("/compare")
    upload(page, *tmp_path.iterdir())
    svg = downloaded(page, "SVG").read_text("utf-8")
    assert "&lt;img" in svg and "<img" not in svg
    pick(page, "All measures")
    assert f'"\'{name}0.csv"' in downloaded(page, "CSV").read_text("utf-8")
    pick(page, "Side by side")
    assert page.locator("#smuggled").count() == 0
