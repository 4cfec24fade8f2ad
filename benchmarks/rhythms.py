"""Simulated rhythms that the model heart cannot make."""

import numpy as np

from rhythm import Recording
from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.recording import Origin
from rhythm.series import moving_mean

_SIMULATED = Origin(simulated=True)
_STEP_S = 0.02


def fibrillation(seed: int, spread: float = 0.22, count: int = 420) -> Recording:
    """Independent intervals: a refractory time and a skewed wait. `spread` is SD over mean."""
    waits = np.random.default_rng(seed).gamma(4, 0.5, count)  # mean 2, deviation 1
    return Recording.from_intervals(np.round(720 * (1 + spread * (waits - 2))), origin=_SIMULATED)


def slow_with_pauses(seed: int, longest_run: int = 8) -> tuple[Recording, BoolArray]:
    """Runs of quick beats between slow sinus beats, of which one in seven is a pause of 2 to 6 s.

    Also returns which intervals lie between two sinus beats.
    """
    rng = np.random.default_rng(seed)
    values, normal = [], []
    for _ in range(200):
        quick = rng.normal(730, 35, rng.integers(2, longest_run + 1))
        slow = rng.normal(1900, 130, rng.integers(1, 4))
        slow = np.where(rng.random(len(slow)) < 1 / 7, rng.uniform(2000, 6000, len(slow)), slow)
        values += [*quick, *slow]
        normal += [False] * (len(quick) + 1) + [True] * (len(slow) - 1)
    return Recording.from_intervals(np.round(values), origin=_SIMULATED), np.array(normal)


def deep_sinus_arrhythmia(seed: int, seconds: float = 300) -> Recording:
    """A young heart that swings from about 600 to 1,200 ms with breaths of uneven length."""
    rng = np.random.default_rng([1, seed])
    breaths_s = 60 / rng.uniform(11, 22) * rng.lognormal(0, rng.uniform(0.05, 0.28), int(seconds))
    return _vagal_heart(rng, breaths_s, rng.uniform(520, 700), rng.uniform(1.7, 2.2), seconds)


def leap_and_glide(seed: int, seconds: float = 300) -> Recording:
    """The same swing, drawn: each breath of 3 to 7 beats leaps, glides back, and may rest there."""
    rng = np.random.default_rng([4, seed])
    shortest_ms, depth = rng.uniform(560, 700), rng.uniform(1.5, 1.9)
    usual_beats, bend, resting = rng.uniform(4, 6), rng.uniform(0.8, 1.8), rng.uniform(0.3, 1)
    values: list[float] = []
    while sum(values) < 1000 * seconds:
        beats = int(np.clip(round(rng.normal(usual_beats, 0.9)), 3, 7))
        rest = [rng.uniform(0, 0.12)] if rng.random() < resting else []
        glide = np.r_[np.linspace(1, 0, beats - len(rest)) ** bend, rest]
        swing = (depth - 1) * rng.lognormal(0, 0.15)
        values += list(shortest_ms * rng.lognormal(0, 0.04) * (1 + swing * glide))
    noise = rng.lognormal(0, 0.015, len(values))
    return Recording.from_intervals(np.round(values * noise), origin=_SIMULATED)


def deepened(heart: Recording) -> Recording:
    """A real heart's quick swings, noise included, stretched to run from 620 to 1,160 ms."""
    level = np.log(heart.intervals_ms[heart.valid])
    swing = level - moving_mean(level, 21)
    low, high = np.quantile(swing, [0.05, 0.95])
    share = np.clip((swing - low) / (high - low), -0.15, 1.15)
    return Recording.from_intervals(np.round(620 * (1160 / 620) ** share), origin=_SIMULATED)


