from dataclasses import replace

import numpy as np
import pytest

from heartdrum.methods import pattern_chance
from heartdrum.methods.options import Options
from heartdrum.samples import load_sample
from rhythm import Recording, Signal
from tests.support import sine_heart


@pytest.mark.parametrize(
    ("sample", "words"),
    [
        ("4to1", "This simulated heart often fits four beats into one breath"),
        ("7to2", "This simulated heart often fits seven beats into two breaths"),
    ],
)
def test_a_pattern_is_told_as_beats_and_breaths(sample, words):
    said = pattern_chance.plain(load_sample(sample).recording, Options())
    assert said == f"{words}: too often to be chance."


def test_breaths_are_not_named_when_the_recorded_ones_have_another_length():
    heart = sine_heart(4)
    every_eight_s = np.sin(2 * np.pi * np.arange(2100) / 80)
    heart = replace(heart, signals={"belt": Signal(every_eight_s, 10.0, kind="breathing")})
    said = pattern_chance.plain(heart, Options())
    assert "a pattern four beats long" in said
    assert "breath" not in said


def test_smoothed_noise_that_beats_its_shuffles_is_not_said_to_repeat_a_pattern():
    steps = np.convolve(np.random.default_rng(3).normal(0, 12, 360), [1, 0.8, 0.5, 0.3], "same")
    smooth = Recording.from_intervals(np.round(850 + steps))
    assert pattern_chance.named(smooth, Options())
    assert "no pattern keeps repeating" in pattern_chance.plain(smooth, Options())


def test_noise_is_told_as_no_pattern_and_has_no_clearest_place():
    noise = Recording.from_intervals(np.random.default_rng(0).normal(900, 30, 330))
    assert "repeats no pattern" in pattern_chance.plain(noise, Options())
    assert pattern_chance.clearest_beat(noise, Options()) is None
