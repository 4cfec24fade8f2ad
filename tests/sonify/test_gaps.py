import io

import mido
import numpy as np
import pytest

import sonify.breath
import sonify.score
from rhythm import HeartdrumError, Recording
from rhythm.series import rr_series
from sonify import ScoreOptions, compose, export
from sonify.files import exported_bytes
from sonify.options import VOICES
from sonify.score import Sound
from tests.sonify.listening import note_times_s
from tests.support import intervals

DAY_S = 86_400


def with_gap(gap_s, masked=False):
    rr = intervals(200)
    ends_s = np.cumsum(rr) / 1000 + gap_s * (np.arange(200) >= 100)
    rr[100] += 1000 * gap_s * masked
    return Recording.from_intervals(rr, end_times_s=ends_s, valid=rr < 2000)


@pytest.mark.parametrize("gap_s", [7.3, 5 * 3600.1, 59 * DAY_S + 0.123])
def test_midi_keeps_the_time_across_a_gap_in_few_and_legal_steps(gap_s):
    recording = with_gap(gap_s)
    data = exported_bytes(compose(recording, ScoreOptions(voices=VOICES)), "mid")
    tracks = mido.MidiFile(file=io.BytesIO(data)).tracks
    assert max(message.time for track in tracks for message in track) <= 0x0FFFFFFF
    assert len(data) < 20_000
    assert note_times_s(data, 36)[1:] == pytest.approx(recording.end_times_s, abs=0.001)


@pytest.mark.parametrize("masked", [False, True])
def test_breath_and_drone_sound_on_both_sides_and_no_filter_runs_across(monkeypatch, masked):
    spans_s = []

    def watched(function):
        def call(recording, *arguments, **options):
            spans_s.append(recording.duration_s)
            return function(recording, *arguments, **options)

        return call

    monkeypatch.setattr(sonify.breath, "breaths", watched(sonify.breath.breaths))
    monkeypatch.setattr(sonify.score, "rr_series", watched(rr_series))
    score = compose(with_gap(30 * DAY_S, masked), ScoreOptions(voices=VOICES))
    shaken_s = score.notes.times_s[score.notes.sounds == Sound.BREATH]
    assert shaken_s.min() < 100 and shaken_s.max() > 30 * DAY_S
    assert score.drone[:99].any() and score.drone[102:].any()
    assert max(spans_s) < 100


@pytest.mark.parametrize("speed", [1, 20])
def test_days_of_silence_are_refused_until_gaps_are_skipped(tmp_path, speed):
    recording = with_gap(50 * DAY_S)
    with pytest.raises(HeartdrumError, match=r"days of silence\. Add --skip-gaps"):
        export(compose(recording, ScoreOptions(speed=speed)), tmp_path / "a.flac")
    assert compose(recording, ScoreOptions(speed=speed, skip_gaps=True)).duration_s < 200
