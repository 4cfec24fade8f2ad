"""A stretch is named, accented and barred only by a ratio that beats chance."""

import mido
import numpy as np
import pytest

from rhythm import Ratio, Recording, read, surrogate
from sonify import ScoreOptions, compose, export
from sonify.score import Sound
from tests.support import real, sine_heart

PLAIN = ScoreOptions(voices=("pulse", "timeline"))


def named_share(recording):
    return np.mean(compose(recording, PLAIN).metre.number > 0)


def test_real_sleep_is_named_and_its_shuffles_are_not():
    hours = [read(path).select(7200, 10_800) for path in real("nights/sleeper*")]
    assert np.mean([named_share(hour) for hour in hours]) >= 0.15
    cuts = [hour.select(start, start + 300) for hour in hours for start in (7200, 8400, 9600)]
    twins = [surrogate(heart, seed=seed) for seed, heart in enumerate(hours + cuts)]
    assert np.mean([named_share(twin) for twin in twins]) <= 0.05


@pytest.mark.parametrize("beats", [70, 350, 4000])
def test_a_pure_seven_to_two_reads_so_throughout(beats):
    assert compose(sine_heart(3.5, beats), PLAIN).markers == [(0, "free"), (1, "7:2")]


def test_only_the_ratios_asked_for_are_named():
    heart = Recording.from_intervals(
        np.r_[sine_heart(4, 60).intervals_ms, sine_heart(5, 60).intervals_ms]
    )
    labels = {label for _, label in compose(heart, PLAIN, named=[Ratio(5, 1)]).markers}
    assert labels == {"free", "5:1"}


def test_noise_plays_every_beat_with_light_and_shade_but_no_names(tmp_path):
    noise = Recording.from_intervals(np.random.default_rng(0).normal(900, 40, 330).round())
    score = compose(noise, PLAIN)
    sounds, velocities = score.notes.sounds, score.notes.velocities
    assert np.isin(sounds, (Sound.STROKE, Sound.SOFT)).sum() == 329 and Sound.ACCENT not in sounds
    assert len(set(velocities[sounds == Sound.STROKE])) > 30
    for suffix in ("mid", "musicxml", "svg"):
        export(score, tmp_path / f"noise.{suffix}", view="percussion")
    assert {m.text for m in mido.MidiFile(tmp_path / "noise.mid") if m.type == "marker"} == {"free"}
    for suffix in ("musicxml", "svg"):
        text = (tmp_path / f"noise.{suffix}").read_text("utf-8")
        assert not any(f">{ratio}<" in text for ratio in ("2:1", "3:1", "4:1", "5:1", "7:2"))


@pytest.mark.parametrize("method", ["paper", "adaptive"])
def test_the_breath_is_silent_where_none_can_be_counted(method):
    noise = Recording.from_intervals(np.random.default_rng(0).normal(900, 40, 330).round())
    options = ScoreOptions(breath_method=method)
    assert Sound.BREATH not in compose(noise, options).notes.sounds
    assert Sound.BREATH in compose(sine_heart(4.3, 330), options).notes.sounds
