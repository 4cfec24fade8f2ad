import numpy as np
import pytest

from rhythm import Recording, simulate_preset
from sonify import ScoreOptions, compose
from sonify.score import Sound
from tests.support import intervals, sine_heart

HEART = Recording.from_intervals(intervals(200))


def times_of(score, *sounds):
    return score.notes.times_s[np.isin(score.notes.sounds, sounds)]


@pytest.mark.parametrize("inverted", [False, True])
def test_the_timeline_strikes_where_the_heart_sped_up_or_inverted_slowed(inverted):
    quicker = np.diff(HEART.intervals_ms) < 0
    score = compose(HEART, ScoreOptions(inverted=inverted, soft_strokes=False))
    assert times_of(score, Sound.STROKE, Sound.ACCENT) == pytest.approx(
        HEART.end_times_s[1:][quicker != inverted]
    )
    assert len(times_of(score, Sound.SOFT)) == 0


def test_a_pure_7_to_2_is_accented_every_seventh_beat():
    score = compose(sine_heart(3.5))
    assert np.diff(times_of(score, Sound.ACCENT)) == pytest.approx(7, abs=1e-4)


def test_the_breath_swells_once_a_breath():
    score = compose(sine_heart(5))
    starts = (grains := times_of(score, Sound.BREATH))[1:][np.diff(grains) > 0.5]
    assert np.diff(starts)[2:-2] == pytest.approx(5, abs=0.3)


def test_timing_can_be_evened_or_exaggerated():
    spreads = [
        np.diff(compose(sine_heart(5), ScoreOptions(timing=t)).times_s).std()
        for t in ("true", "even", "exaggerated")
    ]
    assert spreads[1:] == pytest.approx([0, 3 * spreads[0]], abs=0.003)


def test_a_long_gap_can_be_skipped():
    gappy = Recording.from_intervals(
        intervals(20), end_times_s=np.cumsum(intervals(20)) / 1000 + 600 * (np.arange(20) > 9)
    )
    assert compose(gappy).spans_s.max() > 600
    assert compose(gappy, ScoreOptions(skip_gaps=True)).spans_s.max() == pytest.approx(2)


def test_a_night_in_minutes_plays_each_stretchs_own_pattern_at_an_audible_pace():
    night = simulate_preset("night").recording
    score = compose(night, ScoreOptions(speed=120))
    assert score.duration_s == pytest.approx(7 * 30, abs=1)
    assert score.spans_s.min() > 0.15
    for stage, number in zip(night.events[1:-1], (3, 22, 1, 3, 6), strict=True):
        inside = (
            np.abs(score.times_s * 120 - stage.time_s - stage.duration_s / 2) < stage.duration_s / 3
        )
        assert np.bincount(score.metre.number[inside]).argmax() == number


def test_the_drone_follows_the_slow_wave_and_not_the_breath():
    beat = np.arange(300)
    slow = np.sin(2 * np.pi * beat / 10)
    heart = Recording.from_intervals(1000 + 30 * slow + 30 * np.sin(2 * np.pi * beat / 3.5))
    assert np.corrcoef(compose(heart, ScoreOptions(voices=("drone",))).drone, slow)[0, 1] > 0.95
