import io

import numpy as np
import pytest
import soundfile

from rhythm.errors import ReadError
from rhythm.readers.refusals import BreathingOnlyError
from tests.rhythm.readers.examples import RR, opened
from tests.rhythm.readers.lab_files import belt, wav, wave
from tests.support import ecg


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_a_wav_of_any_depth_with_an_offset_gives_the_beats(subtype):
    recording = opened(wav(0.3 + wave(256) / 2, 256, subtype))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)


def test_an_ecg_on_one_side_of_a_sound_card_keeps_its_timing():
    heart, beats_s = ecg(RR[:12], 44_100)
    hiss = np.random.default_rng(0).normal(0, 0.1, len(heart))
    recording = opened(wav(np.c_[hiss, heart / 2], 44_100))
    assert recording.end_times_s == pytest.approx(beats_s[1:], abs=0.001)


def test_a_drum_is_no_heart():
    since_s = np.arange(8000 * 20) / 8000 % 0.6
    drum = 0.8 * np.sin(2 * np.pi * 60 * since_s) * np.exp(-since_s / 0.05)
    with pytest.raises(ReadError, match="recording of sound"):
        opened(wav(drum, 8000))


def test_a_wav_is_breathing_by_its_name_unless_that_names_a_heart_too():
    with pytest.raises(BreathingOnlyError):
        opened(wav(belt(128) / 2, 128), "respiration_thoracic.wav")
    assert len(opened(wav(wave(256) / 2, 256), "paced_breathing_ECG.wav")) == len(RR)


def test_a_compressed_wav_is_not_called_damaged():
    with pytest.raises(ReadError, match="plain PCM"):
        opened(wav(wave(256) / 2, 256, "ULAW"))


def test_a_wav_that_is_cut_short_says_so():
    assert "shorter than its header" in opened(wav(wave(256) / 2, 256)[:-3000]).origin.notes[0]


@pytest.mark.parametrize("form", [{"endian": "BIG"}, {"format": "RF64"}, {"format": "WAVEX"}])
def test_every_form_of_wav_gives_the_converters_counts(form):
    counts, file = np.round(1360 + 150 * wave(256)).astype(np.int16), io.BytesIO()
    soundfile.write(file, counts, 256, **{"format": "WAV"} | form)
    (signal,) = opened(file.getvalue()).signals.values()
    assert signal.values.tolist() == counts.tolist()
