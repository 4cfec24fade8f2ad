"""Each caution appears where it fits, on every face, and nowhere else."""

import html
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.rhythms import fibrillation, recurring_early_beats, slow_with_pauses
from heartdrum.methods import breaths, hrv, selection
from heartdrum.methods.options import Options
from heartdrum.samples import SAMPLES, load_sample
from heartdrum.ui.kit.address import PRIVATE, View, from_address
from rhythm import Recording, Session, clean, read, save_session, simulate_preset, surrogate
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.cleaning import set_mask, without_cleaning
from rhythm.irregularity import irregular_share
from rhythm.recording import Origin
from tests.heartdrum.test_one_result import opened
from tests.support import intervals, real, sine_heart

CLEANING = "The automatic cleaning masked"


def said(recording):
    return " ".join(selection.cautions(recording))


@pytest.mark.parametrize("seed", range(5))
def test_fibrillation_is_irregular_with_or_without_cleaning(seed):
    for heart in (fibrillation(seed), clean(fibrillation(seed))):
        assert selection.IRREGULAR in said(heart)


@pytest.mark.parametrize("method", ["adaptive", "paper"])
def test_an_irregular_rhythm_is_not_called_weak_breathing(method):
    heart, options = clean(fibrillation(0)), Options(breath_method=method)
    assert "wholly irregular" in breaths.sentence(heart, options)
    assert breaths.cautions(heart, options) == []


def test_record_203_is_irregular_and_premature_beats_are_not():
    found = {n: selection.is_irregular(read(real(f"ecg/{n}.hea")[0])) for n in (119, 203, 208)}
    assert found == {119: False, 203: True, 208: False}


@pytest.mark.parametrize("pattern", ["nights/sleeper*", "meditation/*", "animals/*"])
def test_healthy_hearts_are_not_irregular(pattern):
    assert max(irregular_share(read(path)) for path in real(pattern)) == 0


def test_large_steps_in_order_and_ordinary_shuffles_are_not_irregular():
    rng = np.random.default_rng(0)
    deep_breaths = 1000 + 6 * (sine_heart(4.3).intervals_ms - 1000)
    premature = np.concatenate([[530, 1250] if r < 0.6 else [880] for r in rng.random(300)])
    hearts = [
        *(
            Recording.from_intervals(rr + rng.normal(0, 15, len(rr)))
            for rr in (deep_breaths, premature)
        ),
        simulate_preset("dog").recording,
        slow_with_pauses(0)[0],
        *(surrogate(load_sample(name).recording) for name in ("five-minutes", "hour")),
    ]
    assert not any(map(selection.is_irregular, hearts))


@pytest.mark.parametrize("name", SAMPLES)
def test_of_the_samples_only_the_pulse_waves_are_called_so(name):
    is_pulse_wave = name in ("pulse-wave", "breathing")
    assert (selection.FROM_PULSE in said(load_sample(name).recording)) == is_pulse_wave


@pytest.mark.parametrize(
    ("pattern", "optical"),
    [
        ("formats/**/Polar_Sense_PPI.txt", True),
        ("formats/**/flirt_IBI.csv", True),
        ("formats/**/a_RR.txt", False),
        ("breathing/bidmc_01_Signals.csv", False),  # an ECG, with a pulse wave beside it
    ],
)
def test_optical_sensors_are_known_again_in_a_saved_session(pattern, optical, tmp_path):
    save_session(Session(read(real(pattern)[0])), tmp_path / "saved.heartdrum")
    assert (selection.FROM_PULSE in said(read(tmp_path / "saved.heartdrum"))) == optical


def test_cleaning_is_blamed_only_for_what_it_masked():
    ectopic = load_sample("ectopic").recording
    assert f"{CLEANING} {(~ectopic.valid).sum()} intervals" in said(ectopic)
    assert "--no-clean" in said(ectopic)
    assert CLEANING not in said(without_cleaning(ectopic))
    by_hand = set_mask(clean(Recording.from_intervals(intervals())), 0, 80, masked=True)
    assert CLEANING not in said(by_hand) and "cover only" in said(by_hand)


def plain(values=None, **more):
    return Recording.from_intervals(intervals() if values is None else values, **more)


def with_gap(seconds):
    return plain(end_times_s=np.cumsum(intervals()) / 1000 + seconds * (np.arange(120) >= 60))


def with_missed_beats(every):
    return clean(plain(intervals() * np.where(np.arange(120) % every == 3, 2, 1)))


def in_steps(step_ms):
    return plain(np.round((3 * intervals() - 1760) / step_ms) * step_ms)


def timed_by(sensor):
    return plain(origin=Origin(sensor=sensor))


def with_ties(every):
    return plain(np.repeat(intervals(), np.where(np.arange(120) % every, 1, 2)))


