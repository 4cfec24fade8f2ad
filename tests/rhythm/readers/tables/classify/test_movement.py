"""Each way of not moving like a heart is a doubt, and real hearts seldom get one."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.bare_columns import HEARTS, SENSORS, SIMULATED
from benchmarks.reading import HELD_OUT, heart_outcomes, other_outcomes, with_cuts
from tests.rhythm.readers.tables.written import only, table, verdict
from tests.support import intervals, real

ROWS, RR = np.arange(600), intervals(600)
NOISE = np.random.default_rng(0).normal(size=600)
WAVE = np.sin(2 * np.pi * ROWS / 4.3)
BREATH = np.sin(2 * np.pi * ROWS / 12) + NOISE / 20
PULSE = np.interp(ROWS / 9.1 % 1, [0, 0.2, 1], [0, 1, 0])
EARLY = np.isin(ROWS, [40, 95, 230, 260, 410, 555])


def with_early_beats(values):
    return values + 200 * np.roll(EARLY, 1) - 200 * EARLY


DOUBTED = {
    "keeps one value": np.repeat(RR[:200], 3),
    "glides": 900 + 150 * np.sin(ROWS / 3) + 20 * np.sin(ROWS / 7),
    "glides from": 900 + 20 * BREATH,
    "drifts": 900 + np.cumsum(8 * NOISE),
    "jumps to new levels": np.repeat([700, 950, 810], 200) + 8 * NOISE,
    "varies less": 1000 + 5 * WAVE + NOISE,
    "varies more": 700 * np.exp(0.7 * WAVE + 0.5 * NOISE),
    "one perfect wave": 900 + 50 * WAVE,
    "in no order": 900 + 30 * NOISE,
    "repeats one shape": 800 + 150 * PULSE + NOISE / 2,
    "unusual pulse, 34": 2 * RR + NOISE,
}
SURE = {
    "at rest": RR,
    "deep breaths": 900 + 120 * BREATH + 6 * NOISE,
    "a run with early beats": with_early_beats(RR / 4 + 500 - ROWS / 2 + 3 * NOISE),
    "a fast steady heart": 500 + 3 * WAVE + NOISE / 2,
    "fibrillation": 700 + 120 * NOISE,
    "noise but for early beats": with_early_beats(900 + 10 * NOISE),
    "a minute in no order": 900 + 30 * NOISE[:70],
    "too short to judge": 900 + 50 * WAVE[:30],
}
# Nearly still hearts; a rabbit, whose numbers could count samples; models made to be unlike hearts.
OFTEN_DOUBTED = {"intensive care": 0.25, "animals": 0.3, "presets": 0.3}


@pytest.mark.parametrize("words", DOUBTED)
@pytest.mark.parametrize("per_ms", [1, 0.001])
def test_what_is_unlike_a_heart_opens_whole_with_a_doubt(words, per_ms):
    values = np.round(DOUBTED[words])
    recording = only(table("", values * per_ms))
    assert recording.intervals_ms == pytest.approx(values)
    assert words in recording.origin.doubts[0]


@pytest.mark.parametrize("case", SURE)
def test_what_hearts_do_is_not_doubted(case):
    assert verdict(table("", np.round(SURE[case]))) == "sure"


@pytest.mark.parametrize("case", ["deep breaths", "fibrillation"])
def test_digits_finer_than_a_monitors_get_less_leeway(case):
    assert verdict(table("", SURE[case])).startswith("doubt")
    assert verdict(table("", RR + NOISE)) == "sure"


@pytest.mark.parametrize("group", HEARTS)
def test_real_hearts_and_their_cuts_open(group):
    for pattern in HEARTS[group]:
        real(pattern)
    few = group in ("fibrillation", "animals", "straps and watches")
    halves = (0, HELD_OUT) if few else (HELD_OUT,)
    series = [cut[:2000] for half in halves for cut in with_cuts(group, half, 2 if few else 1)]
    counts = sum(heart_outcomes(series, 0).values(), Counter())
    assert set(counts) <= {"sure", "doubtful"}
    assert counts["doubtful"] <= OFTEN_DOUBTED.get(group, 0.1) * counts.total()


def test_at_most_one_in_a_hundred_series_that_are_no_beats_opens_without_a_doubt():
    real("bidmc/*")
    simulated = sum((other_outcomes(kind, HELD_OUT, 500) for kind in SIMULATED), Counter())
    sensed = sum((other_outcomes(kind, HELD_OUT, 100) for kind in SENSORS), Counter())
    counts = simulated + sensed
    assert counts["sure"] <= 0.01 * counts.total() and not counts["changed"]
