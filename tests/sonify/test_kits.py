"""The mix, the takes and the force of the strokes."""

from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy import stats

from benchmarks import loudness
from benchmarks.loudness import loss_db, lufs, mixed, model_heart, true_peak_db
from heartdrum.samples import load_sample
from rhythm import Recording
from sonify import ScoreOptions, compose
from sonify.kits import APP_KIT, KITS, SECOND_SOUND, Kit, kit
from sonify.options import VOICES
from sonify.score import Sound
from sonify.takes import TAKES
from tests.sonify.listening import rendered
from tests.support import intervals, ragged

every_kit = pytest.mark.parametrize("name", KITS)


@cache
def score_of(heart, speed=1.0):
    real = isinstance(heart, str)
    recording = load_sample(heart).recording.select(0, 30) if real else model_heart(heart)
    return compose(recording, ScoreOptions(speed=speed))


@every_kit
@pytest.mark.parametrize(
    "played", [(45,), (75,), (170,), ("five-minutes",), ("ectopic",), ("five-minutes", 3)], ids=str
)
def test_every_kit_mixes_to_minus_18_lufs_with_room_above_its_peaks(name, played):
    samples, _ = rendered(score_of(*played), name)
    assert lufs(samples) == pytest.approx(-18, abs=1.25)
    assert true_peak_db(samples) < -1


@every_kit
def test_nothing_clips_with_every_voice_at_its_loudest(name):
    for speed in (1, 6):
        score = compose(model_heart(60), ScoreOptions(voices=VOICES, speed=speed, inverted=True))
        assert true_peak_db(rendered(score, name, levels=dict.fromkeys(VOICES, 1.5))[0]) < 0


@every_kit
def test_a_kit_carries_on_a_laptop_in_stereo_without_clicks(name):
    samples = mixed(score_of("five-minutes"), name)
    assert loss_db(samples, loudness.LAPTOP_HZ) < 3
    assert np.corrcoef(samples.T)[0, 1] < 0.99
    assert all(np.abs(one.samples[[0, -1]]).max() < 1e-6 for one in kit(name).instruments)


def test_the_apps_kit_carries_best_on_a_phone_and_has_the_most_distinct_sounds():
    losses = {name: loss_db(mixed(score_of(75), name), loudness.PHONE_HZ) for name in KITS}
    assert min(losses, key=losses.get) == max(KITS, key=loudness.nearest_octaves) == APP_KIT


@every_kit
def test_the_takes_of_a_sound_differ_but_start_together(name):
    instruments = kit(name).instruments
    assert [one.sound for one in instruments] == [n // TAKES for n in range(len(instruments))]
    for first in range(0, len(instruments), TAKES):
        waves = [one.samples for one in instruments[first : first + TAKES]]
        onsets = [np.argmax(np.abs(wave) > 0.1 * np.abs(wave).max()) for wave in waves]
        assert np.ptp(onsets) < 44
        for one, other in combinations(waves, 2):
            shared = min(len(one), len(other))
            assert np.corrcoef(one[:shared], other[:shared])[0, 1] < 0.98


def test_no_take_comes_twice_running_and_the_order_follows_no_bar():
    notes = compose(Recording.from_intervals(intervals(9000)), named=()).notes
    sounds, takes = np.divmod(kit("stethoscope").strokes(notes)[1], TAKES)
    assert set(sounds) == {*Sound, SECOND_SOUND} - {Sound.ACCENT}
    for own in (takes[sounds == sound] for sound in set(sounds)):
        assert np.diff(own).all()
        assert np.bincount(own) / len(own) == pytest.approx([1 / TAKES] * TAKES, abs=0.03)
        assert max(np.mean(own[lag:] == own[:-lag]) for lag in range(2, 25)) < 0.3


@every_kit
@pytest.mark.parametrize("seed", range(3))
def test_a_stroke_is_the_same_in_whichever_slice_it_is_asked_for(name, seed):
    notes = compose(ragged(seed), named=()).notes
    cuts = np.sort(np.random.default_rng(seed).integers(0, len(notes.sounds), 9)).tolist()
    pieces = [kit(name).strokes(notes, slice(*edges)) for edges in pairwise([0, *cuts, None])]
    joined = [stroke for piece in pieces for stroke in zip(*piece, strict=True)]
    assert sorted(joined) == sorted(zip(*kit(name).strokes(notes), strict=True))


def test_strokes_keep_the_times_of_the_notes_and_wait_for_no_sound():
    notes, fresh = score_of(75).notes, Kit(KITS[APP_KIT]._replace(waves=None))
    times_s, numbers, _ = fresh.strokes(notes)
    assert (times_s.tolist(), (numbers // TAKES).tolist()) == (
        notes.times_s.tolist(),
        notes.sounds.tolist(),
    )


@pytest.mark.parametrize("sound", [Sound.STROKE, Sound.SOFT, Sound.ACCENT])
def test_force_rises_with_the_size_of_the_change(sound):
    score = compose(Recording.from_intervals(intervals(600)))
    own = score.notes.sounds == sound
    beats = np.searchsorted(score.times_s, score.notes.times_s[own])
    changes_ms = np.abs(np.diff(intervals(600)))[beats - 1]
    velocities = score.notes.velocities[own].astype(int)
    assert np.diff(velocities[np.argsort(changes_ms)]).min() >= 0
    assert len(set(velocities)) > 8


def test_the_pulse_is_harder_after_a_longer_interval():
    notes = compose(Recording.from_intervals(intervals(600)), ScoreOptions(voices=("pulse",))).notes
    assert stats.spearmanr(intervals(600), notes.velocities[1:]).statistic > 0.95
    assert len(set(notes.velocities)) > 15


@pytest.mark.parametrize("values", [[800] * 30, [800, 810]])
def test_a_heart_with_no_change_or_hardly_a_beat_still_sounds(values):
    assert -26 < lufs(mixed(compose(Recording.from_intervals(values)), APP_KIT)) < -16