@pytest.mark.parametrize(
    ("words", "fires", "silent"),
    [
        (selection.IRREGULAR, fibrillation(0), fibrillation(0, 0.1)),
        (selection.EARLY_BEATS, recurring_early_beats(1), fibrillation(0)),
        ("The pulse is constant", plain([800] * 60), plain([800] * 59 + [810])),
        ("Beats are timed in steps of 20 ms", in_steps(20), in_steps(4)),
        ("of neighbouring intervals are equal", with_ties(2), with_ties(6)),
        ("The clock shows 1 gap", with_gap(5), with_gap(0.1)),
        ("cover only", plain(valid=np.arange(120) > 29), plain(valid=np.arange(120) > 19)),
        (CLEANING, with_missed_beats(7), with_missed_beats(12)),
        (selection.FROM_PULSE, timed_by("pulse"), timed_by("camera")),
        (selection.FROM_CAMERA, timed_by("camera"), timed_by("pulse")),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_each_caution_fires_and_is_silent(words, fires, silent):
    assert words in said(fires)
    assert words not in said(silent)


def test_a_plain_heart_has_no_caution():
    assert selection.cautions(clean(plain())) == []


@pytest.mark.parametrize("way", selection.BY_HAND)
def test_breathing_by_hand_is_called_so_and_a_belt_is_not(way):
    signals = breathing_by_hand(np.arange(0, 100, 2.0).reshape(-1, 2), way)
    assert selection.cautions(plain(signals=signals)) == [selection.BY_HAND[way]]
    belt = replace(*signals.values(), measures="volume", by_hand=None)
    assert selection.cautions(plain(signals=dict.fromkeys(signals, belt))) == []


@pytest.mark.parametrize("name", ["strong_rsa_rr.txt", "strong_rsa_ecg.csv"])
def test_a_young_heart_keeps_all_its_beats(name, objects):
    (found,) = objects("analyze", *real(f"faults/{name}"))
    assert (found["intervals"], found["coverage"]) == (78, pytest.approx(1))
    assert found["hrv"]["rmssd_ms"] == pytest.approx(253, abs=0.5)
    assert found["breathing_rate_per_min"] == pytest.approx(15.7, abs=0.2)
    assert found["notes"] == []


def test_uneven_deep_breaths_are_not_called_irregular(objects):
    (found,) = objects("analyze", *real("faults/strong_rsa_called_irregular.txt"))
    assert found["breathing_rate_per_min"] == pytest.approx(15.9, abs=0.2)
    assert found["notes"] == []


def test_every_third_beat_early_is_nowhere_a_breath(run, objects, no_figures, tmp_path):
    (path,) = real("faults/every_third_beat_early.txt")
    (found,) = objects("analyze", path, "--surrogates", 199)
    assert (found["breaths"], found["patterns_beyond_chance"], found["pcr"]) == ([], [], None)
    run("report", path, "--surrogates", 39, "-o", tmp_path / "report.html")
    view = View(Session(read(path), cleaned=True), PRIVATE, from_address({}).settings)
    for shown in (
        " ".join(found["notes"]),
        html.unescape((tmp_path / "report.html").read_text("utf-8")),
        opened("listen", {}, view=view),
    ):
        assert selection.EARLY_BEATS in shown
        assert "three beats" not in shown and "heartbeats per breath" not in shown


@pytest.mark.parametrize("method", ["adaptive", "paper"])
def test_early_beats_are_no_breaths_without_cleaning_either(method):
    heart = read(real("faults/every_third_beat_early.txt")[0], cleaned=False)
    options = Options(breath_method=method)
    assert breaths.numbers(heart, options)["breaths"] == []
    assert breaths.sentence(heart, options).startswith("Early beats recur")


def test_hrv_says_which_bands_lack_time():
    (caution,) = hrv.cautions(Recording.from_intervals(intervals(90)), Options())
    assert "5 min for VLF and 2 min for LF." in caution


def test_the_cautions_reach_pages_report_and_json(run, objects, no_figures, tmp_path):
    values = np.where(np.arange(420) % 15 == 7, 4000, fibrillation(0).intervals_ms)
    heart = clean(Recording.from_intervals(values, origin=Origin(sensor="pulse")))
    expected = selection.IRREGULAR, selection.FROM_PULSE, CLEANING
    save_session(session := Session(heart, cleaned=True), path := tmp_path / "a.heartdrum")
    run("report", path, "--surrogates", 19, "-o", tmp_path / "report.html")
    view = View(session, PRIVATE, from_address({"surrogates": "39", "slow_view": "hrv"}).settings)
    pages = ("listen", "recordings", "patterns", "coordination", "slow_waves")
    for shown in (
        " ".join(objects("analyze", path)[0]["notes"]),
        html.unescape((tmp_path / "report.html").read_text("utf-8")),
        *(opened(page, {}, view=view) for page in pages),
    ):
        assert [text for text in expected if text not in shown] == []
