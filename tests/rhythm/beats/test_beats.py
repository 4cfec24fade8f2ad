"""Beats in sampled channels. The simulated waves come with their true beat times."""

import numpy as np
import pytest

from benchmarks import drawn
from benchmarks.pulse import IN_THE_TESTS, against_ecg
from rhythm import ReadOptions, Signal, clean, read
from rhythm.beats import Beats, find_beats
from rhythm.beats.qrs import r_waves
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.waves.channels import Channel, from_channels
from tests.support import ROOT, real

KINDS = ["ecg", "pulse"]


def heart(kind, bpm=70, rate_hz=250, *, count=50, second=0.4, seed=0):
    rng = np.random.default_rng(seed)
    beats_s = drawn.beat_times(rng, bpm, count)
    wave = drawn.ecg(beats_s, rate_hz) if kind == "ecg" else drawn.pulse(beats_s, rate_hz, second)
    return wave + rng.normal(0, 0.01, len(wave)), np.diff(beats_s) * 1000


def opened(waves, rate_hz=250, options=None, guess=None):
    named = waves if isinstance(waves, dict) else {"column 1": waves}
    channels = [Channel(name, rate_hz, lambda wave=wave: wave) for name, wave in named.items()]
    return clean(from_channels(channels, options or ReadOptions(), Draft("Test"), guess))


def detail(recording, what):
    return dict(recording.origin.details)[what]


def noted(recording, words):
    return words in " ".join(recording.origin.notes)


def assert_true_intervals(recording, true_ms, *, at_least):
    """Each valid interval is the true one that ends nearest to it."""
    ends_s = np.cumsum(true_ms) / 1000 + np.median(true_ms) / 1000
    nearest = np.abs(recording.end_times_s[:, np.newaxis] - ends_s).argmin(axis=1)
    valid = recording.valid
    assert recording.intervals_ms[valid] == pytest.approx(true_ms[nearest][valid], rel=0.03)
    assert valid.sum() >= at_least


@pytest.mark.parametrize(
    ("bpm", "rate_hz"),
    [(32, 100), (70, 50), (70, 64), (190, 130), (260, 250), (360, 500), (520, 1000), (700, 2000)],
)
def test_every_beat_of_an_ecg_is_found_from_person_to_mouse(bpm, rate_hz):
    wave, true_ms = heart("ecg", bpm, rate_hz)
    recording = opened(wave, rate_hz)
    assert recording.intervals_ms == pytest.approx(true_ms, rel=0.015)
    assert recording.valid.all() and detail(recording, "Content") == "ecg"
    assert noted(recording, "coarse") == (rate_hz < 100)
    assert noted(recording, "small animal") == (bpm > 230)


@pytest.mark.parametrize("second", [0, 0.5, 0.8])
@pytest.mark.parametrize(("bpm", "rate_hz"), [(30, 25), (60, 25), (110, 32), (180, 64), (300, 100)])
def test_a_pulse_wave_is_neither_halved_nor_doubled(bpm, rate_hz, second):
    wave, true_ms = heart("pulse", bpm, rate_hz, second=second)
    recording = opened(wave, rate_hz)
    assert recording.intervals_ms == pytest.approx(true_ms, rel=0.03)
    assert detail(recording, "Content") == "pulse"
    assert detail(recording, "Polarity") != "inverted"


def test_a_strong_second_wave_is_not_left_out_silently():
    beats_s = drawn.beat_times(np.random.default_rng(0), 60)
    assert noted(opened(drawn.pulse(beats_s, 250, 0.8, 0.4)), "twice the 60 a minute")
    assert not noted(opened(drawn.pulse(beats_s, 250, 0.2, 0.4)), "twice")


@pytest.mark.parametrize("kind", KINDS)
def test_a_pulse_that_trebles_is_followed(kind):
    beats_s = np.cumsum(np.geomspace(1, 0.33, 300))
    wave = drawn.ecg(beats_s, 250) if kind == "ecg" else drawn.pulse(beats_s, 250, 0.3)
    assert opened(wave).intervals_ms == pytest.approx(np.diff(beats_s) * 1000, rel=0.03)


@pytest.mark.parametrize("mains_hz", [50.03, 59.98])
@pytest.mark.parametrize(
    ("kind", "rate_hz"), [("ecg", 100), ("ecg", 130), ("ecg", 500), ("pulse", 52), ("pulse", 64)]
)
def test_hum_costs_no_beat_and_makes_none_odd(kind, rate_hz, mains_hz):
    wave, true_ms = heart(kind, 70, rate_hz)
    hum = 0.5 * np.sin(2 * np.pi * mains_hz * np.arange(len(wave)) / rate_hz + 1)
    recording = opened(wave + hum, rate_hz)
    assert recording.intervals_ms == pytest.approx(true_ms, rel=0.02)
    assert recording.valid.all()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("start_s", [0, 30, 66], ids=["start", "middle", "end"])
