"""Do the beats lock to the breath, and is PRQ what it is, by more than chance?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.breaths import (
    BreathMethod,
    breathing_phase,
    breathing_wave,
    breaths,
    every_cycle,
    resolve_method,
)
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.chance.comparison import SURROGATES, Comparison, Progress, one_sided, two_sided
from rhythm.chance.cores import side_by_side
from rhythm.chance.free_heart import free_hearts
from rhythm.chance.surrogates import (
    SurrogateKind,
    shifted_breathing,
    surrogate_intervals,
    with_intervals,
)
from rhythm.coordination.gamma import WINDOW_S, Windows, synchronisation
from rhythm.coordination.synchrogram import Synchrogram, synchrogram, synchrogram_of
from rhythm.errors import NoBreathingError, NotEnoughDataError
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.series import Series

_FROM_BREATH: tuple[SurrogateKind, ...] = ("free", "breath")
# The surrogates of a very steady heart hardly vary, so their least misfit would be significant.
_LEAST_GAIN = 1.02
_SAME_TIME_S = 1e-6  # sums of the same steps differ by rounding


@dataclass(frozen=True, eq=False)
class SynchronisationTest:
    """The result of testing whether the beats lock to the breath.

    `time` is the seconds per 10 min in epochs, and `strength` the mean of gamma_max. Both take the
    best of all n:m in the surrogates too, and so allow for the ratios tried.

    The verdict is always that against "free" surrogates. A test against "breath" ones, which sway
    alone can beat, carries it along as `against_free`. `ratio` is None if none holds for long.
    """

    kind: SurrogateKind
    estimated: bool
    ratio: Ratio | None
    time: Comparison
    strength: Comparison
    paced: bool = False
    against_free: "SynchronisationTest | None" = None

    @property
    def can_show_coupling(self) -> bool:
        """Whether this test could show locking at all.

        That takes "free" or "breath" surrogates, and a breath that was measured: neither estimated,
        nor only asked for.
        """
        return self.kind in _FROM_BREATH and not self.estimated and not self.paced

    @property
    def beats_surrogates(self) -> bool:
        """Whether `strength` beats chance by a clear margin, and `time` is long enough.

        `time` stops at 600, where a steady heart ties with all its surrogates, so it need only
        reach their mean.
        """
        is_long = self.time.observed > max(0, self.time.expected - _SAME_TIME_S)
        is_large = self.strength.observed > _LEAST_GAIN * self.strength.expected
        return self.strength.beyond_chance and is_large and is_long

    @property
    def coupled(self) -> bool:
        """Whether the beats lock to the breath, beyond what its sway explains."""
        return self.can_show_coupling and (self.against_free or self).beats_surrogates


def synchronisation_test(
    recording: Recording,
    *,
    kind: SurrogateKind | None = None,
    count: int = SURROGATES,
    seed: int = 0,
    method: BreathMethod = "auto",
    window_s: float = WINDOW_S,
    progress: Progress | None = None,
) -> SynchronisationTest:
    """Test whether the beats lock to the breath, against `count` surrogates.

    Synchronisation is measured in windows of `window_s` seconds. By default the surrogates are
    "free": hearts that this breath sways just as much, but that cannot lock. "breath" takes the
    same breathing from another time. An estimated phase is set against "shuffled" beats, and
    estimated afresh in each. `time` is in seconds per 10 min, and `strength`, the mean of
    gamma_max, runs from 0 to 1. The test is ours, from no paper.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("7to2").recording
    >>> test = synchronisation_test(recording, count=39)
    >>> test.coupled, str(test.ratio)
    (True, '7:2')
    """
    method = resolve_method(recording, method)
    kind = kind or ("free" if method == "recorded" else "shuffled")
    source = Phased(recording, breathing_phase(recording, method=method), method)
    return against_surrogates(source, kind, count, seed, window_s, progress=progress)


@dataclass(frozen=True, eq=False)
class Phased:
    """A recording with its breathing phase, which came by a resolved `method`."""

    recording: Recording
    phase: Series
    method: BreathMethod

    @cached_property
    def gram(self) -> Synchrogram:
        """The recording's own synchrogram."""
        return synchrogram_of(self.recording, self.phase, estimated=self.method != "recorded")

    def gram_of(self, twin: Recording) -> Synchrogram:
        """The synchrogram of a surrogate recording. An estimated phase is estimated afresh."""
        if self.method == "recorded":
            return synchrogram_of(twin, self.phase, estimated=False)
        return synchrogram(twin, method=self.method)

    def shifted(self, count: int, seed: int) -> Iterator[tuple[FloatArray, BoolArray]]:
        """Yield "breath" surrogates, in batches of rows.

        A row has the phase at each beat, and whether that beat lies after the seam.
        """
        place = (self.gram.times_s - self.phase.start_s) * self.phase.rate_hz
        before = np.minimum(place.astype(np.intp), len(self.phase.values) - 2)
        for rows, seams_s in shifted_breathing(self.phase, count, seed):
            earlier = rows.take(before, axis=1)
            phases = earlier + (place - before) * (rows.take(before + 1, axis=1) - earlier)
            yield phases, self.gram.times_s > seams_s[:, np.newaxis]

    def freed(self, count: int, seed: int) -> Iterator[FloatArray]:
        """Yield "free" surrogates, in batches of rows.

        A row has the phase at each beat of a heart that is swayed alike, but cannot lock.
        """
        if self.method != "recorded":
            raise NoBreathingError(
                "'free' surrogates are swayed by a recorded breath. "
                "Set an estimated one against 'shuffled' or 'iaaft' surrogates."
            )
        hearts = free_hearts(self.gram, breathing_wave(self.recording))
        for times_s in hearts.beat_times(count, seed):
            yield np.interp(times_s, hearts.grid_s, self.phase.values)

    def first_surrogate(self, kind: SurrogateKind, seed: int) -> Synchrogram:
        """The synchrogram of one surrogate, for a picture of chance."""
        if kind == "free":
            return replace(self.gram, phase=next(self.freed(1, seed))[0])
        if kind != "breath":
            return self.gram_of(next(_twins(self.recording, kind, 1, seed)))
        phases, after_seam = next(self.shifted(1, seed))
        return replace(self.gram, phase=phases[0], run=self.gram.run + after_seam[0])


