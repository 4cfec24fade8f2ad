"""A pulse from a camera's frames."""

import numpy as np
import pytest

from benchmarks import camera
from heartdrum.methods import selection
from rhythm import read
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.waves.camera import from_frames
from tests.support import fingertip, intervals, real


def opened(times_s, colours):
    return from_frames(times_s, colours, Draft(""))


def errors_ms(recording, true_ms):
    return camera.agreement(recording, true_ms).errors_ms


def table(path, times, colours, header="time,R,G,B"):
    np.savetxt(path, np.c_[times, colours], "%.4f", ",", header=header, comments="")
    return path


def test_the_target_against_the_strap_holds_for_the_people_held_out():
    real("camera/*-frames.csv")
    found = camera.people()
    error_ms, covered, symbols = camera.pooled(
        [found[p] for p in found.keys() - camera.DEVELOPMENT]
    )
    assert error_ms <= 8 and covered >= 0.8 and symbols >= 0.88


@pytest.mark.parametrize("pulse_per_min", [42, 60, 90, 130, 165])
def test_a_drawn_pulse_gives_its_own_intervals_though_frames_are_dropped(pulse_per_min):
    # With a slow wave, as every real pulse has: without one it would pass for a clock.
    true_ms = (intervals() + 25 * np.sin(np.arange(120) / 4)) * 68 / pulse_per_min
    times_s, colours = fingertip(true_ms)
    kept = np.random.default_rng(0).random(len(times_s)) > 0.03
    errors = errors_ms(opened(times_s[kept], colours[kept]), true_ms)
    assert len(errors) > 110 and errors.mean() < 4


@pytest.mark.parametrize(("spoilt", "level"), [((0,), 255), ((1, 2), 0)])
def test_a_clipped_or_empty_colour_is_passed_over(spoilt, level):
    times_s, colours = fingertip(intervals())
    colours[:, spoilt] = level
    assert errors_ms(opened(times_s, colours), intervals()).mean() < 4


@pytest.mark.parametrize("lost", ["finger", "frames"])
def test_no_beat_is_found_where_the_finger_or_the_frames_are_missing(lost):
    times_s, colours = fingertip(intervals())
    away = (times_s > 40) & (times_s < 50)
    if lost == "finger":
        colours[away, 1:] = colours[away, :1]  # a grey wall, on which the same pulse is drawn
    else:
        times_s, colours = times_s[~away], colours[~away]
    recording = opened(times_s, colours)
    starts_s = recording.end_times_s - recording.intervals_ms / 1000
    assert not np.any((recording.end_times_s > 40) & (starts_s < 50))
    assert recording.after_gap.sum() == 1
    assert errors_ms(recording, intervals()).max() < 20


def test_beats_in_a_shaken_stretch_are_masked():
    times_s, colours = fingertip(intervals())
    shaken = (times_s > 40) & (times_s < 60)
    colours[shaken] *= 1 + np.random.default_rng(0).normal(0, 0.05, (shaken.sum(), 1))
    recording = opened(times_s, colours)
    assert recording.select(41, 59).valid.mean() < 0.2 < 0.9 < recording.select(62).valid.mean()


def test_a_wall_is_no_finger_whatever_its_light_does():
    times_s, colours = fingertip(intervals())
    with pytest.raises(ReadError, match="No finger covered the lens"):
        opened(times_s, colours[:, [0, 0, 0]] * [1, 0.8, 0.7])


def test_a_few_seconds_are_called_too_short_and_not_a_bad_finger():
    with pytest.raises(ReadError, match="7 seconds are too few"):
        opened(*fingertip(intervals(7)))


def test_lights_in_a_fingers_own_red_are_no_heart():
    taken = camera.false_hearts(60, 5)
    assert len(taken) == 8 and not any(taken.values())


@pytest.mark.parametrize(
    ("header", "per_second"),
    [("time,R,G,B", 1000), ("t,red,green,blue", 1), ("Time (us),Mean R,Mean G,Mean B", 1e6)],
)
def test_a_table_gives_what_the_live_frames_give(tmp_path, header, per_second):
    times_s, colours = fingertip(intervals())
    recording = read(table(tmp_path / "frames.csv", times_s * per_second, colours, header))
    assert recording.intervals_ms == pytest.approx(opened(times_s, colours).intervals_ms, abs=0.3)
    assert any("indicative only" in caution for caution in selection.cautions(recording))


def test_colours_without_times_need_a_rate(tmp_path):
    times_s, colours = fingertip(intervals())
    path = table(tmp_path / "frames.csv", np.arange(len(times_s)), colours, "frame,R,G,B")
    with pytest.raises(ReadError, match="no time for each frame"):
        read(path)
    assert errors_ms(read(path, ReadOptions(rate_hz=30)), intervals()).mean() < 4


def test_a_tapped_breath_is_emptiest_at_the_press_and_fullest_at_the_release():
    presses = np.array([[2, 3.4], [3.5, 4], [7, 9], [10, 10.1], [12, 15], [40, 42]])
    signal = breathing_by_hand(presses, "tapped")["Breathing (tapped)"]
    level = np.interp([2, 3, 4, 5.5, 7, 9, 10.5, 12, 30, 41], signal.times_s, signal.values)
    # The release at 3.4 s and the press at 10 s are slips; after 15 s the key was forgotten.
    assert level == pytest.approx([-1, 0, 1, 0, -1, 1, 0, -1, np.nan, 0], abs=0.01, nan_ok=True)
    assert breathing_by_hand(presses[:3], "tapped") == breathing_by_hand(presses[:0], "paced") == {}