@pytest.mark.parametrize("trouble", ["noise", "movement", "saturation"])
def test_a_disturbed_stretch_is_not_counted(kind, start_s, trouble):
    wave, true_ms = heart(kind, count=100)
    spoilt = wave[start_s * 250 : (start_s + 20) * 250]
    noise = np.random.default_rng(start_s).normal(size=len(spoilt))
    swaying = np.convolve(noise, np.hanning(40), "same")
    spoilt[:] = {"noise": 2 * noise, "movement": swaying, "saturation": 3 + 0 * noise}[trouble]
    recording = opened(wave)
    assert_true_intervals(recording, true_ms, at_least=70)
    ends_s = recording.end_times_s[recording.valid]
    assert not np.any((ends_s > start_s + 1) & (ends_s < start_s + 19))
    assert noted(recording, "too noisy or flat")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("lost_s", "every_s"), [(0.4, 10), (0.4, 3), (5, 8.5)])
def test_a_dropout_is_a_gap_and_the_beats_between_are_kept(kind, lost_s, every_s):
    wave, true_ms = heart(kind, count=100)
    times_s = np.arange(len(wave)) / 250
    lost = times_s % every_s > every_s - lost_s
    recording = opened(np.where(lost, np.nan, wave + 500))
    # A stretch of length L holds L / RR - 1 whole intervals on average.
    whole = times_s[-1] / every_s * ((every_s - lost_s) * 70 / 60 - 1)
    assert_true_intervals(recording, true_ms, at_least=0.8 * whole)
    lost_by_s = np.interp(recording.end_times_s, times_s, np.cumsum(lost))
    starts_s = recording.end_times_s - recording.intervals_ms / 1000
    assert lost_by_s == pytest.approx(np.interp(starts_s, times_s, np.cumsum(lost)))
    assert recording.valid.all() and noted(recording, "Samples are missing")


@pytest.mark.parametrize("kind", KINDS)
def test_polarity_is_told_and_can_be_given(kind):
    wave, true_ms = heart(kind)
    assert detail(opened(wave), "Polarity") == "upright"
    assert detail(opened(-wave), "Polarity") == "inverted"
    assert opened(-wave).intervals_ms == pytest.approx(true_ms, rel=0.01)
    given = ReadOptions(content=kind, inverted=False)
    assert detail(opened(-wave, options=given), "Polarity") == "upright"


@pytest.mark.parametrize(("kind", "name"), [("pulse", "ECG"), ("ecg", "PPG")])
def test_shape_overrules_a_name_and_the_user_overrules_both(kind, name):
    wave, true_ms = heart(kind)
    recording = opened({name: wave})
    assert detail(recording, "Content") == kind and noted(recording, "is named like")
    assert recording.intervals_ms == pytest.approx(true_ms, rel=0.01)
    if kind == "ecg":
        assert detail(opened(wave, options=ReadOptions(content="pulse")), "Content") == "pulse"


def test_the_heart_is_found_among_other_channels():
    pulse, ecg = heart("pulse")[0], heart("ecg")[0]
    noise = np.random.default_rng(0).normal(size=len(ecg))
    assert detail(opened({"a": noise, "b": pulse, "c": ecg}), "Column") == "c"
    assert detail(opened({"ECG": noise, "b": pulse}), "Column") == "b"
    assert detail(opened({"a": ecg, "b": ecg}, guess=1), "Column") == "b"
    stated = ReadOptions(content="pulse")
    assert detail(opened({"a": ecg, "b": pulse}, options=stated), "Column") == "b"


def test_waves_without_a_heart_give_no_beats():
    accepted = []
    for kind in drawn.NO_HEART:
        for seed in range(100, 107):
            try:
                opened(*drawn.no_heart(kind, seed))
                accepted.append((kind, seed))
            except ReadError as error:
                assert "Export the beat-to-beat" in str(error)
    assert len(accepted) <= 1


@pytest.mark.parametrize("name", ["ECG", "PPG"])
def test_a_name_does_not_make_a_test_signal_a_heart(name):
    sine = np.sin(2 * np.pi * 1.2 * np.arange(10_000) / 250)
    for wave in (sine, np.sign(sine), np.zeros(9000), np.full(9000, np.nan), np.ones(3)):
        with pytest.raises(ReadError, match="No heartbeat was found"):
            opened({name: wave})


def test_a_paced_heart_is_read_though_it_is_as_regular_as_a_machine():
    recording = opened(drawn.ecg(0.8 * np.arange(1, 50), 250))
    assert recording.intervals_ms == pytest.approx(np.full(48, 800), abs=0.5)


def test_a_column_is_asked_for_only_when_another_could_help():
    ecg = heart("ecg")[0]
    noise = np.random.default_rng(0).normal(size=len(ecg))
    with pytest.raises(AmbiguousFileError, match="not tried: b") as question:
        opened({"a": noise, "b": ecg}, options=ReadOptions(column="a"))
    assert question.value.option == "column"
    for waves, rate_hz, words in (
        ({"a": noise, "b": noise}, 250, "nothing there repeats"),
        ({"a": noise}, 4, "4 Hz is too slow"),
        ({"AccZ": heart("pulse")[0]}, 250, "measured something else"),
    ):
        with pytest.raises(ReadError, match=words) as refusal:
            opened(waves, rate_hz)
        assert not isinstance(refusal.value, AmbiguousFileError)
    with pytest.raises(BreathingOnlyError):
        opened({"Resp": np.sin(np.arange(len(noise)) / 150), "a": noise})


