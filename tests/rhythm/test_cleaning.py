import numpy as np
import pytest

from benchmarks.ecg import measure
from benchmarks.rhythms import slow_with_pauses
from rhythm import Heart, Recording, Signal, Stage, clean, read, simulate
from rhythm.beats import find_beats
from rhythm.cleaning import set_mask, without_cleaning
from rhythm.recording import Mask
from tests.support import ecg, intervals, real


def reasons(values):
    mask = clean(Recording.from_intervals(values)).mask
    return {int(i): Mask(mask[i]) for i in np.flatnonzero(mask)}


@pytest.mark.parametrize("scale", [1, 0.26], ids=["person", "rabbit"])
def test_missed_extra_and_ectopic_beats_are_masked_with_their_reason(scale):
    rr = intervals(200) * scale
    before, (a, b), after = rr[:100], rr[100:102], rr[102:]
    assert reasons(rr) == {}
    assert reasons([*before, a + b, *after]) == {100: Mask.MISSED}
    assert reasons([*before, 0.45 * a, 0.55 * a, b, *after]) == {100: Mask.EXTRA, 101: Mask.EXTRA}
    assert reasons([*before, 0.65 * a, b + 0.35 * a, *after]) == {
        100: Mask.ECTOPIC,
        101: Mask.ECTOPIC,
    }


def test_simulated_ectopic_beats_are_all_found():
    simulation = simulate([Stage(1200, Heart(ectopic_share=0.03))], seed=1)
    assert simulation.ectopic.sum() > 20
    assert not clean(simulation.recording).valid[simulation.ectopic].any()


@pytest.mark.parametrize("longest_run", [3, 8, 14])
def test_slow_beats_between_quick_runs_are_kept(longest_run):
    heart, normal = slow_with_pauses(1, longest_run)
    valid = clean(heart).valid
    assert valid[normal & (heart.intervals_ms < 3000)].mean() > 0.95
    assert not valid[heart.intervals_ms > 4000].any()


@pytest.mark.parametrize("share", [0.1, 0.25])
def test_frequent_missed_beats_are_no_slow_rhythm(share, monkeypatch):
    times = np.cumsum(intervals(3000))
    rr = np.diff(times[np.random.default_rng(0).random(3000) > share])
    found = reasons(rr)
    monkeypatch.setattr("rhythm.cleaning.timing._SLOW_MS", np.inf)
    assert found == reasons(rr)


def test_a_punctual_beat_after_a_pause_is_kept():
    beats = np.tile([880, 530, 1250, 880, 880, 530, 1250], 40)
    valid = clean(Recording.from_intervals(beats + intervals(280) / 4 - 220)).valid
    assert valid.tolist() == (beats == 880).tolist()


def test_what_the_user_masks_or_restores_outlasts_cleaning():
    rr = intervals()
    rr[50] *= 2
    recording = clean(Recording.from_intervals(rr))
    edited = set_mask(set_mask(recording, 40, 50, masked=False), 10, 12, masked=True)
    for again in (clean(edited), without_cleaning(edited)):
        assert np.flatnonzero(~again.valid).tolist() == [11, 12]


@pytest.mark.parametrize("pattern", ["meditation/*.med", "animals/*"])
def test_deep_sinus_arrhythmia_and_animals_are_left_alone(pattern):
    assert np.median([1 - read(path).valid.mean() for path in real(pattern)]) < 0.01


@pytest.mark.parametrize("sign", [1, -1], ids=["upright", "inverted"])
@pytest.mark.parametrize("rate_hz", [130, 250, 1000])
def test_r_waves_are_timed_between_samples(rate_hz, sign):
    wave, true_s = ecg(intervals(60), rate_hz)
    beats = find_beats(Signal(sign * wave, rate_hz, "ecg"))
    assert beats.inverted == (sign < 0)
    assert np.diff(beats.times_s) == pytest.approx(np.diff(true_s), abs=0.001)


def test_noise_holds_no_beats():
    noise = np.random.default_rng(0).normal(size=20_000)
    assert find_beats(Signal(noise, 250, "ecg")) is None


@pytest.mark.parametrize("record", ["100", "103", "105", "119", "203", "208"])
def test_mit_bih_floors(record):
    found = measure(real(f"ecg/{record}.hea")[0])
    assert found["F1"] >= found["sleepecg's F1"]
    if record in ("100", "105", "119", "208"):
        assert min(found["V masked, from ECG"], found["V masked, from RR"]) >= 0.95
    if record in ("100", "103", "119"):
        assert max(found["NN masked, from ECG"], found["NN masked, from RR"]) < 0.01


def test_masking_by_hand_includes_both_ends():
    edited = set_mask(Recording.from_intervals([1000] * 9), 3, 5, masked=True)
    assert edited.end_times_s[~edited.valid].tolist() == [3, 4, 5]


@pytest.mark.parametrize(
    ("usual_ms", "limit_ms", "beyond_ms"),
    [(900, 3000, 3001), (2000, 4000, 4001), (900, 200, 199), (250, 100, 99)],
    ids=["3 s", "twice a slow heart's", "200 ms", "two fifths of a fast heart's"],
)
def test_limits_of_a_plausible_interval(usual_ms, limit_ms, beyond_ms):
    around = [usual_ms] * 20
    assert reasons([*around, beyond_ms, *around])[20] == Mask.IMPLAUSIBLE
    assert reasons([*around, limit_ms, *around])[20] != Mask.IMPLAUSIBLE


def test_what_the_file_marks_outlasts_cleaning():
    recording = Recording.from_intervals(intervals(), valid=np.arange(120) != 7)
    for again in (clean(recording), without_cleaning(recording)):
        assert again.mask[7] == Mask.SOURCE