def against_surrogates(
    source: Phased,
    kind: SurrogateKind,
    count: int,
    seed: int,
    window_s: float,
    progress: Progress | None = None,
) -> SynchronisationTest:
    """Run `synchronisation_test` on a recording whose breathing phase is known already."""
    gram, recording = source.gram, source.recording
    windows = Windows(gram, window_s)

    def of_twin(twin: Recording) -> list[tuple[float, float]]:
        with suppress(NotEnoughDataError):
            found = source.gram_of(twin)
            return _time_and_strength(Windows(found, window_s), found.phase[np.newaxis])
        return []

    def of_shifted(batch: tuple[FloatArray, BoolArray]) -> list[tuple[float, float]]:
        return _time_and_strength(windows, *batch)

    if kind == "free":
        of_free = partial(_time_and_strength, windows)
        batches = side_by_side(of_free, source.freed(count, seed), recording)
    elif kind == "breath":
        batches = side_by_side(of_shifted, source.shifted(count, seed), recording)
    else:
        batches = side_by_side(of_twin, _twins(recording, kind, count, seed), recording)
    rows = _time_and_strength(windows, gram.phase[np.newaxis])
    for batch in batches:
        rows += batch
        if progress:
            progress((len(rows) - 1) / count)
    time, strength = _columns(rows)
    ratio = synchronisation(gram, window_s=window_s).leading_ratio
    paced = not gram.estimated and way_of_breathing(recording) == "paced"
    test = SynchronisationTest(
        kind, gram.estimated, ratio, one_sided(time), one_sided(strength), paced
    )
    if kind == "breath" and test.can_show_coupling:
        return replace(test, against_free=against_surrogates(source, "free", count, seed, window_s))
    return test


