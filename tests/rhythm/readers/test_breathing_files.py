"""Flow, volume and marks are each read as what they are, and none is taken for a heart."""

import io

import numpy as np
import pytest
from scipy.io import wavfile

from rhythm import HeartdrumError, breaths, read
from rhythm.readers.headers import meaning, measures_flow
from rhythm.readers.many.batch import read_breathing
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import opened, readings
from tests.support import ecg, intervals, real

RR = "\n".join(map(str, intervals(140)))
MARKS_S = np.cumsum(np.random.default_rng(0).uniform(3, 5, 28)).round(2)


def table(header, *columns):
    return header + "".join("\n" + ",".join(f"{v:.6g}" for v in row) for row in np.c_[columns])


def joined(name, text):
    (reading,) = readings({"p1_rr.txt": RR, name: text})
    return reading.session.recording


def wav(values, rate_hz):
    wavfile.write(buffer := io.BytesIO(), rate_hz, (5000 * values).astype(np.int16))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("name", "unit", "is_flow"),
    [
        ("Airflow", "", True),
        ("Nasal pressure", "", True),
        ("Resp thermistor", "", True),
        ("Atemfluss", "", True),
        ("Spirometer", "L/s", True),
        ("Tasa de Flujo (L/s)", "", True),
        ("Volume (L)", "", False),
        ("Resp", "mV", False),
        ("Thorax", "", False),
    ],
)
def test_a_name_or_unit_tells_flow_from_volume(name, unit, is_flow):
    assert meaning(name) == "breathing" and measures_flow(name, unit) == is_flow


@pytest.mark.parametrize(
    "name", ["Volume", "Blood volume pulse", "Stroke volume (L)", "Experiment"]
)
def test_other_volumes_are_no_breathing(name):
    assert meaning(name) != "breathing"


def test_a_belt_is_preferred_to_a_flow_and_a_rate_and_is_named():
    times_s = np.arange(0, 120, 0.1)
    turn = 2 * np.pi * times_s / 4
    columns = times_s, 15 + np.sin(turn / 9), np.sin(turn), -np.cos(turn)
    recording = joined("p1_resp.csv", table("time,resp rate,flow,thorax", *columns))
    assert 'taken from "thorax"' in recording.origin.notes[-1]
    assert breaths(recording).starts_s[:3] == pytest.approx([4, 8, 12], abs=0.05)


@pytest.mark.parametrize(
    "text",
    [
        table("breath time (s)", MARKS_S),
        table("inspiration (ms)", 1000 * MARKS_S),
        table("time,breath depth", MARKS_S, 400 + 50 * np.sin(MARKS_S)),
        table("n,inhalation", np.arange(1, 29), MARKS_S),
    ],
    ids=lambda text: text.partition("\n")[0],
)
def test_a_row_for_each_breath_gives_those_breaths(text):
    recording = joined("p1_breaths.csv", text)
    assert recording.breathing.measures == "marks" and "breath in" in recording.origin.notes[-1]
    assert breaths(recording).starts_s == pytest.approx(MARKS_S[:-1], abs=0.05)


def test_marks_of_breathing_out_fall_half_way_through_a_breath():
    recording = joined("p1_breaths.csv", table("expiration (s)", MARKS_S))
    middles_s = (MARKS_S[1:] + MARKS_S[:-1]) / 2
    assert breaths(recording).starts_s[:20] == pytest.approx(middles_s[:20], abs=0.05)


def test_marks_that_count_samples_need_their_rate():
    source = Source.from_bytes("a.csv", table("breath sample", np.round(125 * MARKS_S)).encode())
    with pytest.raises(HeartdrumError, match="sampling rate"):
        read_breathing(source)
    assert read_breathing(source, rate_hz=125).signal.end_s == pytest.approx(MARKS_S[-1] + 2, abs=1)


def test_a_trigger_at_each_breath_is_read_as_marks_and_never_as_a_heart():
    times_s = np.arange(0, 120, 0.01)
    trigger = np.isin(np.round(times_s, 2), np.round(MARKS_S, 2))
    recording = joined("p1_resp.csv", table("time,inspiration", times_s, trigger))
    assert breaths(recording).starts_s == pytest.approx(MARKS_S[:-1], abs=0.05)
    quick = np.isin(np.round(times_s, 2), np.round(0.55 * MARKS_S, 2))[:6500]
    with pytest.raises(HeartdrumError):
        opened(table("time,channel 3", times_s[:6500], quick))


def test_a_wave_sampled_once_a_second_is_no_marks():
    times_s = np.arange(120.0)
    assert (
        joined("p1_resp.csv", table("time (s),resp", times_s, np.sin(times_s))).breathing.measures
        == "volume"
    )


def test_marks_beside_a_wave_do_not_keep_it_from_joining():
    times_s = np.arange(0, 120, 0.1)
    files = {
        "p1_rr.txt": RR,
        "p1_resp.csv": table("time,resp", times_s, np.sin(times_s)),
        "p1_breaths.csv": table("breath time (s)", MARKS_S),
    }
    assert readings(files)[0].session.recording.breathing.measures == "volume"


def test_a_wav_named_for_breathing_is_judged_by_what_it_holds():
    wave, beats_s = ecg(intervals(50), 500)
    assert len(opened(wav(wave, 500), "deep-breathing.wav")) == len(beats_s) - 1
    belt = 3 * np.sin(np.arange(len(wave)) / 500 * 1.5) + 0.1 * wave
    with pytest.raises(BreathingOnlyError):
        opened(wav(belt, 500), "deep-breathing.wav")


def test_an_unnamed_ecg_on_a_swaying_baseline_is_still_an_ecg():
    wave, beats_s = ecg(intervals(50), 500)
    swaying = wave + 2 * np.sin(np.arange(len(wave)) / 500 * 1.5)
    assert len(opened(wav(swaying, 500), "a.wav")) == len(beats_s) - 1


@pytest.mark.parametrize("name", ["deep", "free"])
def test_the_students_breathing_exercises_are_ecgs(name):
    recording = read(real(f"students/{name}-breathing.wav")[0], cleaned=False)
    assert dict(recording.origin.details)["Content"] == "ecg" and recording.coverage > 0.99
