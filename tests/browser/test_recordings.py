import numpy as np
from playwright.sync_api import expect

from benchmarks.driving import PAGES, go_to, settle, upload
from rhythm import read
from tests.browser.actions import button, downloaded, drag_across, pick, press
from tests.heartdrum.test_doubts import TYPED
from tests.rhythm.readers.examples import LINES, health_export, health_record, samples
from tests.support import intervals, two_hearts


def drop(page, path, text):
    path.write_text(text, "utf-8")
    upload(page, path)


def test_bad_files_get_a_plain_message_and_the_open_recording_stays(visit, tmp_path):
    page = visit("/recordings")
    drop(page, tmp_path / "mine.txt", LINES)
    for text, message in (
        ("", "empty"),
        ("800\n" * 60, "Every interval is the same"),
        ("800\n810\n", "too short"),
        ("heart\nbeat\n", "no column of numbers"),
    ):
        drop(page, tmp_path / "bad.txt", text)
        expect(page.locator(".hd-error")).to_contain_text(message)
        expect(page.locator(".hd-current")).to_contain_text("mine.txt")


def test_a_missing_sampling_rate_is_asked_for(visit, tmp_path):
    page = visit("/recordings")
    drop(page, tmp_path / "ecg.txt", samples("", "{uv:.0f}", 130))
    expect(page.locator(".hd-caution")).to_contain_text("sampling rate")
    pick(page, "None of these: give another answer")
    page.get_by_placeholder("Not given").fill("130")
    # A number field hands over its value a moment after it loses the focus.
    page.keyboard.press("Tab")
    settle(page)
    press(page, "Read again")
    expect(page.locator(".hd-current")).to_contain_text("40 intervals")


def test_rival_readings_are_plotted_and_one_is_chosen_by_keyboard(visit, tmp_path):
    page = visit("/recordings")
    name = "**slow** <img src=x id=smuggled>"
    drop(page, tmp_path / "two.csv", two_hearts(f"{name},fast"))
    cards = page.locator(".st-key-rivals > *")
    expect(cards.locator("svg.marks")).to_have_count(2)
    slow = cards.filter(has_text=name)
    for text in ("68 a minute", "Interval (ms)", "Time (s)"):
        expect(slow).to_contain_text(text)
    assert page.locator("#smuggled").count() == 0
    expect(button(slow, "Open it this way")).to_be_in_viewport()
    button(slow, "Open it this way").press("Enter")
    expect(page.locator(".hd-current")).to_contain_text("120 intervals in 106 s, 68 a minute")


def test_a_doubt_follows_the_recording_through_a_reload_until_it_is_lifted(visit, tmp_path):
    page = visit("/recordings")
    drop(page, tmp_path / "typed.txt", TYPED)
    doubt = page.locator(".hd-caution").filter(has_text="may not be heartbeats")
    expect(doubt.first).to_be_in_viewport()
    press(page, "Listen to it")
    page.reload()
    settle(page, "Listen")
    expect(doubt).to_be_in_viewport()
    press(page, "Check how it was read")
    press(page, "They are beat intervals")
    expect(doubt).to_have_count(0)
    expect(page.locator(".hd-current")).to_contain_text("typed.txt")


def test_quotes_and_emoji_in_a_files_name_stay(visit):
    page, name = visit("/recordings"), 'my "calm" 100% 😌.txt'
    file = {"name": name, "mimeType": "text/plain", "buffer": LINES.encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.locator(".hd-current")).to_contain_text(name)


def test_pasted_numbers_and_a_health_export_open(visit, tmp_path):
    page = visit("/recordings")
    pick(page, "Or paste numbers")
    page.locator("textarea").fill(LINES.replace("\n", " "))
    press(page, "Open these numbers")
    expect(page.locator(".hd-current")).to_contain_text("Pasted numbers")
    drop(page, tmp_path / "export.xml", health_export(health_record(1) + health_record(2)))
    expect(page.get_by_text("There are 2 recordings")).to_be_visible()
    expect(page.get_by_role("button", name="Compare them all")).to_be_visible()


def test_a_masked_stretch_and_a_label_are_saved_and_reopened(visit, tmp_path):
    page = visit("/recordings?sample=4to1")
    drag_across(page, 0.4, 0.5)
    page.get_by_placeholder("Label it").fill("coughing")
    page.keyboard.press("Enter")
    settle(page)
    expect(page.locator(".marks").get_by_text("coughing")).to_be_visible()
    drag_across(page, 0.4, 0.5)
    page.get_by_role("button", name="Mask ").filter(has_text=" to ").click()
    expect(page.get_by_text("masked by you.")).to_be_visible()
    settle(page)
    saved = downloaded(page, "Save session")
    assert 40 < np.sum(~read(saved).valid) < 80
    assert [event.label for event in read(saved).events] == ["coughing"]
    upload(other := visit("/recordings"), saved)
    expect(other.get_by_text("masked by you.")).to_be_visible()


def test_a_name_stays_text_on_every_page_and_no_other_visitor_sees_it(visit, tmp_path):
    name = "=<img src=x id=smuggled>**b** [l](x) :red[r].txt"
    page = visit("/recordings")
    drop(page, tmp_path / name, "\n".join(map(str, intervals(200))))
    for title in PAGES.values():
        go_to(page, title)
        expect(page.locator(".hd-current b")).to_have_text(name)
        assert page.locator("#smuggled, a[href=x]").count() == 0
    other = visit(page.url)
    expect(other.locator(".st-key-link_notes")).to_contain_text("someone's own recording")
    assert "smuggled" not in other.content()


def test_the_selection_follows_slider_and_buttons_and_holds_across_pages(visit):
    page = visit("/?sample=night")
    current = page.locator(".hd-current")
    press(page, "Night")
    expect(current).to_contain_text("in 4.0 h")
    expect(page.get_by_text("Night: the four hours with the slowest pulse")).to_be_visible()
    page.get_by_test_id("stSidebar").get_by_role("slider").last.press("End")
    expect(current).not_to_contain_text("in 4.0 h")
    settle(page)
    selected = current.text_content()
    go_to(page, "Recordings")
    expect(current).to_have_text(selected)
    press(page, "All")
    expect(current).to_contain_text("in 7.0 h")