@dataclass(frozen=True, eq=False)
class PrqTest:
    """The estimated breaths' meanPRQ and steadiness, each against surrogates.

    meanPRQ is tested two-sided. Steadiness is one minus the breaths' unsteadiness. Both take every
    cycle, in clear minutes or not, since surrogates have no clear minutes.
    """

    mean_prq: Comparison
    steadiness: Comparison
    too_weak: bool = False

    @property
    def steadier(self) -> bool:
        """Whether the breaths are steadier than chance, and clear enough to be breaths.

        Cycles of red noise can be steadier than those of its shuffles, but are no breaths.
        """
        return self.steadiness.beyond_chance and not self.too_weak


def prq_test(
    recording: Recording,
    *,
    kind: SurrogateKind = "shuffled",
    count: int = SURROGATES,
    seed: int = 0,
    method: BreathMethod = "auto",
    progress: Progress | None = None,
) -> PrqTest:
    """Test the breaths estimated from RR against those that the same method finds in surrogates.

    Recorded breathing is set aside: no reordering of the beats changes how many there are.
    `mean_prq` is in beats per breath; `steadiness` is 1 for breaths of equal length. The test is
    ours, from no paper.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> test = prq_test(recording, count=19)
    >>> round(test.mean_prq.observed, 1), test.steadier
    (4.0, True)
    """
    method = resolve_method(
        replace(recording, signals={}), "auto" if method == "recorded" else method
    )

    def measures(source: Recording) -> tuple[float, float]:
        found = every_cycle(source, method)
        if found.mean_prq is None or found.unsteadiness is None:
            raise NotEnoughDataError(
                "Too few breaths show in the beats. Select a longer or cleaner stretch."
            )
        return found.mean_prq, 1 - found.unsteadiness

    rows = [measures(recording)]
    for done, twin in enumerate(_twins(recording, kind, count, seed), 1):
        with suppress(NotEnoughDataError):
            rows.append(measures(twin))
        if progress:
            progress(done / count)
    mean_prq, steadiness = _columns(rows)
    too_weak = breaths(recording, method=method).too_weak
    return PrqTest(two_sided(mean_prq), one_sided(steadiness), too_weak)


def _twins(recording: Recording, kind: SurrogateKind, count: int, seed: int) -> Iterator[Recording]:
    for batch in surrogate_intervals(recording, kind, count, seed):
        for intervals_ms in batch:
            yield with_intervals(recording, intervals_ms)


def _columns(rows: list[tuple[float, float]]) -> FloatArray:
    if len(rows) < 2:
        raise NotEnoughDataError(
            "No surrogate could be analysed. Select a longer or cleaner stretch."
        )
    return np.array(rows).T


def _time_and_strength(
    windows: Windows, phases: FloatArray, after_seam: BoolArray | None = None
) -> list[tuple[float, float]]:
    gamma_max = windows.gamma_max(phases)
    rows, firsts, lasts = windows.epoch_bounds(gamma_max)
    total_s = np.bincount(rows, windows.times_s[lasts] - windows.times_s[firsts], len(phases))
    smooth = np.tile(windows.full, (len(phases), 1))
    if after_seam is not None:
        # The jump in rate at a surrogate's seam would lower its gamma.
        smooth &= after_seam.take(windows.first, 1) == after_seam.take(windows.stop - 1, 1)
        smooth[~smooth.any(axis=1)] = windows.full
    strength = (gamma_max * smooth).sum(axis=1, dtype=np.float64) / smooth.sum(axis=1)
    return list(zip((total_s * 600 / windows.analysed_s).tolist(), strength.tolist(), strict=True))
