"""What comes out of the page's speaker."""

import json

import numpy as np
import pytest
import soundfile
from scipy import signal

from benchmarks.driving import settle, wait_for_sound
from benchmarks.loudness import lufs
from sonify.synthesis import SAMPLE_RATE
from tests.browser.actions import button, choose, downloaded

AT_RATE = """window.AudioContext = class extends AudioContext {
    constructor(options) { super({ ...options, sampleRate: %d }); }
};"""
# Keeps every frame that leaves the speaker, by the audio clock, so a busy machine loses none.
RECORD = """async () => {
    const { context, output } = heartdrumSpeaker;
    const code = `registerProcessor("tape", class extends AudioWorkletProcessor {
        process([sides]) { if (sides.length === 2) this.port.postMessage([currentFrame, sides]);
            return true; }
    });`;
    await context.audioWorklet.addModule(
        URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    const tape = new AudioWorkletNode(context, "tape");
    window.taped = [];
    tape.port.onmessage = ({ data }) => taped.push(data);
    output.connect(tape).connect(context.destination);
}"""
TAPED = """() => JSON.stringify(taped.map(([frame, sides]) => [frame, sides.map((s) => [...s])]))"""
WATCH = """() => {
    const speaker = heartdrumSpeaker, strike = speaker.strike.bind(speaker);
    window.struck = [];
    speaker.strike = (number, when, ...rest) => {
        const { name, instruments } = speaker.kit;
        struck.push({ name, number, when, sound: instruments[number]?.sound });
        strike(number, when, ...rest);
    };
}"""
LOADED = "Boolean(window.heartdrumSpeaker?.kit)"
SECONDS = 5


def page_and_download(visit, address, rate):
    """The same seconds of both, at the download's rate."""
    page = visit(f"/?sample=4to1&start=20&end=60&{address}", AT_RATE % rate)
    page.wait_for_function(LOADED)
    page.evaluate(RECORD)
    button(page, "Play").click()
    page.wait_for_function(f"taped.at(-1)?.[0] - taped[0]?.[0] > {(SECONDS + 3) * rate}")
    button(page, "Pause").click()
    blocks = json.loads(page.evaluate(TAPED))
    heard = np.zeros((blocks[-1][0] + 128, 2))
    for frame, sides in blocks:
        heard[frame : frame + 128] = np.transpose(sides)
    heard = signal.resample_poly(heard[blocks[0][0] :], SAMPLE_RATE, rate)
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    # From the second second, as a browser that is waking up may start the first stroke late.
    saved = soundfile.read(downloaded(page, "WAV"))[0][SAMPLE_RATE:][: SECONDS * SAMPLE_RATE]
    start = signal.correlate(heard[:, 0] ** 2, saved[:, 0] ** 2, "valid").argmax()
    return heard[start : start + len(saved)], saved


@pytest.mark.parametrize(
    ("address", "rate"),
    [
        ("", 44_100),
        ("kit=stethoscope", 48_000),
        ("kit=woodblocks&pulse_level=1.5&timeline_level=1.5&breath_level=0.5", 44_100),
    ],
)
def test_a_download_sounds_as_the_page_does(visit, address, rate):
    heard, saved = page_and_download(visit, address, rate)
    # Spectra, because a stroke may fall on the neighbouring frame.
    ours, theirs = (np.abs(signal.stft(one.T, nperseg=2048)[2]) for one in (heard, saved))
    assert np.linalg.norm(ours - theirs) < 0.03 * np.linalg.norm(theirs)
    assert lufs(heard) == pytest.approx(lufs(saved), abs=0.1)
    assert np.abs(heard).max() == pytest.approx(np.abs(saved).max(), abs=0.02)


def test_the_drone_is_as_loud_in_a_download_as_on_the_page(visit):
    alone = "drone_level=1&pulse_level=0&timeline_level=0&breath_level=0"
    heard, saved = page_and_download(visit, alone, 48_000)
    assert lufs(heard) == pytest.approx(lufs(saved), abs=1)


def test_the_old_kit_plays_on_until_the_new_one_has_come_even_at_the_second_try(visit):
    page, held = visit("/?sample=4to1"), []
    page.route("**/kits/stethoscope.flac", lambda route: held.append(route), times=1)
    page.wait_for_function(LOADED)
    page.evaluate(WATCH)
    button(page, "Play").click()
    wait_for_sound(page)
    page.get_by_test_id("stPopoverButton").filter(has_text="Sound").click()
    choose(page, "Instruments", "Stethoscope")
    page.wait_for_function(f"struck.length > {page.evaluate('struck.length') + 8}")
    held[0].abort()
    page.wait_for_function("struck.filter((one) => one.sound === 5).length > 2")
    pulses = [one for one in page.evaluate("struck") if one["sound"] == 0]
    assert list(dict.fromkeys(one["name"] for one in pulses)) == ["recorded", "stethoscope"]
    assert np.diff([one["when"] for one in pulses]) == pytest.approx(1, abs=0.2)


def test_a_press_wakes_a_stopped_speaker_for_playback(visit):
    page = visit("/?sample=4to1", "navigator.audioSession = { type: 'auto' };")
    button(page, "Play").click()
    wait_for_sound(page)
    assert page.evaluate("navigator.audioSession.type") == "playback"
    page.evaluate("heartdrumSpeaker.context.suspend()")
    page.keyboard.press("Shift")
    page.wait_for_function("heartdrumSpeaker.context.state === 'running'")


def test_the_workshop_varies_its_takes_and_falls_silent_when_it_is_left(visit):
    page = visit("/patterns?sample=4to1")
    page.wait_for_function(LOADED)
    page.evaluate(WATCH)
    page.get_by_label("Known timelines").select_option("tresillo")
    page.wait_for_function("struck.length > 24")
    assert page.locator(".bench .bead.now").count() == 1
    soft = [one["number"] for one in page.evaluate("struck") if one["sound"] == 2]
    assert len(set(soft)) > 2 and np.diff(soft).all()
    page.get_by_text("Step by step").click()
    settle(page)
    count = page.evaluate("struck.length")
    page.wait_for_timeout(700)
    assert page.evaluate("struck.length") == count


def test_a_browser_that_cannot_decode_flac_still_gets_its_drums(visit):
    without_flac = """const decode = AudioContext.prototype.decodeAudioData;
    AudioContext.prototype.decodeAudioData = async function (bytes) {
        if (new TextDecoder().decode(bytes.slice(0, 4)) === "fLaC") throw new Error("No FLAC");
        return decode.call(this, bytes);
    }"""
    page = visit("/", before=without_flac)
    page.wait_for_function("heartdrumSpeaker.kit")
    assert page.evaluate("heartdrumSpeaker.kit.name") == "recorded"
