"""Real hearts with something added that misleads an estimate of the breathing.

Each disturbance keeps the number of beats, so a breath mark stays with its beat.
"""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from scipy.ndimage import median_filter

from benchmarks.breathing import minute_errors
from benchmarks.common import files, print_table
from benchmarks.people import Person, intensive_care, marsh
from benchmarks.swing import filmed
from rhythm import Recording, breaths, clean, read
from rhythm.arrays import FloatArray
from rhythm.breathing.slow_breaths import may_be_slow_wave
from rhythm.series import Series, band_pass, rr_series

Disturbance = Callable[[Recording, np.random.Generator], Recording]

_SLOW_HZ = (2.5 / 60, 6 / 60)
_SLOW_SWINGS = (0.01, 0.16)  # of the interval; slow breathing itself starts at about 0.08
_EARLY_SHARES = (0.06, 0.2)  # of the beats
_MILD_STEP = 0.03  # a smaller departure of a donor's beat may be its own sinus arrhythmia
_DONOR_BEATS = 11
_REPEATS = 6
_FAR_OFF = 3.0  # breaths a minute


def with_slow_wave(heart: Recording, rng: np.random.Generator) -> Recording:
    """With a real wave of 3 to 5 a minute, taken from a meditation and scaled."""
    donor = _slow_waves()[rng.integers(len(_slow_waves()))]
    since_s = heart.end_times_s - heart.end_times_s[0]
    from_s = rng.uniform(0, donor.duration_s - since_s[-1])
    wave = np.interp(from_s + since_s, donor.times_s, donor.values)
    swing = np.exp(rng.uniform(*np.log(_SLOW_SWINGS)))
    return _scaled_by(heart, 1 + swing * wave / (2 * np.sqrt(2) * wave.std()))


def with_early_beats(heart: Recording, rng: np.random.Generator) -> Recording:
    """With premature beats, of which the milder ones escape cleaning."""
    early = rng.random(len(heart)) < rng.uniform(*_EARLY_SHARES)
    drop = early * rng.uniform(0.02, rng.uniform(0.12, 0.35), len(heart))
    repaid = rng.uniform(0.3, 1)
    return _scaled_by(heart, 1 - drop + repaid * np.roll(drop, 1))


def with_uneven_pulse(heart: Recording, rng: np.random.Generator) -> Recording:
    """With the early and late beats of a real uneven heart, at up to their full size."""
    donor = _uneven_steps()[rng.integers(len(_uneven_steps()))]
    steps = np.resize(np.roll(donor, -rng.integers(len(donor))), len(heart))
    return _scaled_by(heart, np.exp(rng.uniform(0.25, 1) * steps))


def _scaled_by(heart: Recording, factors: FloatArray) -> Recording:
    added_ms = heart.intervals_ms * (factors - 1)
    return clean(
        Recording.from_intervals(
            heart.intervals_ms + added_ms,
            end_times_s=heart.end_times_s + np.cumsum(added_ms) / 1000,
            valid=heart.valid,
        )
    )


@cache
def _slow_waves() -> list[Series]:
    paths = (files(f"meditation/{name}.med")[0] for name in ("C1", "C2"))
    pulses = [rr_series(read(path), 4) for path in paths]
    return [Series(band_pass(p, *_SLOW_HZ), p.rate_hz, 0.0, p.known) for p in pulses]


@cache
def _uneven_steps() -> list[FloatArray]:
    """Each interval against those around it, in hearts with many premature beats."""
    donors = [np.loadtxt(path) for path in files("fibrillation/paroxysmal*")]
    donors += [read(files(f"ecg/{name}.atr")[0]).intervals_ms for name in (119, 208)]
    levels = [np.log(intervals_ms) for intervals_ms in donors]
    steps = [level - median_filter(level, _DONOR_BEATS) for level in levels]
    return [np.where(np.abs(step) > _MILD_STEP, step, 0) for step in steps]


def errors(
    people: Iterable[Person], disturb: Disturbance, repeats: int = _REPEATS
) -> tuple[FloatArray, FloatArray]:
    """The error in each minute, NaN where the estimate abstains, and the same with NaN also where
    it carries the caution about a slow wave."""
    counted, trusted = [], []
    for number, person in enumerate(people):
        for repeat in range(repeats):
            heart = disturb(person.beats_only, np.random.default_rng([number, repeat]))
            marks_s = np.interp(person.marks_s, person.recording.end_times_s, heart.end_times_s)
            found = breaths(heart, method="adaptive")
            counted.append(minute_errors((found.starts_s, found.ends_s), marks_s))
            trusted.append(counted[-1] + (np.nan if may_be_slow_wave(found) else 0))
    return np.concatenate(counted), np.concatenate(trusted)


def _cells(counted: FloatArray, trusted: FloatArray) -> list[str]:
    return [
        f"{np.nanmean(counted):.2f}" if np.isfinite(counted).any() else "",
        f"{np.isnan(counted).mean():.0%}",
        f"{np.mean(counted > _FAR_OFF):.1%}",
        f"{np.mean(trusted > _FAR_OFF):.1%}",
    ]


def main() -> None:
    cases: dict[str, Disturbance] = {
        "as recorded": lambda heart, _: heart,
        "a wave of 3 to 5 a minute": with_slow_wave,
        "premature beats": with_early_beats,
        "a real uneven pulse": with_uneven_pulse,
        "a camera's timing": filmed,
    }
    for title, half in (("Rules made on", 0), ("Held out", 1)):
        groups = {"patients": intensive_care()[half::2], "adults": marsh()[half::2]}
        print_table(
            (title, "With", "Error", "Minutes abstained", "Far off", "Far off, with no caution"),
            (
                (f"{len(people)} {group}", name, *_cells(*errors(people, disturb)))
                for group, people in groups.items()
                for name, disturb in cases.items()
            ),
        )


if __name__ == "__main__":
    main()
