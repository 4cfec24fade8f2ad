import numpy as np
import pytest

from rhythm import Recording, simulate_preset
from sonify import ScoreOptions, compose
from sonify.score import Sound
from tests.support import heart_following


@pytest.mark.parametrize("method", ["adaptive", "paper"])
def test_an_estimated_breath_is_highest_where_the_heart_is_fastest(method):
    heart = heart_following(lambda t: 900 - 50 * np.sin(2 * np.pi * t / 5), 200)
    breathing = compose(heart, ScoreOptions(breath_method=method)).breathing
    times_s = np.arange(30, 170, 0.1)
    assert breathing.estimated
    assert breathing.level(times_s) == pytest.approx(np.sin(2 * np.pi * times_s / 5), abs=0.15)


def test_a_recorded_breath_is_drawn_as_recorded_and_the_shaker_is_loudest_at_its_top():
    recording = simulate_preset("uncoupled").recording
    score, signal = compose(recording), recording.breathing
    inside = slice(200, -200)
    assert not score.breathing.estimated
    drawn = score.breathing.level(signal.times_s[inside])
    assert np.corrcoef(drawn, signal.values[inside])[0, 1] > 0.97
    grains = score.notes.sounds == Sound.BREATH
    under = np.interp(score.notes.times_s[grains], signal.times_s, signal.values)
    assert np.corrcoef(under, score.notes.velocities[grains])[0, 1] > 0.8


def test_no_breath_is_drawn_from_noise_or_through_masked_beats():
    noise = Recording.from_intervals(np.random.default_rng(0).normal(900, 30, 330))
    assert compose(noise).breathing is None
    heart = heart_following(lambda t: 900 - 50 * np.sin(2 * np.pi * t / 5), 300)
    masked = Recording.from_intervals(
        heart.intervals_ms, valid=np.abs(heart.end_times_s - 150) > 10
    )
    level = compose(masked).breathing.level(np.array([100.0, 145.0, 155.0, 200.0]))
    assert np.isnan(level).tolist() == [False, True, True, False]
