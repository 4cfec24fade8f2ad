"""Are the patterns stronger than in the same intervals reordered, and than a slow wave's?"""

from collections import Counter
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.chance.comparison import LEVEL, SURROGATES, Comparison, Progress, p_value
from rhythm.chance.cores import side_by_side
from rhythm.chance.jitter import explained_by_jitter
from rhythm.chance.slow_wave import explained_by_slow_wave
from rhythm.chance.surrogates import SurrogateKind, surrogate_intervals
from rhythm.early_beats import early_beats_recur
from rhythm.errors import NotEnoughDataError
from rhythm.irregularity import is_wholly_irregular
from rhythm.patterns.classes import PAPER_PULSES
from rhythm.patterns.playing import playing
from rhythm.patterns.predominance import F_THRESHOLD, predominance, predominance_of
from rhythm.patterns.repeats import ratios_up_to, repeats
from rhythm.patterns.statistics import pattern_statistics
from rhythm.patterns.symbols import Symbols, symbols, symbols_of, tie_ms
from rhythm.ratio import Ratio
from rhythm.recording import Recording

_FEWEST_SYMBOLS = 10
_TABLE_SURROGATES = 20
_PLAYED_SHARE = 0.05
_SMALLEST_SPREAD = 0.4


class Disturbance(StrEnum):
    """A rhythm in which a pattern says nothing of the breath."""

    EARLY_BEATS = "early beats"
    IRREGULAR = "irregular"


@dataclass(frozen=True, eq=False)
class PatternTest:
    """The result of testing which ratios' patterns repeat more often than by chance.

    `by_ratio` sets the number of beats at which each pattern repeats against the surrogates. The
    p-values allow for all the ratios tried. `frequent` are the ratios that are predominant in some
    hour and play at all, or have f > 2 and play for 5% of the beats; the most played is first. One
    that badly timed beats explain is left out of them. `slow_wave_explains` are those that beat the
    surrogates as a slow wave would. With a `disturbance`, no ratio is beyond chance.
    `surrogate_hours` is the lower row of the paper's Table 2: the mean number of predominant hours
    in the first 20 surrogates, with None for "other". `scores` are the standardised counts that are
    tested, and `chance_scores` the largest one of each surrogate.
    """

    kind: SurrogateKind
    count: int
    by_ratio: dict[Ratio, Comparison]
    frequent: tuple[Ratio, ...]
    surrogate_hours: dict[Ratio | None, float]
    scores: dict[Ratio, float] = field(default_factory=dict)
    chance_scores: tuple[float, ...] = ()
    slow_wave_explains: tuple[Ratio, ...] = ()
    disturbance: Disturbance | None = None

    @property
    def beyond_chance(self) -> list[Ratio]:
        """The ratios that repeat beyond chance, the most played first.

        They are frequent, beat the surrogates, and are not explained by a slow wave.
        """
        if self.disturbance:
            return []
        return [
            ratio
            for ratio in self.frequent
            if self.by_ratio[ratio].beyond_chance and ratio not in self.slow_wave_explains
        ]

    @property
    def chance_level(self) -> float | None:
        """The score that a ratio must exceed; None with too few surrogates for any to."""
        allowed = int(LEVEL * (len(self.chance_scores) + 1) + 1e-9)
        return sorted(self.chance_scores)[-allowed] if allowed else None


