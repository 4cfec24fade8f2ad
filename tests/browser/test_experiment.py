"""The three minutes of My heart, from the first screen to the result."""

import json
import re

import pytest
from playwright.sync_api import expect

from benchmarks import camera
from benchmarks.common import HEARTDRUM
from benchmarks.driving import go_to, serving, settle, wait_for_sound
from heartdrum.experiment.protocol import FASTER, REST, SLOWER, STEPS
from rhythm import read
from tests.browser.actions import button, downloaded
from tests.browser.devices import CLOCK, PHONE, STRAP, WATCH
from tests.browser.video import SWINGS_BPM, colours_of, following_beats, retimed
from tests.support import real

RECORD = "JSON.parse(sessionStorage['heartdrum-live-1'])"
BY_STRAP = "/my_heart?heart_view=strap"
PITCH = """async () => {
    const { context, output } = heartdrumSpeaker;
    const ear = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0 });
    output.connect(ear);
    await new Promise((resume) => setTimeout(resume, 300));
    const levels = new Float32Array(ear.frequencyBinCount);
    ear.getFloatFrequencyData(levels);
    return levels.indexOf(Math.max(...levels)) * context.sampleRate / ear.fftSize;
}"""


def saved(page):
    """By the result's own button."""
    with page.expect_download() as download:
        button(page, "Save the session").click()
    return read(download.value.path())


def steps_of(recording):
    return {event.label: event.duration_s for event in recording.events if event.is_step}


def test_two_filmed_fingers_go_from_the_first_screen_to_their_results(
    filming, visit, tmp_path, monkeypatch, alone
):
    """One pulse follows the pacer. The other is a real one that has never seen it."""
    (trace,) = real("camera/welltory-17-frames.csv")
    films = retimed(trace, following_beats()), colours_of(trace)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with serving(tmp_path / "log", (*HEARTDRUM, "--https", "--no-browser", "--port")) as server:
        address, sent = server.url.replace("http", "https"), []
        pages = follows, ignores = [
            visit(address, WATCH, filming(film), ignore_https_errors=True, **PHONE)
            for film in films
        ]
        for page in pages:
            page.on("request", lambda request: sent.append(request.post_data_buffer))
            expect(page.get_by_text("Use my heartbeat")).to_be_in_viewport()
            page.get_by_text("Use my heartbeat").tap()
            settle(page, "My heart")
            expect(button(page, "Start")).to_be_in_viewport()
            button(page, "At 6").tap()
        # A busy machine makes the video's frames late, which a camera's own clock never is.
        with alone():
            for page in pages:
                button(page, "Start").tap()
            wait_for_sound(ignores)
            ignores.wait_for_timeout(25_000)
        frames, times_s = ignores.evaluate(f"[{RECORD}.frames, {RECORD}.times]")
        assert {len(frame) for frame in frames} == {4}
        assert times_s[1] - frames[0][0] / 1000 < 4.5  # the first beat sounds half a second later
        for part in (".guide .pacer", ".guide figure", ".skip"):
            expect(follows.locator(part)).to_be_in_viewport(ratio=1)
        assert follows.locator(".guide .trace").get_attribute("d").count("L") > 15
        headline = follows.get_by_text(re.compile("^Your pulse rose and fell by"))
        expect(headline).to_be_in_viewport(timeout=240_000)
        shown = re.search(r"by ([\d.]+) .* by ([\d.]+)", headline.inner_text()).groups()
        expect(ignores.get_by_text("did not clearly follow")).to_be_in_viewport(timeout=60_000)
        expect(ignores.get_by_text("rose and fell by")).to_have_count(0)
        assert ignores.evaluate("[torch, track.readyState]") == [True, "ended"]
        followed, recording = map(saved, pages)
        for page in pages:
            page.close()
    assert not any(sent)
    assert list(map(float, shown)) == pytest.approx(list(SWINGS_BPM.values()), abs=1)
    assert followed.origin.guess == "slower"
    assert steps_of(followed) == pytest.approx({s.label: s.seconds for s in STEPS}, abs=0.1)
    # The video starts again after 91 s.
    quiet, whole = (
        camera.agreement(recording.select(0, end_s), camera.strap_of(trace)) for end_s in (28, 88)
    )
    assert len(quiet.errors_ms) > 22 and quiet.errors_ms.mean() < 10
    _, covered, symbols = camera.pooled([whole])
    assert covered > 0.8 and symbols > 0.88


