import numpy as np
import pytest

from benchmarks import rhythms
from benchmarks.breathers import cut
from benchmarks.people import marsh_class
from heartdrum.classroom.admission import Gate, is_admitted, shown_live
from rhythm import Recording, clean, read
from tests.support import intervals, real, swayed_heart


def test_a_regular_heart_is_shown_once_enough_of_it_has_been_seen():
    shown = shown_live(Recording.from_intervals(intervals()))
    assert shown.tolist() == [False] * 16 + [True] * 104


def test_an_early_beat_its_pause_and_false_beats_are_left_out():
    values = rhythms.with_early_beats(intervals(), np.array([40]), 0.35, 1)
    values[60] *= 2
    values[80:82] /= 2
    values[100] = 2500
    hidden = np.flatnonzero(~shown_live(Recording.from_intervals(values)))[16:]
    # The interval after any short one may be its pause, which is why 82 goes too.
    assert hidden.tolist() == [40, 41, 60, 80, 81, 82, 100]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("make", [rhythms.fibrillation, rhythms.recurring_early_beats])
def test_an_irregular_rhythm_is_never_shown(make, seed):
    heart = make(seed)
    assert not shown_live(heart).any() and not is_admitted(clean(heart))


def test_a_rhythm_too_mildly_irregular_for_the_caution_is_not_admitted_either():
    assert not is_admitted(clean(rhythms.fibrillation(0, spread=0.11)))


def test_the_gate_closes_when_a_rhythm_turns_irregular_and_opens_when_it_is_over():
    values = np.r_[intervals(), rhythms.fibrillation(0).intervals_ms[:150], intervals()]
    gate, was_open = Gate(), []
    for end_ms, interval_ms in zip(np.cumsum(values), values, strict=True):
        gate.passes(end_ms / 1000, interval_ms)
        was_open.append(gate.is_open)
    assert was_open[119] and not any(was_open[160:270]) and was_open[-1]


def test_a_deep_sway_is_shown():
    heart = swayed_heart(30, 8)
    assert shown_live(heart)[40:].mean() > 0.95 and is_admitted(clean(heart))


def test_too_few_beats_are_not_admitted():
    short, long = (clean(Recording.from_intervals(intervals(count))) for count in (40, 60))
    assert (is_admitted(short), is_admitted(long)) == (False, True)


def test_real_fibrillation_is_held_back_and_real_young_hearts_are_not():
    for path in real("fibrillation/persistent*"):
        heart = cut(read(path, cleaned=False), 0, 200)
        assert not shown_live(heart).any() and not is_admitted(clean(heart))
    real("breathing/marsh*")
    assert all(map(is_admitted, marsh_class()))
    assert np.concatenate([shown_live(heart)[30:] for heart in marsh_class()]).mean() > 0.95
