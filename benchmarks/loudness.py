"""How loud each kit is on real and simulated hearts, and how well it carries on small speakers."""

from itertools import combinations

import numpy as np
import pyloudnorm
from scipy import signal

from benchmarks.common import files, print_table
from rhythm import Heart, Recording, Stage, read, simulate
from rhythm.arrays import FloatArray
from sonify import Score, compose
from sonify.audio import audio_blocks
from sonify.kits import KITS, kit
from sonify.score import Sound
from sonify.synthesis import SAMPLE_RATE
from sonify.takes import TAKES

# Roughly where their speakers give up.
LAPTOP_HZ, PHONE_HZ = 200, 400
SECONDS = 40


def mixed(score: Score, kit_name: str) -> FloatArray:
    return np.concatenate(list(audio_blocks(score, kit_name)))


def lufs(samples: FloatArray) -> float:
    """Integrated loudness by ITU-R BS.1770-4."""
    return float(pyloudnorm.Meter(SAMPLE_RATE).integrated_loudness(samples))


def true_peak_db(samples: FloatArray) -> float:
    """The highest point between the samples too, oversampled four times as in BS.1770."""
    return float(20 * np.log10(np.abs(signal.resample_poly(samples, 4, 1)).max()))


def loss_db(samples: FloatArray, lowest_hz: float) -> float:
    cut = signal.butter(4, lowest_hz, "highpass", fs=SAMPLE_RATE, output="sos")
    return lufs(samples) - lufs(signal.sosfilt(cut, samples, axis=0))


def nearest_octaves(kit_name: str) -> float:
    """Between the two closest of pulse, stroke, soft stroke and breath, by spectral centre."""
    centres = []
    for sound in (Sound.PULSE, Sound.STROKE, Sound.SOFT, Sound.BREATH):
        hz, power = signal.periodogram(kit(kit_name).instruments[sound * TAKES].samples)
        centres.append(np.average(np.log2(hz[1:]), weights=power[1:]))
    return float(min(abs(one - other) for one, other in combinations(centres, 2)))


def model_heart(rate_bpm: float) -> Recording:
    heart = Heart(
        heart_rate_bpm=rate_bpm,
        breathing_rate_per_min=min(rate_bpm / 4, 30),
        sinus_arrhythmia_ms=2400 / rate_bpm,
    )
    return simulate([Stage(SECONDS, heart)]).recording


def main() -> None:
    sleepers = [read(path).select(7200, 7200 + SECONDS) for path in files("nights/sleeper-*.csv")]
    real = [compose(heart) for heart in sleepers]
    simulated = [compose(model_heart(rate_bpm)) for rate_bpm in (40, 60, 90, 120, 180)]
    rows = []
    for name in KITS:
        groups = [[mixed(score, name) for score in scores] for scores in (real, simulated)]
        levels = [[lufs(samples) for samples in group] for group in groups]
        rows.append(
            (
                f"`{name}`",
                *(f"{min(group):.1f} to {max(group):.1f}" for group in levels),
                f"{max(true_peak_db(samples) for group in groups for samples in group):.1f}",
                *(
                    f"{np.median([loss_db(samples, hz) for samples in groups[0]]):.1f}"
                    for hz in (LAPTOP_HZ, PHONE_HZ)
                ),
                f"{nearest_octaves(name):.1f}",
            )
        )
    headings = ("Kit", f"{len(real)} sleepers (LUFS)", "Simulated, 40 to 180 a minute (LUFS)")
    losses = (f"Lost under {hz} Hz (dB)" for hz in (LAPTOP_HZ, PHONE_HZ))
    print_table((*headings, "True peak (dB)", *losses, "Closest sounds (octaves)"), rows)


if __name__ == "__main__":
    main()
