"""Deep sinus arrhythmia is kept, and early beats are masked, where the two look most alike."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import rhythms
from rhythm import Heart, Ratio, ReadOptions, Recording, Signal, Stage, clean, read, simulate
from rhythm.early_beats import early_beats_recur, early_beats_unmasked
from rhythm.irregularity import is_wholly_irregular
from rhythm.recording import Mask
from tests.support import intervals, real

# One breath each: a leap, and a glide back.
BREATHS = [1170, 1000, 800, 600, 630], [1100, 860, 650, 660], [1050, 630, 670]


def cleaned(values, **more):
    return clean(Recording.from_intervals(values, **more))


def masked(values):
    return np.flatnonzero(~cleaned(values).valid).tolist()


def noisy(values, seed=0):
    return np.round(values * np.random.default_rng(seed).lognormal(0, 0.015, len(values)))


def young_heart():
    return noisy(np.concatenate(BREATHS * 12))


def calm(count=240, seed=0):
    """A slow heart, in which a beat must be a third early to be masked by itself."""
    return 1100 + (intervals(count, seed) - 880) / 2


@pytest.mark.parametrize("heart", [rhythms.deep_sinus_arrhythmia, rhythms.leap_and_glide])
def test_deep_sinus_arrhythmia_is_kept_and_has_no_caution(heart):
    hearts = [clean(heart(seed, 120)) for seed in range(2000, 2030)]
    assert np.mean([heart.valid.mean() > 0.9 for heart in hearts]) >= 0.9
    assert np.mean([is_wholly_irregular(h) or early_beats_recur(h) for h in hearts]) <= 0.1


def test_deep_breaths_of_three_beats_are_kept():
    assert masked(noisy(np.tile([1150, 760, 700], 40))) == []


def test_the_students_keep_their_beats():
    hearts = [read(path, ReadOptions(content="ecg")) for path in real("students/*.wav")]
    assert np.concatenate([heart.valid for heart in hearts]).mean() > 0.99
    assert not any(is_wholly_irregular(heart) or early_beats_recur(heart) for heart in hearts)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({63: 420, 64: 810}, [63, 64]),
        ({61: 560, 62: 1240}, [61, 62]),
        ({60: 2170}, [60]),
        ({63: 290, 64: 310}, [63, 64, 65]),
    ],
    ids=["early at the trough", "early at the crest", "missed", "extra"],
)
def test_artefacts_are_still_masked_in_a_deep_sway(changes, expected):
    values = young_heart()
    assert masked(values) == []
    values[list(changes)] = list(changes.values())
    assert masked(values) == expected


def test_frequent_pairs_of_early_beats_are_no_sway():
    beats = np.tile([880, 880, 880, 540, 530, 1150], 30)
    assert not cleaned(noisy(beats)).valid[beats < 600].any()


@pytest.mark.parametrize("repaid", [0, 0.5, 1])
@pytest.mark.parametrize(
    ("count", "earliness"), [(2, 0.17), (3, 0.17), (4, 0.1), (5, 0.1), (8, 0.1)]
)
def test_slightly_early_beats_at_a_fixed_count_are_masked(count, earliness, repaid):
    places = np.arange(3, 238, count)
    heart = Recording.from_intervals(rhythms.with_early_beats(calm(), places, earliness, repaid))
    assert np.flatnonzero(clean(heart).mask == Mask.ECTOPIC).tolist() == sorted(
        {*places, *(places + 1)}
    )
    assert early_beats_recur(heart) and early_beats_recur(clean(heart))
    assert early_beats_unmasked(heart) and not early_beats_unmasked(clean(heart))


def test_a_few_slight_ones_are_left():
    assert masked(rhythms.with_early_beats(calm(), np.arange(30, 48, 3), 0.17, 1)) == []


def test_a_gap_ends_a_series():
    values = rhythms.with_early_beats(calm(), np.arange(30, 78, 3), 0.18, 1)
    assert len(masked(values)) == 32
    end_times_s = np.cumsum(values) / 1000 + 5 * (np.arange(240) >= 54)
    assert cleaned(values, end_times_s=end_times_s).valid.all()


@pytest.mark.parametrize("phase", np.linspace(0, 1, 8, endpoint=False))
@pytest.mark.parametrize(("count", "swing_ms"), [(2, 50), (3, 60), (4, 200), (5, 200)])
def test_a_wave_of_whole_beats_is_no_series_of_early_ones(count, swing_ms, phase):
    wave = np.sin(2 * np.pi * (np.arange(200) + phase) / count)
    assert Mask.ECTOPIC not in cleaned(900 + swing_ms * wave).mask


def test_only_the_recorded_breath_tells_a_deep_wave_of_three_beats():
    heart = Recording.from_intervals(noisy(np.tile([1000, 820, 1180], 60)))
    times_s = np.arange(0, heart.end_s, 0.1)
    turns = np.interp(times_s, heart.end_times_s, np.arange(len(heart)) / 3)

    def beside(wave):
        return clean(replace(heart, signals={"Belt": Signal(wave, 10, "breathing")}))

    assert beside(np.sin(2 * np.pi * turns)).valid.all()
    for other in (np.sin(2 * np.pi * times_s / 4.1), 0 * times_s, np.nan * times_s):
        assert early_beats_recur(beside(other))


@pytest.mark.parametrize("beats", [2, 3, 4])
def test_a_deeply_swayed_model_heart_keeps_its_beats(beats):
    heart = Heart(
        breathing_rate_per_min=60 / beats,
        sinus_arrhythmia_ms=220,
        ratio=Ratio(beats, 1),
        coupling=1,
    )
    assert clean(simulate([Stage(200, heart)]).recording).valid.all()


@pytest.mark.parametrize(
    ("every", "as_read", "once_masked"), [(8, True, True), (15, True, False), (40, False, False)]
)
def test_how_many_early_beats_recur(every, as_read, once_masked):
    values = rhythms.with_early_beats(calm(600), np.arange(5, 598, every), 0.4, 1)
    heart = Recording.from_intervals(values)
    assert (early_beats_recur(heart), early_beats_recur(clean(heart))) == (as_read, once_masked)


@pytest.mark.parametrize("pattern", ["nights/sleeper-0[1-4]*", "breathing/marsh*beats.csv"])
def test_early_beats_do_not_recur_in_healthy_hearts(pattern):
    for values in (read(path).intervals_ms for path in real(pattern)):
        parts = np.array_split(values, len(values) // 300)
        assert not any(early_beats_recur(cleaned(part)) for part in parts)


def test_real_early_beats_recur_and_real_fibrillation_is_irregular():
    found = {n: early_beats_recur(read(real(f"ecg/{n}.hea")[0])) for n in (100, 119, 203, 208)}
    assert found == {100: False, 119: True, 203: False, 208: True}
    for heart in map(read, real("fibrillation/persistent*")):
        assert is_wholly_irregular(heart) and not early_beats_recur(heart)


@given(st.lists(st.integers(250, 2500), min_size=1, max_size=12), st.integers(1, 40))
def test_any_repeated_figure_is_judged_alike_on_any_clock(figure, times):
    heart = cleaned(np.tile(figure, times))
    later = clean(replace(heart, end_times_s=heart.end_times_s + 1000))
    assert later.mask.tolist() == heart.mask.tolist()
    assert not (early_beats_recur(heart) and is_wholly_irregular(heart))
    assert not early_beats_unmasked(heart)
