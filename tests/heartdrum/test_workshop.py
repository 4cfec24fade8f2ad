"""The atlas stars only what the sentence names, and opens on a class that the heart plays."""

import numpy as np
import pytest

from benchmarks.slow_hearts import broad_wave
from heartdrum.methods import pattern_chance, patterns
from heartdrum.methods.options import Options
from heartdrum.samples import load_sample
from heartdrum.ui.widgets import workshop
from rhythm import Recording
from rhythm.patterns.classes import class_of
from tests.support import sine_heart


@pytest.fixture
def atlas(monkeypatch):
    """The starred classes of a heart, and the class that the workshop opens on."""
    sent = {}
    monkeypatch.setattr(
        workshop, "mount_module", lambda _, data, *__, **___: sent.update(data) or {}
    )

    def of(heart, **settings):
        options = Options(**settings)
        statistics, found = patterns.statistics(heart, options), patterns.playing(heart, options)
        workshop.workshop("key", statistics, found, pattern_chance.named(heart, options))
        starred = {c["number"] for c in sent["classes"] if c.get("count", {}).get("real")}
        return starred, class_of(sent["start"])

    return of


def test_a_pure_seven_to_two_has_the_one_star_and_opens_on_it(atlas):
    starred, opening = atlas(sine_heart(3.5))
    assert (starred, opening.number) == ({22}, 22)


def test_there_is_no_star_for_a_slow_wave_or_without_a_test(atlas):
    assert not atlas(broad_wave(300, 0, pulse_bpm=55))[0]
    assert not atlas(sine_heart(3.5), surrogates=0)[0]


def test_it_opens_on_the_strongest_named_ratio(atlas):
    heart = load_sample("five-minutes").recording
    assert atlas(heart)[1].ratio == pattern_chance.named(heart, Options())[0]


@pytest.mark.parametrize("seed", range(5))
def test_with_no_named_ratio_it_opens_on_a_class_that_plays(atlas, seed):
    noise = Recording.from_intervals(np.random.default_rng(seed).normal(900, 30, 60))
    beats = patterns.playing(noise, Options()).beats_by_number
    assert beats[atlas(noise, surrogates=0)[1].number] > 0


def test_a_slow_wave_opens_on_one_of_its_own_long_classes(atlas):
    assert atlas(broad_wave(300, 0, pulse_bpm=55))[1].pulses >= 7


def test_where_nothing_repeats_it_opens_on_a_class_that_occurs(atlas):
    heart = Recording.from_intervals([851, 840, 855, 864, 822])
    assert {"100", "001", "1001"} & set(atlas(heart)[1].members)
