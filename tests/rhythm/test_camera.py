"""A pulse from a camera's frames."""

import numpy as np
import pytest

from benchmarks import camera, filming
from benchmarks.filming import PALE, RED, Film
from heartdrum.methods import selection
from rhythm import read
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.camera.frames import evened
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


@pytest.mark.parametrize(
    ("loss", "most_ms", "least_covered", "least_symbols"),
    [("none", 8, 0.8, 0.88), ("30% at random", 11, 0.65, 0.85)],
)
def test_the_targets_against_the_strap_hold_for_the_people_held_out(
    loss, most_ms, least_covered, least_symbols
):
    real("camera/*-frames.csv")
    found = camera.against_straps(camera.in_python, camera.HELD_OUT, loss)
    error_ms, covered, symbols = camera.pooled(found)
    assert error_ms <= most_ms and covered >= least_covered and symbols >= least_symbols


@pytest.mark.parametrize("reader", camera.READERS.values())
def test_pale_fingertips_give_their_oximeters_rate_and_played_backwards_nothing(reader):
    real("camera_pale/*.csv")
    films = [film.only(film.times_s < 118) for film in filming.films("camera_pale/*.csv").values()]
    rates = [60_000 / found.intervals_ms[found.valid].mean() for found in reader(films)]
    assert rates == pytest.approx(list(camera.OXIMETER_PER_MIN.values()), abs=1.5)
    assert reader([Film(f.times_s[:900], f.colours[:900][::-1]) for f in films]) == [None] * 3


@pytest.mark.parametrize("reader", camera.READERS.values())
@pytest.mark.parametrize("sudden", [False, True])
def test_a_real_pulse_that_swings_from_600_to_1200_ms_is_kept(reader, sudden):
    real("camera/*-frames.csv")
    (found,) = camera.breathing_deeply(reader, ["13"], sudden)
    error_ms, covered, _ = camera.pooled([found])
    assert error_ms < 8 and covered > 0.95


@pytest.mark.parametrize("seed", range(3))
def test_jitter_is_smoothed_away_and_lost_frames_are_not(seed):
    rng, taken_s = np.random.default_rng(seed), np.arange(3000) / 30
    assert np.std(evened(taken_s + rng.normal(0, 0.008, 3000)) - taken_s) < 0.003
    left_s = taken_s[rng.random(3000) > 0.3]
    assert np.std(evened(left_s) - left_s) < 0.002


@pytest.mark.parametrize("reader", camera.READERS.values())
def test_a_rise_that_no_frame_saw_is_not_timed(reader):
    times_s, colours = fingertip(intervals(40))
    rise_s = 0.5 + intervals(40)[:20].sum() / 1000
    (found,) = reader([Film(times_s, colours).only(np.abs(times_s - rise_s) > 0.1)])
    assert np.abs(found.end_times_s[found.valid] - rise_s).min() > 0.5 and found.valid.sum() > 33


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
        colours[away] = filming.false_films(10, PALE, 0)["a moving room"].colours[: away.sum()]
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


@pytest.mark.parametrize("reader", camera.READERS.values())
def test_a_pale_finger_is_found_after_minutes_of_a_room_and_the_room_gives_no_beat(reader):
    room = filming.false_films(120, PALE, 1)["a room, while walking"]
    times_s, colours = fingertip(intervals(25))
    pale = colours / RED * [40, 90, 50]
    (found,) = reader([Film(np.r_[room.times_s, 120 + times_s], np.r_[room.colours, pale])])
    assert found.start_s > 120 and found.valid.sum() > 19


def test_frames_that_come_too_slowly_are_named_as_the_cause():
    times_s, colours = fingertip(intervals())
    with pytest.raises(ReadError, match="ten or more a second"):
        opened(times_s[::8], colours[::8])


def test_a_few_seconds_are_called_too_short_and_not_a_bad_finger():
    with pytest.raises(ReadError, match="7 seconds are too few"):
        opened(*fingertip(intervals(7)))


@pytest.mark.parametrize("colour", [RED, PALE], ids=["red", "pale"])
def test_walls_lamps_and_rooms_are_no_heart(colour):
    taken = camera.false_hearts(camera.in_python, 60, colour, range(5))
    assert len(taken) == 10 and not any(taken.values())


def test_in_the_browser_a_pale_wall_lamp_or_room_gives_not_one_beat():
    lights = ("a still wall", "mains flicker, aliased", "a blinking lamp", "a moving room")
    films = [filming.false_films(20, PALE, seed)[light] for seed in (0, 1) for light in lights]
    assert not any(map(len, camera.live_beats(films)))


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