def pattern_test(
    recording: Recording,
    *,
    kind: SurrogateKind = "shuffled",
    count: int = SURROGATES,
    seed: int = 0,
    max_pulses: int = PAPER_PULSES,
    progress: Progress | None = None,
) -> PatternTest:
    """Test which ratios' patterns repeat more often than in `count` surrogates.

    The value tested is the number of beats at which a ratio's pattern repeats. Not in the paper,
    whose fixed thresholds fire in a fifth of five-minute noise series.

    Each ratio is set against the *largest* standardised value over all ratios in each surrogate
    (Westfall and Young's max-T), so noise shows any ratio at all in at most 5% of recordings.
    Slow drift alone beats shuffles in the long, rare classes, and so do a real pattern's
    neighbours; hence a ratio must be frequent as well. A wave near 0.1 Hz beats them too, so it
    must also beat surrogates that keep the slow waves. Breathing under 8 a minute counts as such a
    wave, unless it was recorded. Recurring early beats and wholly irregular ones get no ratio.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("7to2").recording
    >>> test = pattern_test(recording, count=19)
    >>> str(test.beyond_chance[0]), test.by_ratio[Ratio(7, 2)].p
    ('7:2', 0.05)
    """
    # Cleaning may leave little of a disturbed rhythm, and a longer stretch would not help.
    disturbance = _disturbance(recording)
    if recording.joined.sum() < _FEWEST_SYMBOLS and not disturbance:
        raise NotEnoughDataError(
            f"Only {recording.joined.sum()} beats have a symbol. "
            "Select a longer or cleaner stretch."
        )
    ratios = ratios_up_to(max_pulses)

    def counted(batch: FloatArray) -> tuple[Symbols, IntArray]:
        series = symbols_of(batch, recording.joined, tie_ms(recording))
        return series, repeats(series, max_pulses)

    rows, done = [repeats(symbols(recording), max_pulses)], 0
    hours: Counter[Ratio | None] = Counter()
    batches = surrogate_intervals(recording, kind, count, seed)
    for series, found in side_by_side(counted, batches, recording):
        rows.append(found)
        if len(twins := series[: max(0, _TABLE_SURROGATES - done)]):
            table = predominance_of(twins, recording, max_pulses)
            for ratio, led in table.hours_by_ratio.items():
                hours[ratio] += led
            hours[None] += table.other_hours
        done += len(series)
        if progress:
            progress(done / count)
    values = np.vstack(rows).astype(float)
    # The root evens out the skew of rare classes; the original is pooled in, as a permutation
    # test needs.
    roots = np.sqrt(values + 1)
    scores = (roots - roots.mean(axis=0)) / np.maximum(roots.std(axis=0), _SMALLEST_SPREAD)
    largest = scores[1:].max(axis=1)

    test = PatternTest(
        kind,
        count,
        {
            r: Comparison(float(values[0, i]), values[1:, i], p_value(scores[0, i], largest))
            for i, r in enumerate(ratios)
        },
        _frequent(recording, max_pulses),
        {ratio: total / min(count, _TABLE_SURROGATES) for ratio, total in hours.items()},
        dict(zip(ratios, scores[0].tolist(), strict=True)),
        tuple(largest.tolist()),
        disturbance=disturbance,
    )
    zigzags = explained_by_jitter(recording, test.beyond_chance)
    test = replace(test, frequent=tuple(r for r in test.frequent if r not in zigzags))
    explained = explained_by_slow_wave(recording, test.beyond_chance, seed, max_pulses)
    return replace(test, slow_wave_explains=explained)


def ratios_beyond_chance(recording: Recording, max_pulses: int = PAPER_PULSES) -> list[Ratio]:
    """The ratios that `pattern_test` finds by default; none if the recording is too short."""
    try:
        return pattern_test(recording, max_pulses=max_pulses).beyond_chance
    except NotEnoughDataError:
        return []


def _disturbance(recording: Recording) -> Disturbance | None:
    if is_wholly_irregular(recording):
        return Disturbance.IRREGULAR
    return Disturbance.EARLY_BEATS if early_beats_recur(recording) else None


def _frequent(recording: Recording, max_pulses: int) -> tuple[Ratio, ...]:
    statistics = pattern_statistics(recording, max_pulses=max_pulses)
    beats = playing(recording, max_pulses=max_pulses).beats_by_number
    played: Counter[Ratio] = Counter()
    for pattern in statistics.classes:
        if pattern.ratio:
            played[pattern.ratio] += int(beats[pattern.number])
    common = {
        c.ratio for c, f in zip(statistics.classes, statistics.f, strict=True) if f > F_THRESHOLD
    }
    hours = predominance(recording, max_pulses=max_pulses).hours_by_ratio
    enough = _PLAYED_SHARE * recording.joined.sum()
    return tuple(
        r
        for r, count in played.most_common()
        if count and (r in hours or (r in common and count >= enough))
    )
