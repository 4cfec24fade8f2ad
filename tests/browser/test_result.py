"""The result's card: it fits a phone, plays, saves and shares."""

import numpy as np
import pytest
import soundfile
from PIL import Image
from playwright.sync_api import expect

from benchmarks.driving import settle, wait_for_sound
from heartdrum.experiment.card import card_data
from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import linked_session
from rhythm import read

EXAMPLE = "/my_heart?heart_view=result&simulate=experiment"
SHARING = """
    navigator.canShare = ({ files }) => files[0].type === "image/png";
    navigator.share = async ({ files }) => { window.shared = files[0].name; };
"""


def saved(page, what, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Save the {what}").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_it_fits_a_phone_plays_one_breath_at_a_time_and_saves_all_three(visit, tmp_path):
    session, _ = linked_session({"simulate": "experiment"})
    data = card_data(session, Options())
    page = visit(EXAMPLE, viewport={"width": 390, "height": 844})
    expect(page.get_by_role("heading", name=data["headline"])).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Save the session")).to_be_in_viewport(ratio=1)
    for play in (plays := page.locator(".paces button")).all():
        play.click()
        wait_for_sound(page)
    expect(plays).to_have_text(["Hear it", "Pause"])

    assert read(saved(page, "session", tmp_path)).events == session.recording.events
    pixels = np.asarray(Image.open(saved(page, "picture", tmp_path)).convert("RGB"))
    is_heart = (pixels == (0xD9, 0x58, 0x1E)).all(axis=2)
    assert pixels.shape[1] == 1200 and min(is_heart[:, :600].sum(), is_heart[:, 600:].sum()) > 4000
    sound, rate = soundfile.read(saved(page, "sound", tmp_path))
    assert np.abs(sound).max() == pytest.approx(0.8, abs=0.01)
    start_s = 0
    for loop in (pace["average"] for pace in data["paces"]):
        for place in loop["places"][1:]:
            at, span = round((start_s + place * loop["seconds"]) * rate), rate // 20
            assert sound[at : at + span].std() > 2 * sound[at - span : at].std()
        start_s += round(18 / loop["seconds"]) * loop["seconds"] + 1.5
    assert len(sound) / rate == pytest.approx(start_s, abs=0.01)

    page.get_by_role("button", name="Listen to all of it").click()
    settle(page, "Listen")
    expect(page.locator(".hd-lead")).to_contain_text(data["headline"])
    page.go_back()
    page.get_by_role("button", name="Do the three minutes again").click()
    expect(page.get_by_role("button", name="Start", exact=True)).to_be_visible()


def test_it_shares_what_the_browser_can_and_downloads_the_rest(visit, tmp_path):
    page = visit(EXAMPLE, before=SHARING)
    page.get_by_role("button", name="Save the picture").click()
    page.wait_for_function("window.shared === 'The-three-minutes-simulated.png'")
    expect(page.get_by_role("link", name="The-three-minutes-simulated.png")).to_be_visible()
    assert saved(page, "session", tmp_path).suffix == ".heartdrum"
