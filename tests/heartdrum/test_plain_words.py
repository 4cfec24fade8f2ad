"""What is said of a rhythm that repeats, and of one that does not."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.rhythms import fibrillation
from benchmarks.slow_hearts import broad_wave, slow_breather
from heartdrum.methods import pattern_chance, patterns
from heartdrum.methods.options import Options
from heartdrum.methods.pattern_chance import tables
from heartdrum.samples import load_sample
from rhythm import Heart, Recording, Signal, Stage, read, simulate
from tests.support import real, sine_heart

USUAL = Options()
NOISE = Recording.from_intervals(np.random.default_rng(0).normal(900, 30, 330))
SLOW_WAVE = broad_wave(300, 0, pulse_bpm=55)


@pytest.mark.parametrize(
    ("sample", "heart", "words"),
    [
        ("4to1", "This simulated heart", "four beats to a breath"),
        ("7to2", "This simulated heart", "seven beats to two breaths"),
        ("five-minutes", "This heart", "four or five beats to a breath"),
    ],
)
def test_a_pattern_is_told_as_beats_and_breaths(sample, heart, words):
    recording = load_sample(sample).recording
    said = pattern_chance.plain(recording, USUAL)
    assert said == f"{heart} repeats a rhythm of {words}, too often to be chance."
    assert pattern_chance.answer(recording, USUAL) == f"Yes: {words}."


def test_the_full_headline_leaves_no_named_ratio_out():
    mixed, both_told = (load_sample(name).recording for name in ("7to2", "five-minutes"))
    assert pattern_chance.plain_of_all(mixed, USUAL).endswith("chance. It also repeats 4:1.")
    for heart in (both_told, NOISE):
        assert pattern_chance.plain_of_all(heart, USUAL) == pattern_chance.plain(heart, USUAL)


def test_breaths_are_not_named_when_the_recorded_ones_have_another_length():
    heart = sine_heart(4)
    every_eight_s = np.sin(2 * np.pi * np.arange(2100) / 80)
    heart = replace(heart, signals={"belt": Signal(every_eight_s, 10.0, kind="breathing")})
    said = pattern_chance.plain(heart, USUAL)
    assert "a rhythm of four beats" in said
    assert "breath" not in said
    assert pattern_chance.answer(heart, USUAL) == "Yes: a rhythm of four beats."


def test_noise_is_told_as_no_pattern_and_has_no_clearest_place():
    assert pattern_chance.plain(NOISE, USUAL).startswith("No rhythm repeats")
    assert pattern_chance.answer(NOISE, USUAL) == "Not that we can see."
    assert pattern_chance.clearest_beat(NOISE, USUAL) is None


def test_a_slow_wave_is_told_as_one_and_keeps_its_p_against_shuffles():
    numbers = pattern_chance.numbers(SLOW_WAVE, USUAL)
    assert numbers["patterns_beyond_chance"] == [] and numbers["pattern_p"]["7:1"] <= 0.05
    for say in (pattern_chance.plain, pattern_chance.sentence, pattern_chance.answer):
        assert "slow wave" in say(SLOW_WAVE, USUAL)
    assert "breath" not in pattern_chance.plain(SLOW_WAVE, USUAL)
    rows = tables.ratio_rows(pattern_chance.test(SLOW_WAVE, USUAL))
    assert {row["Ratio"]: row["Verdict"] for row in rows}["7:1"] == "slow wave"


def test_recorded_breaths_that_are_too_long_for_any_pattern_are_said_to_be():
    six_a_minute = Heart(heart_rate_bpm=66, breathing_rate_per_min=6, sinus_arrhythmia_ms=80)
    said = pattern_chance.plain(simulate([Stage(300, six_a_minute)]).recording, USUAL)
    assert "A breath takes about eleven beats here" in said


def test_every_third_beat_early_is_not_three_beats_to_a_breath():
    heart = read(real("faults/every_third_beat_early.txt")[0])
    assert pattern_chance.numbers(heart, USUAL)["patterns_beyond_chance"] == []
    for say in (pattern_chance.plain, pattern_chance.sentence, pattern_chance.answer):
        assert say(heart, USUAL).startswith("Early beats") and "breath" not in say(heart, USUAL)


def test_a_wholly_irregular_heart_is_told_as_one():
    assert "in no order" in pattern_chance.plain(fibrillation(0), USUAL)


@pytest.mark.parametrize("heart", [NOISE, SLOW_WAVE, sine_heart(4), fibrillation(0)])
def test_the_headline_speaks_of_repeating_and_of_neither_sway_nor_lock(heart):
    said = pattern_chance.plain(heart, USUAL)
    assert "repeat" in said and not any(word in said for word in ("sway", "lock", "coupl"))


def test_the_caution_on_a_slow_wave_asks_for_breathing_only_where_there_is_none():
    (bare,) = pattern_chance.cautions(SLOW_WAVE, USUAL)
    assert "7:1" in bare and "record the breathing" in bare
    belt = Signal(np.sin(2 * np.pi * np.arange(3000) / 40), 10.0, kind="breathing")
    (belted,) = pattern_chance.cautions(replace(SLOW_WAVE, signals={"belt": belt}), USUAL)
    assert "7:1" in belted and "record the breathing" not in belted


def test_that_caution_is_silent_where_no_slow_wave_explains_a_ratio_or_none_was_tested():
    for heart in (NOISE, sine_heart(4), sine_heart(4, 5)):
        assert pattern_chance.cautions(heart, USUAL) == []
    assert pattern_chance.cautions(SLOW_WAVE, Options(surrogates=0)) == []


def test_slow_breathing_with_its_belt_is_told_as_beats_to_a_breath():
    assert pattern_chance.answer(slow_breather(300, 0), USUAL) == "Yes: seven beats to a breath."


def test_the_papers_thresholds_get_a_caution_only_under_an_hour():
    (caution,) = patterns.cautions(sine_heart(4, 3500), USUAL)
    assert "under an hour" in caution
    assert patterns.cautions(sine_heart(4, 3601), USUAL) == []