@pytest.mark.parametrize("record", IN_THE_TESTS)
def test_a_real_pulse_wave_agrees_with_its_ecg(record):
    found = against_ecg(real(f"bidmc/bidmc-{record}.npz")[0])
    assert found["kinds"] == ("ecg", "pulse") and found["polarity"] == "upright"
    assert found["F1"] > 0.97


def test_real_breathing_and_brain_waves_give_no_beats():
    import edfio

    waves = [(np.load(path)["breathing"], 125) for path in real("bidmc/bidmc-0*.npz")]
    belts = real("breathing/marsh-*-respiration.csv")
    waves += [(np.loadtxt(path, delimiter=",", skiprows=1)[:, 1], 10) for path in belts]
    brain = edfio.read_edf(real("ecg/*.edf")[0]).signals[:6]
    for wave, rate_hz in waves + [(s.data, s.sampling_frequency) for s in brain]:
        with pytest.raises(ReadError, match="No heartbeat was found"):
            opened(wave, rate_hz)


def test_the_bundled_pulse_wave_is_upright():
    (signal,) = read(ROOT / "sample_sessions/pulse-wave.heartdrum").signals.values()
    assert detail(opened(signal.values, signal.rate_hz), "Polarity") == "upright"


def test_find_beats_gives_times_breaks_and_polarity():
    wave, true_ms = heart("pulse")
    found = find_beats(Signal(wave, 250, "pulse", start_s=100))
    beats = Beats(found.times_s, found.unbroken, found.inverted)
    assert np.diff(beats.times_s) * 1000 == pytest.approx(true_ms, rel=0.01)
    assert beats.times_s[0] > 100 and beats.unbroken.all() and not beats.inverted
    with pytest.raises(ReadError, match="Check the sampling rate"):
        find_beats(Signal(wave, 20, "ecg"))


@pytest.mark.parametrize("bpm", [50, 70, 100, 140])
@pytest.mark.parametrize("second", [0.6, 0.8])
def test_a_second_wave_halfway_to_the_next_beat_never_doubles_a_pulse_silently(bpm, second):
    beats_s = drawn.beat_times(np.random.default_rng(1), bpm)
    recording = opened({"PPG": drawn.pulse(beats_s, 64, second, 0.5)}, 64)
    if bpm == 50:  # 0.6 s after the first, it is as likely a beat
        assert noted(recording, "the pulse is half")
    else:
        assert recording.intervals_ms == pytest.approx(np.diff(beats_s) * 1000, rel=0.03)


def test_the_ripple_of_the_heart_on_a_breathing_belt_is_no_pulse_wave():
    wave, true_ms = heart("pulse", rate_hz=50)
    breath = np.sin(2 * np.pi * 0.22 * np.arange(len(wave)) / 50)
    assert opened(wave + breath, 50).intervals_ms == pytest.approx(true_ms, rel=0.02)
    with pytest.raises(ReadError, match="No heartbeat"):
        opened(wave + 6 * breath, 50)


@pytest.mark.parametrize(
    ("bpm", "rate_hz"), [(45, 70), (70, 85), (150, 100), (280, 250), (600, 500)]
)
def test_coarse_samples_and_a_wandering_baseline_make_no_beat_odd(bpm, rate_hz):
    wave, true_ms = heart("ecg", bpm, rate_hz)
    recording = opened(wave + np.sin(1.5 * np.arange(len(wave)) / rate_hz), rate_hz)
    assert recording.intervals_ms == pytest.approx(true_ms, rel=0.02)
    assert recording.valid.all()


def test_the_harmonics_of_a_mouse_are_not_taken_for_hum():
    assert not noted(opened(drawn.ecg(0.1 * np.arange(1, 100), 1000), 1000), "hum")


@pytest.mark.parametrize("bpm", [35, 70])
def test_hum_aliased_among_the_harmonics_is_taken_out_of_a_long_recording(bpm):
    wave, true_ms = heart("pulse", bpm, 64, count=400)
    hum = 0.4 * np.sin(2 * np.pi * 60.02 * np.arange(len(wave)) / 64)
    assert opened(wave + hum, 64).intervals_ms == pytest.approx(true_ms, rel=0.02)


def test_a_mark_on_the_p_wave_still_ends_on_top_of_the_r_wave(monkeypatch):
    beats_s = drawn.beat_times(np.random.default_rng(0), 70)
    early = np.round((beats_s - 0.058 * (np.arange(len(beats_s)) % 2)) * 400).astype(int)
    monkeypatch.setattr("sleepecg.detect_heartbeats", lambda *_: early)
    marks = r_waves(drawn.ecg(beats_s, 400), 400, None)
    assert marks.places / 400 == pytest.approx(beats_s, abs=0.001)
