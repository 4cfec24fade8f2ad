"""What the three minutes show, and that each sentence has its data."""

import base64
import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.breathers import breathing_freely, cut, marsh_paced
from benchmarks.experiment import ignored_experiment
from benchmarks.rhythms import with_early_beats
from benchmarks.swing import filmed
from heartdrum.experiment import is_experiment
from heartdrum.experiment.card import card_data
from heartdrum.experiment.findings import Outcome, findings
from heartdrum.experiment.protocol import FASTER, REST, SLOWER, STEPS
from heartdrum.experiment.simulated import as_experiment, simulated_experiment
from heartdrum.methods import swing
from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import linked_session
from rhythm import Recording, clean, read
from rhythm.recording import Origin
from rhythm.session import Session
from tests.support import real

SECONDS = sum(step.seconds for step in STEPS)


def card(recording, guess=None, sensor="camera"):
    own = replace(recording, origin=Origin(sensor=sensor, guess=guess))
    data = card_data(Session(own), Options())
    return json.loads(json.dumps(data, allow_nan=False))


def outcomes(recording):
    return [one.outcome for one in findings(recording, Options()).paced]


def losing(recording, lost):
    return replace(recording, mask=np.asarray(lost, np.uint8))


def test_the_swings_put_in_come_out_without_bias_and_peak_with_the_lungs():
    errors = []
    for seed in range(12):
        recording = simulated_experiment(seed, swings_bpm=(7, 15))
        found = findings(recording, Options())
        # A beat gives the mean pulse over its interval, which shrinks a sine by sinc.
        seen = np.array([7, 15]) * np.sinc(np.array([12, 6]) / recording.heart_rate_bpm)
        errors.append([one.swing.beats_per_min for one in found.paced] - seen)
        assert [one.swing.peak_share for one in found.paced] == pytest.approx([0.5] * 2, abs=0.06)
        assert found.larger == "slower"
    # The model's noise alone scatters each size by about 0.25.
    assert np.abs(np.mean(errors, axis=0)).max() < 0.2 and np.std(errors, axis=0).max() < 0.4


def test_the_example_has_an_address_is_labelled_and_holds_its_session(tmp_path):
    session, link = linked_session({"simulate": "experiment", "seed": "3"})
    assert link == {"simulate": "experiment", "seed": "3"} and is_experiment(session.recording)
    assert not is_experiment(linked_session({"simulate": "dog"})[0].recording)
    data = card_data(replace(session, selection=(0, 30)), Options(surrogates=0))
    assert data["headline"].startswith("This simulated pulse rose and fell by")
    (path := tmp_path / "a.heartdrum").write_bytes(base64.b64decode(data["session"]["base64"]))
    assert read(path).events == session.recording.events


def test_the_headline_gives_the_swings_of_the_steps_own_selections():
    recording = simulated_experiment(1)
    faster, slower = (
        swing.result(recording.select(e.time_s, e.time_s + e.duration_s)).beats_per_min
        for e in recording.events[1:]
    )
    data = card(recording)
    assert data["headline"] == (
        f"Your pulse rose and fell by {faster:.0f} beats a minute at 12 breaths, "
        f"and by {slower:.0f} at 6."
    )
    assert data["advice"] == "" and all(pace["average"] for pace in data["paces"])
    assert f"about {recording.select(0, REST.seconds).heart_rate_bpm:.0f}," in data["rest"]


@pytest.mark.parametrize(
    ("swings", "guess", "said"),
    [
        ((7, 15), "slower", "You guessed it: the slow breath had the larger"),
        ((7, 15), "faster", "You guessed the faster breath. A surprise, then: the slow"),
        ((15, 7), "same", "alike. A surprise, then: the faster breath had the larger"),
        ((15, 7), None, "The faster breath had the larger"),
        ((20, 20), "slower", "too close to call"),
        ((0, 15), "slower", "still open"),
    ],
)
def test_the_guess_is_answered_by_the_data(swings, guess, said):
    assert said in card(simulated_experiment(0, swings_bpm=swings), guess)["answer"]


def test_a_difference_within_the_error_is_not_called():
    recording = simulated_experiment(0, swings_bpm=(10, 14))
    noise_ms = np.random.default_rng(0).normal(0, 35, len(recording))
    noisy = replace(recording, intervals_ms=recording.intervals_ms + noise_ms)
    assert [findings(one, Options()).larger for one in (recording, noisy)] == ["slower", "same"]


