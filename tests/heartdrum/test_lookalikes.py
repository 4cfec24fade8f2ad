"""A slow wave and badly timed beats are not announced as breaths or patterns."""

from benchmarks.claims.lookalikes import jittery
from heartdrum.methods import breaths, patterns
from heartdrum.methods.options import Options
from rhythm import Ratio, pattern_test
from tests.support import sine_heart

USUAL = Options(surrogates=19)


def test_breaths_from_a_slow_wave_of_middling_size_carry_a_caution():
    # Each swings by 100 ms: a tenth of the interval, and at 500 ms a fifth.
    slow, deep, quick = sine_heart(10), sine_heart(20, 420, 500), sine_heart(4.3)
    assert breaths.cautions(slow, USUAL) == [breaths.SLOW_WAVE]
    assert breaths.sentence(slow, USUAL).endswith("if the pulse's slow wave is the breath.")
    assert breaths.test_sentence(slow, USUAL).startswith("The slow waves are")
    for heart in (deep, quick):
        assert breaths.cautions(heart, USUAL) == []
        assert "slow wave" not in breaths.sentence(heart, USUAL)


def test_a_predominant_hour_as_slow_as_the_blood_pressures_wave_carries_a_caution():
    (caution,) = patterns.cautions(sine_heart(8, 3700), USUAL)
    assert "8:1 predominant too" in caution
    assert patterns.cautions(sine_heart(8, 7400, 500), USUAL) == []


def test_badly_timed_beats_name_no_ratio_but_a_quick_rhythm_does():
    tests = [pattern_test(jittery(seed), count=39) for seed in range(20)]
    assert sum(any(r.beyond_chance for r in test.by_ratio.values()) for test in tests) >= 5
    assert sum(bool(test.beyond_chance) for test in tests) <= 1
    assert Ratio(5, 2) in pattern_test(sine_heart(2.5), count=39).beyond_chance
