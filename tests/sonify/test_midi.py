import io
import subprocess

import mido
import numpy as np
import pytest
import soundfile

from benchmarks.sound import SOUND_FONT, fluidsynth_command
from rhythm import Recording
from sonify import ScoreOptions, compose, export
from sonify.files import exported_bytes
from tests.sonify.listening import note_times_s
from tests.support import intervals, program, ragged, sine_heart, unavailable

BASS_DRUM = 36
HOUR = Recording.from_intervals(intervals(4100) + np.random.default_rng(0).random(4100))


def test_over_an_hour_pulse_notes_are_within_1_ms_of_the_beats():
    times_s = note_times_s(exported_bytes(compose(HOUR), "mid"), BASS_DRUM)
    assert times_s == pytest.approx(np.r_[0, HOUR.end_times_s], abs=0.001)


def test_masked_beats_are_silent_and_gaps_keep_their_length():
    recording = ragged(3)
    times_s = note_times_s(exported_bytes(compose(recording), "mid"), BASS_DRUM)
    assert times_s[1:] == pytest.approx(recording.end_times_s[recording.valid], abs=0.001)


def test_the_file_suits_a_daw():
    halves = np.r_[sine_heart(4, 40).intervals_ms, sine_heart(3.5, 42).intervals_ms]
    file = mido.MidiFile(
        file=io.BytesIO(exported_bytes(compose(Recording.from_intervals(halves)), "mid"))
    )
    assert file.type == 1
    assert [track.name for track in file.tracks] == ["Heartdrum", "pulse", "timeline", "breath"]
    assert {m.channel for m in file if m.type == "note_on"} == {9}
    assert [m.text for m in file if m.type == "marker"] == ["free", "4:1", "7:2"]
    assert {4, 7} <= {m.numerator for m in file if m.type == "time_signature"}
    ticks = np.cumsum([m.time for m in file.tracks[1]])[
        [m.type == "note_on" for m in file.tracks[1]]
    ]
    assert ticks.tolist() == [beat * file.ticks_per_beat for beat in range(83)]


def test_fluidsynth_plays_an_hour_within_5_ms(tmp_path):
    program("fluidsynth")
    if not SOUND_FONT.exists():
        unavailable(f"{SOUND_FONT} is not installed")
    export(compose(HOUR, ScoreOptions(voices=("pulse",))), tmp_path / "hour.mid")
    subprocess.run(
        fluidsynth_command(tmp_path / "hour.mid", tmp_path / "hour.wav", 32_000),
        check=True,
        capture_output=True,
    )
    blocks = soundfile.blocks(tmp_path / "hour.wav", 2**22, dtype="int16")
    places = np.flatnonzero(np.concatenate([np.abs(block[:, 0]) > 200 for block in blocks]))
    (tmp_path / "hour.wav").unlink()
    heard_s = places[np.diff(places, prepend=-32_000) > 6000] / 32_000
    assert heard_s - heard_s[0] == pytest.approx(np.r_[0, HOUR.end_times_s], abs=0.005)