def whole_beats_a_breath(seed: int, seconds: float = 300) -> Recording:
    """A swayed heart whose steady breaths last just 3 or 4 beats, for odd and even seeds."""
    rng = np.random.default_rng([2, seed])
    shortest_ms, depth = rng.uniform(650, 950), rng.uniform(1.1, 1.6)
    unevenness = rng.lognormal(0, rng.uniform(0.03, 0.08), int(seconds))
    mean_ms = shortest_ms
    for _ in range(3):  # the mean interval is known only once the heart has beaten
        breaths_s = (4 - seed % 2) * mean_ms / 1000 * unevenness
        heart = _vagal_heart(np.random.default_rng(seed), breaths_s, shortest_ms, depth, seconds)
        mean_ms = heart.intervals_ms.mean()
    return heart


def _vagal_heart(
    rng: np.random.Generator,
    breaths_s: FloatArray,
    shortest_ms: float,
    depth: float,
    seconds: float,
) -> Recording:
    """The vagus fires while the breath goes out, and stretches the interval up to `depth` times.

    Its effect comes quickly and fades slowly. In half of the hearts each beat sets the next
    interval, which gives sudden leaps; the others integrate and fire, which rounds them.
    """
    times_s = np.arange(0, seconds + 5, _STEP_S)
    turns = np.interp(times_s, np.r_[0, np.cumsum(breaths_s)], np.arange(len(breaths_s) + 1))
    out_share, tiring = rng.uniform(0.3, 0.6), rng.uniform(0, 3)
    phase = turns % 1 / out_share
    strength = rng.lognormal(0, 0.15, len(breaths_s) + 1)[turns.astype(int)]
    firing = strength * np.exp(-tiring * phase) * (phase < 1)
    onset_s, fading_s = rng.uniform(0.05, 0.3), rng.uniform(0.3, 1.5)
    effect = [0.0]
    for target in firing[1:].tolist():
        lag_s = onset_s if target > effect[-1] else fading_s
        effect.append(effect[-1] + (target - effect[-1]) * _STEP_S / lag_s)
    low, high = np.percentile(effect, [3, 97])
    wander = 1 + 0.03 * np.sin(2 * np.pi * rng.uniform(0.03, 0.1) * times_s)
    period_s = shortest_ms / 1000 * wander * (1 + (depth - 1) * (effect - low) / (high - low))
    if rng.random() < 0.5:
        beats_s = [0.0]
        while beats_s[-1] < seconds:
            beats_s.append(beats_s[-1] + period_s[int(beats_s[-1] / _STEP_S)])
    else:
        count = np.cumsum(_STEP_S / period_s)
        beats_s = np.interp(np.arange(1, np.interp(seconds, times_s, count)), count, times_s)
    values = np.diff(beats_s) * 1000 * rng.lognormal(0, 0.015, len(beats_s) - 1)
    return Recording.from_intervals(np.round(values), origin=_SIMULATED)


def with_early_beats(
    sinus_ms: FloatArray, places: IntArray, earliness: float | FloatArray, repaid: float
) -> FloatArray:
    """Shorten the intervals at `places` by the share `earliness`.

    The next interval gains the share `repaid` of the lost time: 1 is a full compensatory pause.
    """
    values = np.array(sinus_ms, float)
    lost_ms = earliness * values[places]
    values[places] -= lost_ms
    values[places + 1] += repaid * lost_ms
    return np.round(values)


def recurring_early_beats(
    seed: int, every: int | None = None, repaid: float | None = None, seconds: float = 300
) -> Recording:
    """Every 2nd to 5th beat is 18 to 40% early, in a heart that breathing sways by up to 15%."""
    rng = np.random.default_rng([3, seed])
    every = every or 2 + seed % 4
    breaths_s = 60 / rng.uniform(9, 18) * rng.lognormal(0, 0.1, int(seconds))
    sinus = _vagal_heart(rng, breaths_s, rng.uniform(650, 1150), rng.uniform(1, 1.15), seconds)
    places = np.arange(rng.integers(1, every + 1), len(sinus) - 1, every)
    earliness = rng.uniform(0.18, 0.4) + rng.normal(0, 0.02, len(places))
    repaid = rng.choice([0, 0.5, 1]) if repaid is None else repaid
    values = with_early_beats(sinus.intervals_ms, places, earliness, repaid)
    return Recording.from_intervals(values, origin=_SIMULATED)