def worn(page, beats):
    page.wait_for_function("strap.connections === 1")
    page.evaluate(f"wear({beats})")


def test_a_reload_in_the_middle_loses_no_beat_and_the_step_goes_on(visit):
    page = visit(BY_STRAP, before=STRAP + CLOCK, **PHONE)
    button(page, "The same").tap()
    button(page, "Start").tap()
    before = int(REST.seconds) + 17
    worn(page, before)
    ahead = page.evaluate("ahead")
    page.reload()
    settle(page)
    page.evaluate(f"ahead = {ahead} + 20_000")
    button(page, "Go on").tap()
    worn(page, 1)
    expect(page.locator(".guide [aria-current]")).to_contain_text(FASTER.label)
    after = int(FASTER.seconds + SLOWER.seconds) - 15
    worn(page, after)
    expect(page).to_have_url(re.compile("heart_view=result"))
    settle(page)
    recording = saved(page)
    assert (len(recording), recording.after_gap.sum()) == (before + 1 + after, 1)
    steps = steps_of(recording)
    assert list(steps) == [step.label for step in STEPS] and recording.origin.guess == "same"
    assert steps[FASTER.label] > FASTER.seconds + 20


def test_the_tone_rises_with_the_breath_and_steps_can_be_skipped_and_ended(visit):
    page = visit(BY_STRAP, before=STRAP + CLOCK)
    button(page, "Start").click()
    worn(page, 10)
    button(page, "Beat sound").click()
    button(page, "Skip this step").click()
    button(page, "Skip this step").click()
    word = page.locator(".guide .pacer b")
    pitches = []
    for turn in ("Out", "In"):
        page.wait_for_function(
            "([word, turn]) => word.textContent === turn", arg=[word.element_handle(), turn]
        )
        pitches.append(page.evaluate(PITCH))
    assert pitches[0] / pitches[1] == pytest.approx(1.5, rel=0.1)  # a fifth, from empty to full
    worn(page, 40)
    button(page, "End now").click()
    expect(page).to_have_url(re.compile("heart_view=result"))
    settle(page)
    steps = steps_of(saved(page))
    assert steps[REST.label] < 15 and 45 < steps[SLOWER.label] < SLOWER.seconds


def test_a_plain_recording_ends_after_two_minutes_and_is_played(visit):
    page = visit(BY_STRAP, before=STRAP + CLOCK)
    button(page, "Just record, or mark my own breaths").click()
    expect(page.locator(".gathered")).to_have_text("0:00 of 2:00")
    button(page, "Start").click()
    worn(page, 120)
    settle(page, "Listen")
    wait_for_sound(page)
    expect(button(page, "Pause")).to_be_visible()


def test_a_sweep_that_release_0_2_0_stored_keeps_its_paces(visit):
    stages = [{"rate": 6, "from": 0, "until": 60}, {"rate": 5.5, "from": 60, "until": 120}]
    record = {"format_version": 2, "id": "1-2", "source": "strap", "simulated": False}
    record |= {"clock": "2026-01-05T09:30:00", "started": 0, "stages": stages, "frames": []}
    record |= {"intervals": [1000] * 120, "times": list(range(1, 121)), "tapped": [], "paced": []}
    text = json.dumps(json.dumps(record))
    page = visit("/my_heart", before=f"sessionStorage.setItem('heartdrum-live-1', {text})")
    button(page, "Keep what there is").click()
    settle(page, "Listen")
    go_to(page, "Recordings")
    events = read(downloaded(page, "Save session")).events
    assert [(e.paced_per_min, e.is_step) for e in events] == [(6, False), (5.5, False)]