def test_an_ignored_pacer_gets_no_size_no_mean_and_no_sound():
    data = card(simulated_experiment(0, follows_pacer=False))
    assert data["headline"].endswith("but did not clearly follow the circle.")
    assert "Perhaps" in data["advice"]
    for pace in data["paces"]:
        assert (pace["figure"], pace["average"], pace["overlay"]["mean"]) == ("", None, [])


def test_a_tiny_swing_is_drawn_small_and_none_is_not_blamed_on_the_breather():
    data = card(simulated_experiment(5, swings_bpm=(0, 1.6)))
    assert 1.2 < float(data["paces"][1]["figure"]) < 2
    assert data["limits"][1] - data["limits"][0] > 10
    assert data["advice"].startswith("At 12 breaths a minute, the pulse moved too little")


def test_a_faint_pulse_gets_advice_for_its_sensor():
    recording = simulated_experiment(0)
    faint = losing(recording, np.arange(len(recording)) % 30 > 3)
    assert outcomes(faint) == [Outcome.FAINT] * 2
    assert "lens" in card(faint)["advice"] and "strap" in card(faint, sensor="ecg")["advice"]
    assert card(losing(recording, np.ones(len(recording))))["headline"].startswith("Too few beats")


def test_skipped_and_short_steps_are_told_as_such():
    recording = simulated_experiment(0)
    ended = as_experiment(recording, (REST, FASTER, replace(SLOWER, seconds=15))).select(0, 135)
    assert outcomes(ended) == [Outcome.FOUND, Outcome.SHORT]
    assert card(ended)["headline"].endswith("a minute at 12 breaths a minute.")
    assert "At 6 breaths a minute, the step ended too soon" in card(ended)["advice"]
    rested = as_experiment(recording.select(0, 60), [REST])
    assert outcomes(rested) == [Outcome.SKIPPED] * 2
    assert "no breathing step" in card(rested)["headline"]
    assert "too few beats" in card(replace(recording, events=recording.events[1:]))["rest"]


@pytest.mark.parametrize("seed", range(25))
def test_any_ending_and_any_loss_gives_a_card(seed):
    rng = np.random.default_rng(seed)
    steps = [replace(s, seconds=s.seconds * rng.choice([0.01, 0.1, 0.4, 1])) for s in STEPS]
    heart = simulated_experiment(seed).select(0, 3 + sum(step.seconds for step in steps))
    lost = rng.random(len(heart)) < rng.choice([0, 0.5, 0.9])
    data = card(as_experiment(losing(heart, lost), steps), "same")
    assert bool(data["advice"]) != all(pace["figure"] for pace in data["paces"])


def test_early_beats_are_not_blamed_on_the_sensor():
    sinus_ms = np.random.default_rng(0).normal(850, 15, 240)
    places = np.arange(2, 238, 3)
    early = with_early_beats(sinus_ms, places, np.full(len(places), 0.3), 1)
    assert outcomes(as_experiment(clean(Recording.from_intervals(early)))) == [Outcome.UNEVEN] * 2


def test_fibrillation_gets_no_swing_no_pattern_and_no_diagnosis():
    for path in real("fibrillation/persistent*"):
        data = card(as_experiment(clean(cut(read(path, cleaned=False), 30, SECONDS))))
        assert "too uneven" in data["headline"] and "no diagnosis" in data["advice"]
        assert [pace["overlay"] for pace in data["paces"]] == [None, None]
        assert data["rest"].count(".") == 1


def test_real_hearts_that_ignore_the_pacer_get_a_swing_in_at_most_5_percent():
    real("breathing/marsh-*")
    rng = np.random.default_rng(0)
    told = [Outcome.FOUND in outcomes(ignored_experiment(one, rng)) for one in breathing_freely()]
    assert len(told) > 50 and np.mean(told) <= 0.05


def test_real_slow_breaths_by_camera_are_found_in_90_percent():
    real("breathing/marsh-*")
    rng = np.random.default_rng(0)
    minutes = [filmed(one.paced(0, 60), rng) for one in marsh_paced() * 3]
    assert np.mean([swing.is_found(minute, Options()) for minute in minutes]) >= 0.9
