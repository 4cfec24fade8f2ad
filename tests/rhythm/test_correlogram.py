import numpy as np
import pytest

from rhythm import (
    HeartdrumError,
    Recording,
    correlogram,
    read,
    simulate_preset,
)
from tests.rhythm.waves import sine, stages
from tests.support import intervals, real


@pytest.mark.parametrize("formula", [3, 4])
def test_correlogram_papers_periods_of_4_60_and_14_72_seconds(formula):
    beat = np.arange(80)
    rr = 920 + 40 * sine(1 / 5, beat) + 30 * sine(1 / 16, beat)
    found = correlogram(Recording.from_intervals(rr), formula=formula)
    assert (found.breathing_period_s, found.long_period_s) == pytest.approx((4.60, 14.72))
    assert found.period_ratio == pytest.approx(14.72 / 4.60)


def test_correlogram_formulas_equal_their_plain_forms():
    rr = intervals(60)
    recording, x = Recording.from_intervals(rr), rr - rr.mean()
    lags = range(1, 31)
    assert correlogram(recording, formula=3).r[1:] == pytest.approx(
        [np.corrcoef(x[:-k], x[k:])[0, 1] for k in lags]
    )
    assert correlogram(recording).r[1:] == pytest.approx(
        [np.mean(x[:-k] * x[k:]) / x.var() for k in lags]
    )


def test_correlogram_shapes():
    beat, rng = np.arange(300), np.random.default_rng(0)
    slipping = np.sin(np.cumsum(2 * np.pi / 5 + rng.normal(0, 0.45, 300)))
    waves = {
        "uniform": sine(1 / 5, beat),
        "damped": slipping,
        "beating": sine(1 / 4.5, beat) + sine(1 / 5.3, beat),
        "aperiodic": rng.normal(size=300),
    }
    assert [
        correlogram(Recording.from_intervals(900 + 30 * w)).shape for w in waves.values()
    ] == list(waves)


def test_correlogram_presets_show_the_papers_cases():
    def waves(recording):
        found = correlogram(recording)
        return found.breathing_lag is not None, found.long_lag is not None

    assert [waves(stage) for stage in stages("breath-held")] == [(True, True), (False, True)]
    assert [waves(stage) for stage in stages("dog")] == [(True, True), (False, False)]
    assert waves(simulate_preset("rabbit").recording) == (False, True)


def test_correlogram_of_the_real_dog_and_rabbit():
    dog, rabbit = (correlogram(read(path)) for path in real("animals/*"))
    assert 60 / 40 <= dog.breathing_period_s <= 60 / 10
    assert 60 / 350 <= rabbit.mean_rr_s <= 60 / 130
    assert dog.r[0] == rabbit.r[0] == 1


def test_a_constant_pulse_has_no_correlogram():
    with pytest.raises(HeartdrumError, match="constant"):
        correlogram(Recording.from_intervals([800] * 50))


def test_papers_smoothing_over_three_beats_removes_a_wave_of_three_beats_and_no_other():
    beat = np.arange(2400)
    found = correlogram(
        Recording.from_intervals(900 + 30 * (sine(1 / 3, beat) + sine(1 / 5, beat)))
    )
    assert found.smoothed[:20] == pytest.approx(np.cos(2 * np.pi * beat[:20] / 5), abs=0.01)


def lags(count=600, mean_ms=800, **heights_ms):
    """The two lags of a heart with waves such as `of_5=40`: 5 beats long and 40 ms high."""
    beat = np.arange(count)
    waves = sum(ms * sine(1 / int(name[3:]), beat) for name, ms in heights_ms.items())
    noise = np.random.default_rng(0).normal(0, 3, count)
    found = correlogram(Recording.from_intervals(mean_ms + waves + noise))
    return found.breathing_lag, found.long_lag


@pytest.mark.parametrize(
    ("beats", "explained_ms", "own_ms"),
    # Beside 100 ms: a flank is smaller, the second harmonic under 2^-1.5 of it, a ripple under 15.
    [(9, 80, 120), (6, 30, 42), (5, 10, 20)],
    ids=["flank", "harmonic", "ripple"],
)
def test_what_a_long_wave_explains_is_no_breathing_wave(beats, explained_ms, own_ms):
    assert lags(of_12=100, **{f"of_{beats}": explained_ms}) == (None, 12)
    assert lags(of_12=100, **{f"of_{beats}": own_ms}) == (beats, 12)


def test_a_wave_of_seven_seconds_is_breathing_from_7_per_cent_of_the_interval():
    assert lags(of_9=24) == (None, 9)
    assert lags(of_9=33) == (9, None)


def test_no_person_breathes_more_than_40_times_a_minute():
    assert lags(mean_ms=450, of_3=20) == (None, None)
    assert lags(mean_ms=550, of_3=20) == (3, None)


def test_beats_that_alternate_are_no_breathing_wave():
    assert correlogram(read(real("meditation/C3.med")[0])).breathing_lag != 2


def test_a_meditator_at_3_9_breaths_a_minute_has_that_wave_and_no_quick_one():
    heart = read(real("meditation/Y1.med")[0])
    assert correlogram(heart).long_period_s == pytest.approx(60 / 3.9, abs=0.4)
    parts = [heart.select(heart.start_s + s, heart.start_s + s + 200) for s in (0, 200, 400)]
    assert [correlogram(part).breathing_period_s for part in (heart, *parts)] == [None] * 4


def test_no_slow_breather_gets_a_harmonic_as_the_breathing_wave():
    for path in real("meditation/Y*.med") + real("meditation/C[124].med"):
        found = correlogram(read(path))
        assert found.breathing_lag is None and found.long_period_s > 9
