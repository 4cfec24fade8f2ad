"""A pacer's phase is known exactly: short steps, a change of pace and a pause must not bend it."""

import numpy as np
import pytest

from rhythm import Recording, swing, swing_test
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.sway.places import placed_beats
from rhythm.sway.swing import swing_error_bpm


def paced_heart(starts_s, lengths_s, share_in=0.5):
    """A pulse of 72 that swings by 10 while the pacer runs, and the true turns at any time."""
    knots_s = np.ravel([starts_s, starts_s + lengths_s - 1e-6], "F")

    def turns(times_s):
        return np.interp(times_s, knots_s, (np.arange(len(knots_s)) + 1) // 2)

    times_s = np.arange(0, knots_s[-1], 0.01)
    count = np.cumsum(72 - 5 * np.cos(2 * np.pi * turns(times_s))) * 0.01 / 60
    beats_s = np.interp(np.arange(0.3, count[-1]), count, times_s)
    pacer = breathing_by_hand(np.column_stack([starts_s, starts_s + share_in * lengths_s]), "paced")
    intervals_ms = 1000 * np.diff(beats_s)
    return Recording.from_intervals(intervals_ms, end_times_s=beats_s[1:], signals=pacer), turns


def slip(beats, turns):
    return np.abs((beats.turns - turns(beats.times_s) + 0.5) % 1 - 0.5).max()


@pytest.mark.parametrize("share_in", [0.5, 0.4])
@pytest.mark.parametrize(("span_s", "breath_s"), [((20, 80), 5), ((80, 160), 10), ((80, 117), 10)])
def test_every_beat_of_a_step_has_its_true_place(span_s, breath_s, share_in):
    lengths_s = np.repeat([5.0, 10.0], [12, 8])
    heart, turns = paced_heart(20 + np.cumsum(lengths_s) - lengths_s, lengths_s, share_in)
    step = heart.select(*span_s)
    beats = placed_beats(step)
    assert slip(beats, turns) < 0.005 and len(beats.turns) >= len(step) - 1
    assert (beats.breath_s, beats.share_in) == pytest.approx((breath_s, share_in), rel=0.01)
    assert swing(step).beats_per_min == pytest.approx(10 * np.sinc(60 / 72 / breath_s), rel=0.02)


@pytest.mark.parametrize("pause_s", [1.7, 6, 43])
def test_a_pause_of_the_pacer_is_left_out(pause_s):
    starts_s = 10.0 * np.arange(8) + pause_s * (np.arange(8) > 2)
    heart, turns = paced_heart(starts_s, np.full(8, 10.0))
    beats = placed_beats(heart)
    assert slip(beats, turns) < 0.005 and round(beats.breaths) == 8
    assert swing(heart).beats_per_min == pytest.approx(10 * np.sinc(1 / 12), rel=0.02)
    assert swing_test(heart).beyond_chance


def test_the_standard_error_is_the_scatter_of_the_size():
    heart, _ = paced_heart(5.0 * np.arange(12), np.full(12, 5.0))
    noises_ms = np.random.default_rng(0).normal(0, 20, (60, len(heart)))
    noisy = [
        Recording(heart.intervals_ms + noise, heart.end_times_s, heart.mask, heart.signals)
        for noise in noises_ms
    ]
    errors = [swing_error_bpm(placed_beats(one)) for one in noisy]
    scatter = np.std([swing(one).beats_per_min for one in noisy])
    assert np.mean(errors) == pytest.approx(scatter, rel=0.25)
