"""Videos of one colour a frame, for Chromium to play as its camera."""

import numpy as np

from heartdrum.experiment.protocol import FASTER, REST, SLOWER
from rhythm import read

WIDTH, HEIGHT, RATE_HZ = 96, 72, 30
SWINGS_BPM = {FASTER: 7, SLOWER: 15}
FINDING_S = 4  # from the camera's first frame to the first step
# BT.601, limited range.
_TO_YUV = np.array([[65.481, 128.553, 24.966], [-37.797, -74.203, 112], [112, -93.786, -18.214]])


def write_video(path, colours):
    """The pixels are grainy, as a camera's are, so their mean is finer than one level."""
    rng = np.random.default_rng(0)
    grains = [rng.uniform(-2, 2, size) for size in (WIDTH * HEIGHT, *[WIDTH * HEIGHT // 4] * 2)]
    with path.open("wb") as video:
        video.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F{RATE_HZ}:1 Ip A1:1 C420jpeg\n".encode())
        for levels in colours @ _TO_YUV.T / 255 + [16, 128, 128]:
            planes = np.concatenate([a + b for a, b in zip(levels, grains, strict=True)])
            video.write(b"FRAME\n" + planes.round().clip(0, 255).astype(np.uint8).tobytes())
    return path


def colours_of(trace):
    frames = np.loadtxt(trace, delimiter=",", skiprows=1)
    times_ms = np.arange(0, frames[-1, 0], 1000 / RATE_HZ)
    return np.column_stack([np.interp(times_ms, frames[:, 0], level) for level in frames.T[1:]])


def camera_flags(video):
    return (
        "--use-fake-device-for-media-stream",
        "--use-fake-ui-for-media-stream",
        f"--use-file-for-fake-video-capture={video}",
    )


def retimed(trace, beats_s):
    """A real fingertip's own waves, one after another, stretched to beat at these times."""
    frames, heart = np.loadtxt(trace, delimiter=",", skiprows=1), read(trace)
    own_s = (frames[:, 0] - frames[0, 0]) / 1000
    good = np.flatnonzero(heart.valid)
    times_s = np.arange(beats_s[0], beats_s[-1], 1 / RATE_HZ)
    number, share = np.divmod(np.interp(times_s, beats_s, np.arange(len(beats_s))), 1)
    wave = good[number.astype(int) % len(good)]
    end_s, length_s = heart.end_times_s[wave], heart.intervals_ms[wave] / 1000

    def colours(at):
        at_s = end_s - (1 - at) * length_s
        return np.column_stack([np.interp(at_s, own_s, level) for level in frames.T[1:]])

    drift = colours(0) + share[:, np.newaxis] * (colours(1) - colours(0))
    return colours(share) - drift + np.median(frames[:, 1:], axis=0)


def following_beats():
    """A pulse of 70 that swings as `SWINGS_BPM` says, with a little wander of its own."""
    times_s, start_s = np.arange(0, 240, 0.01), FINDING_S + REST.seconds
    pulse = 70 + np.interp(times_s, np.arange(0, 240, 2), np.random.default_rng(0).normal(size=120))
    for step, swing in SWINGS_BPM.items():
        turns = (times_s - start_s) * step.paced_per_min / 60
        during = (turns >= 0) & (times_s < start_s + step.seconds + FINDING_S * (step is SLOWER))
        pulse += during * swing / 2 * np.sin(2 * np.pi * turns)
        start_s += step.seconds
    counted = np.cumsum(pulse) * 0.01 / 60
    return np.interp(np.arange(int(counted[-1])), counted, times_s)
