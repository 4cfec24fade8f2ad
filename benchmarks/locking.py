"""How often locking is announced of hearts that are only swayed, and of hearts that are locked.

None of these hearts comes from Heartdrum's own model. Each is driven by a real belt, or is real.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import butter, hilbert, sosfiltfilt

from benchmarks.common import print_table
from benchmarks.people import Person, intensive_care, marsh
from benchmarks.swing import filmed
from heartdrum.methods.method import or_none
from rhythm import Recording, Signal, synchronisation_test
from rhythm.arrays import FloatArray
from rhythm.chance.surrogates import SurrogateKind

_RATE_HZ = 20.0
_LAGS_S = np.arange(-1, 3.1, 0.25)
_REST_S = (5.0, 175.0)  # MARSH's free breathing before the pacing schedule
_SURROGATES = 39
Case = Callable[[Person, np.random.Generator], Recording]


class Parts:
    """A real person on one time grid: the belt, its phase in breaths, and the heart's rate in
    beats a second as its mean, its linear answer to the belt, and what is left."""

    def __init__(self, person: Person) -> None:
        heart = person.recording
        belt = next(s for s in heart.signals.values() if s.kind == "breathing")
        self.signals = {"Breathing": belt}
        end_s = min(heart.end_s, belt.end_s)
        self.times_s = np.arange(heart.start_s + 2, end_s - 2, 1 / _RATE_HZ)
        self.belt = _band(np.interp(self.times_s, belt.times_s, belt.values), 0.05, 1.0)
        self.turns = np.unwrap(np.angle(hilbert(_band(self.belt, 0.08, 0.6)))) / (2 * np.pi)
        middles_s = (heart.end_times_s - heart.intervals_ms / 2000)[heart.valid]
        spline = CubicSpline(middles_s, 1000 / heart.intervals_ms[heart.valid])
        rate = spline(self.times_s).clip(*np.percentile(spline(middles_s), [0.5, 99.5]))
        self.mean = float(rate.mean())
        lagged = np.array([np.interp(self.times_s - s, self.times_s, self.belt) for s in _LAGS_S])
        self.sway = np.linalg.lstsq(lagged.T, rate - self.mean, rcond=1e-2)[0] @ lagged
        self.rest = rate - self.mean - self.sway

    def fired(self, rate: FloatArray) -> Recording:
        """Integrate and fire."""
        count = np.cumsum(rate.clip(0.3)) / _RATE_HZ
        beats_s = np.interp(np.arange(1, count[-1]), count, self.times_s).round(3)
        return Recording.from_intervals(
            1000 * np.diff(beats_s), end_times_s=beats_s[1:], signals=self.signals
        )

    def wander(self, rng: np.random.Generator) -> FloatArray:
        """Noise with the spectrum of what the breath leaves unexplained."""
        spectrum = np.fft.rfft(self.rest)
        turned = spectrum * np.exp(2j * np.pi * rng.random(len(spectrum)))
        return np.fft.irfft(turned, len(self.rest))

    def slow_noise(self, rng: np.random.Generator, memory_s: float) -> FloatArray:
        knots_s = np.arange(-memory_s, self.times_s[-1] + 2 * memory_s, memory_s)
        return np.asarray(CubicSpline(knots_s, rng.standard_normal(len(knots_s)))(self.times_s))


parts_of = cache(Parts)


def _band(values: FloatArray, low_hz: float, high_hz: float) -> FloatArray:
    band = butter(2, (low_hz, high_hz), "bandpass", fs=_RATE_HZ, output="sos")
    return np.asarray(sosfiltfilt(band, values - values.mean()))


def swayed(person: Person, rng: np.random.Generator) -> Recording:
    own = parts_of(person)
    return own.fired(own.mean * rng.uniform(0.9, 1.1) + own.sway + own.wander(rng))


def swayed_unevenly(person: Person, rng: np.random.Generator) -> Recording:
    """Deeper sway, whose size wanders, and which slows the heart more sharply than it quickens."""
    own = parts_of(person)
    sway = own.sway / own.sway.std() * 0.07 * np.exp(0.3 * own.slow_noise(rng, 40))
    period_s = 1 / (own.mean * rng.uniform(0.9, 1.1) + 0.6 * own.wander(rng))
    return own.fired(
        1 / (period_s * np.exp(-sway.clip(-0.3, 0.3)) * (1 + 4 * sway.clip(-0.2, 0) ** 2))
    )


def swayed_and_drifting_along(person: Person, rng: np.random.Generator) -> Recording:
    """Over minutes, the pulse also rises and falls with the rate of the breath."""
    own = parts_of(person)
    slow = butter(2, 1 / 240, fs=_RATE_HZ, output="sos")
    pace = sosfiltfilt(slow, np.gradient(own.turns), padtype="even", padlen=2000)
    along = (pace / pace.mean()) ** 0.5
    return own.fired(own.mean * rng.uniform(0.9, 1.1) * along + own.sway + own.wander(rng))


def swayed_and_filmed(person: Person, rng: np.random.Generator) -> Recording:
    return filmed(swayed(person, rng).select(30, 150), rng)


def swayed_and_knocking(person: Person, rng: np.random.Generator) -> Recording:
    """Each beat also shakes the belt, by a quarter of what a breath does."""
    own, heart = parts_of(person), swayed(person, rng)
    beats = np.interp(own.times_s, heart.end_times_s, np.arange(len(heart)))
    knock = 2**0.5 / 4 * own.belt.std() * np.cos(2 * np.pi * (beats - rng.random()))
    belt = Signal(own.belt + knock, _RATE_HZ, "breathing", float(own.times_s[0]))
    return replace(heart, signals={"Breathing": belt})


def beside_a_stranger(person: Person, rng: np.random.Generator) -> Recording:
    others = [other for other in marsh() if other is not person]
    return replace(person.recording, signals=parts_of(others[rng.integers(len(others))]).signals)


def _stepped(
    own: Parts, rng: np.random.Generator, push: Callable[[float, float, float], float]
) -> Recording:
    """A heart whose rate is changed by `push(beats so far, breaths so far, beats to a breath)`.
    Left alone, it would beat within 3% of a whole number of times in the usual breath."""
    breath_hz = float(np.median(np.diff(own.turns[:: int(10 * _RATE_HZ)]))) / 10
    ratio = float(np.clip(round(own.mean / breath_hz), 3, 6))
    rate = ratio * breath_hz * rng.uniform(0.97, 1.03) + own.sway + own.wander(rng)
    count = 0.0
    for step, turns in enumerate(own.turns.tolist()):
        rate[step] = max(0.3, rate[step] + push(count, turns, ratio))
        count += rate[step] / _RATE_HZ
    return own.fired(rate)


def pulled(person: Person, rng: np.random.Generator, pull_bpm: float = 15) -> Recording:
    """A phase oscillator, which the breath pulls at all the time (Adler's equation)."""
    return _stepped(
        parts_of(person),
        rng,
        lambda count, turns, ratio: pull_bpm / 60 * np.sin(2 * np.pi * (ratio * turns - count)),
    )


def kicked(person: Person, rng: np.random.Generator) -> Recording:
    """Once in each breath, a burst hurries a beat that is nearly due and delays any other."""
    return _stepped(
        parts_of(person),
        rng,
        lambda count, turns, ratio: (
            -1.0 * (turns % 1 < 0.8 / ratio) * np.sin(2 * np.pi * (count - ratio * (turns % 1)))
        ),
    )


def triggering(person: Person, rng: np.random.Generator) -> Recording:
    """A real heart, and breaths that wait for one of its beats before they begin."""
    beats_s, starts_s = person.recording.end_times_s, [0.0]
    usual_s = rng.uniform(3.2, 4.5)
    while (due := np.searchsorted(beats_s, starts_s[-1] + usual_s * rng.normal(0.85, 0.06))) < len(
        beats_s
    ):
        starts_s.append(beats_s[due] + rng.normal(0.3, 0.05))
    times_s = np.arange(0, starts_s[-1], 0.1)
    part = np.interp(times_s, starts_s, np.arange(len(starts_s))) % 1
    chest = -np.cos(2 * np.pi * np.interp(part, (0, 0.4, 1), (0, 0.5, 1)))
    belt = Signal(chest + rng.normal(0, 0.02, len(chest)), 10, "breathing")
    return replace(person.recording, signals={"Breathing": belt})


def swayed_at_rest(person: Person, rng: np.random.Generator) -> Recording:
    return swayed(person, rng).select(*_REST_S)


def pulled_at_rest(person: Person, rng: np.random.Generator) -> Recording:
    return pulled(person, rng).select(*_REST_S)


FREE: dict[str, Case] = {
    "swayed as that person was": swayed,
    "the same, three minutes": swayed_at_rest,
    "the same, two minutes by camera": swayed_and_filmed,
    "swayed deeply and unevenly": swayed_unevenly,
    "swayed, and drifting with the breath's pace": swayed_and_drifting_along,
    "swayed, and shaking the belt": swayed_and_knocking,
    "real, beside a stranger's belt": beside_a_stranger,
}
LOCKED: dict[str, Case] = {
    **{
        f"pulled by up to {bpm} beats a minute": partial(pulled, pull_bpm=bpm)
        for bpm in (15, 10, 5)
    },
    "pulled by up to 15, three minutes": pulled_at_rest,
    "kicked once a breath": kicked,
    "real, and triggering each breath": triggering,
}


def _seeded(case: Case, seed: int) -> Recording:
    return case(marsh()[seed % len(marsh())], np.random.default_rng([2, seed]))


swayed_but_free = partial(_seeded, swayed)
pulled_into_step = partial(_seeded, pulled)


def is_beaten(recording: Recording, kind: SurrogateKind, seed: int) -> bool:
    test = or_none(lambda: synchronisation_test(recording, kind=kind, count=_SURROGATES, seed=seed))
    return bool(test and test.beats_surrogates)


def _shares(case: Case, people: tuple[Person, ...], repeats: int) -> str:
    repeats *= 4 if case in (swayed_at_rest, swayed_and_filmed) else 1  # short, and so quick
    made = [
        [is_beaten(heart, kind, seed) for kind in ("free", "breath")]
        for seed, person in enumerate(people * repeats)
        for heart in [case(person, np.random.default_rng([3, seed]))]
    ]
    return "{:.0%} ({:.0%})".format(*np.mean(made, axis=0))


def main() -> None:
    groups = {
        "8 adults, rules made on": (marsh()[::2], 20),
        "7 adults, held out": (marsh()[1::2], 23),
        "27 patients, held out": (intensive_care(), 6),
    }
    for title, cases, share in (("Free hearts", FREE, 1), ("Locked hearts", LOCKED, 4)):
        print_table(
            (title, *groups),
            (
                (name, *(_shares(case, people, -(-n // share)) for people, n in groups.values()))
                for name, case in cases.items()
            ),
        )
    for name, people in (("adults", marsh()), ("patients", intensive_care())):
        tests = [or_none(partial(synchronisation_test, person.recording)) for person in people]
        print(
            f"\nReal {name} called locked: {sum(bool(t and t.coupled) for t in tests)}/{len(tests)}"
        )


if __name__ == "__main__":
    main()
