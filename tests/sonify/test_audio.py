import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import signal

from rhythm import Recording, Session, save_session, simulate_preset
from sonify import ScoreOptions, compose
from sonify.audio import audio_blocks
from tests.sonify.listening import onsets_s, rendered
from tests.support import ROOT, intervals, unavailable

PULSE = ScoreOptions(voices=("pulse",))
MIX = compose(simulate_preset("4to1").recording.select(0, 40))


def test_over_an_hour_onsets_are_within_2_ms_of_the_beats():
    recording = Recording.from_intervals(intervals(4100))
    loud = np.concatenate(
        [np.abs(block[:, 0]) > 0.05 for block in audio_blocks(compose(recording, PULSE))]
    )
    places = np.flatnonzero(loud)
    heard_s = places[np.diff(places, prepend=-44_100) > 8000] / 44_100
    assert heard_s == pytest.approx(np.r_[0, recording.end_times_s], abs=0.002)


@pytest.mark.parametrize("kit", ["woodblocks", "recorded"])
@pytest.mark.parametrize("suffix", ["wav", "flac", "mp3"])
def test_each_format_holds_the_beats_on_time(suffix, kit):
    recording = Recording.from_intervals(intervals(12))
    heard_s = onsets_s(*rendered(compose(recording, PULSE), kit, suffix))
    assert heard_s == pytest.approx(np.r_[0, recording.end_times_s], abs=0.002)


def test_speed_leaves_the_pitch_alone():
    def pitch_hz(speed):
        samples, rate = rendered(
            compose(MIX.recording, ScoreOptions(voices=("pulse",), speed=speed))
        )
        hz, power = signal.welch(samples[:, 0], rate, nperseg=8192)
        return hz[power.argmax()]

    assert pitch_hz(0.5) == pitch_hz(2)


def play(tmp_path, configuration):
    probe = subprocess.run([sys.executable, "-c", "import sounddevice"], capture_output=True)
    if probe.returncode or sys.platform != "linux":
        unavailable("PortAudio with ALSA is not installed")
    save_session(Session(Recording.from_intervals(intervals(9))), tmp_path / "heart")
    # This file alone configures ALSA, so no real speaker can be reached.
    (tmp_path / "alsa.conf").write_text(configuration)
    return subprocess.run(
        [sys.executable, "-m", "heartdrum", "play", tmp_path / "heart", "--voices", "pulse"],
        env={**os.environ, "HOME": str(tmp_path), "ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")},
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=60,
    )


def test_play_reaches_a_real_alsa_file_device(tmp_path):
    device = (
        "pcm.default "
        f'{{ type file slave.pcm {{ type null }} file "{tmp_path}/out.raw" format raw }}'
    )
    assert play(tmp_path, device).returncode == 0
    heard_s = onsets_s(np.fromfile(tmp_path / "out.raw", "<f4").reshape(-1, 2), 44_100)
    assert np.diff(heard_s) * 1000 == pytest.approx(intervals(9), abs=2)


def test_play_without_a_device_says_what_to_do(tmp_path):
    result = play(tmp_path, "pcm.default { type hw card 99 }")
    assert result.returncode == 2
    assert "No sound output device" in result.stderr


def test_play_without_portaudio_says_what_to_install():
    script = (
        "import ctypes.util, sys; ctypes.util.find_library = lambda name: None\n"
        "import platform; platform.system = lambda: 'Linux'\n"
        "from heartdrum.cli import main; sys.exit(main(['play', 'sample_sessions/4to1.heartdrum']))"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True
    )
    assert result.returncode == 2
    assert "apt install libportaudio2" in result.stderr
