"""The one score that MIDI, audio, notation and the playhead all read."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.breathing.breaths import Breaths, breaths
from rhythm.chance.patterns import ratios_beyond_chance
from rhythm.errors import NotEnoughDataError
from rhythm.patterns.classes import MAX_PULSES, pattern_classes
from rhythm.patterns.playing import playing
from rhythm.patterns.symbols import INVALID, symbols
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.series import band_pass, body_pace, moving_mean, rr_series
from sonify.bars import Metre, metre
from sonify.breath import Breathing, breathing
from sonify.gaps import sittings
from sonify.options import ScoreOptions, Voice
from sonify.timing import every_beat, needs_summary, summary

_LONGEST_LEAD_IN_S = 5.0
_NEIGHBOURS = 15
_GRAIN_S = 0.21
_DRONE_BAND_HZ = (0.05, 0.18)
_AS_IT_WAS = ScoreOptions()


class Sound(IntEnum):
    """The role of a note, which each kit plays on an instrument of its own."""

    PULSE = 0
    STROKE = 1
    SOFT = 2
    ACCENT = 3
    BREATH = 4

    @property
    def voice(self) -> Voice:
        """The voice that it belongs to. Strokes, soft strokes and accents are the timeline's."""
        return "pulse" if self == Sound.PULSE else "breath" if self == Sound.BREATH else "timeline"


@dataclass(frozen=True, eq=False)
class Notes:
    """A score's notes, in order of time.

    `velocities` are MIDI's, 1 to 127; `spans_s` lasts to the next beat.
    """

    times_s: FloatArray
    sounds: IntArray
    velocities: IntArray
    spans_s: FloatArray


@dataclass(frozen=True, eq=False)
class Score:
    """A recording as music: which beats are played, when, and in which bars.

    Played beat i ends interval `beats[i]` of the recording and sounds at `times_s[i]`. `strokes`
    are the timeline's. A `summarised` score is too fast for every beat, and plays each stretch's
    leading pattern. `opening_s` is when the beat that opens the first interval sounds.

    Times are seconds of playing, after the speed is applied. `compose` makes a score, and lists
    the departures from the paper.

    >>> score = compose(Recording.from_intervals([800, 850, 800, 750] * 5))
    >>> "".join("x" if stroke else "." for stroke in score.strokes[:8]), round(score.duration_s, 1)
    ('..xx..xx', 16.8)
    """

    recording: Recording
    options: ScoreOptions
    beats: IntArray
    times_s: FloatArray
    symbols: IntArray
    strokes: BoolArray
    metre: Metre
    summarised: bool
    opening_s: float | None
    _count_breaths: Callable[..., Breaths] = field(default=breaths, repr=False)

    def __len__(self) -> int:
        return len(self.beats)

    @cached_property
    def valid(self) -> BoolArray:
        """Whether the interval of each played beat is unmasked."""
        return self.recording.valid[self.beats]

    @cached_property
    def accents(self) -> BoolArray:
        """The strokes that start a bar of a repeating pattern."""
        return np.asarray((self.metre.place == 0) & (self.metre.number > 0))

    @cached_property
    def spans_s(self) -> FloatArray:
        """Time from each beat to the next."""
        steps_s = np.diff(self.times_s)
        return np.r_[steps_s, np.median(steps_s[-9:]) if len(steps_s) else 1.0]

    @property
    def duration_s(self) -> float:
        """Seconds of playing, up to the end of the last beat's span."""
        return float(self.times_s[-1] + self.spans_s[-1])

    @cached_property
    def deviations_ms(self) -> FloatArray:
        """How much longer each interval is than the mean of the 15 around it; 0 if masked."""
        valid = self.recording.valid
        deviations = np.zeros(len(valid))
        deviations[valid] = (own := self.recording.intervals_ms[valid]) - moving_mean(
            own, _NEIGHBOURS
        )
        return deviations[self.beats]

    @cached_property
    def step_ms(self) -> float:
        """The deviation that makes one note value: a round number near the typical one."""
        typical = (
            np.percentile(np.abs(self.deviations_ms[self.valid]), 55) if self.valid.any() else 0
        )
        rounds = np.array([1, 2, 3, 5, 8, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150])
        return float(rounds[np.abs(rounds - typical).argmin()])

    @cached_property
    def values(self) -> IntArray:
        """Relative note values, from -2 (much shorter than its neighbours) to 2."""
        return np.asarray(np.clip(np.round(self.deviations_ms / self.step_ms), -2, 2), np.int8)

    @cached_property
    def markers(self) -> list[tuple[int, str]]:
        """The beats at which the pattern changes, with the new one's name."""
        changes = np.flatnonzero(np.diff(self.metre.number, prepend=-1))
        return [(int(beat), pattern_label(int(self.metre.number[beat]))) for beat in changes]

    @cached_property
    def breathing(self) -> Breathing | None:
        """The breath to play and draw; None if it shows too weakly in the pulse."""
        return breathing(self.recording, self.options.breath_method, self._count_breaths)

    def between_beats(
        self, count: int, chosen: slice = slice(None)
    ) -> tuple[FloatArray, FloatArray]:
        """Spread `count` even moments from each beat back towards the one before.

        Returns them with a row for each beat: in seconds of playing, and on the recording's clock.
        """
        shares, beats = np.arange(count) / count, self.beats[chosen, np.newaxis]
        steps_s = np.r_[self.spans_s[0], self.spans_s[:-1]][chosen, np.newaxis]
        return (
            self.times_s[chosen, np.newaxis] - shares * steps_s,
            self.recording.end_times_s[beats] - shares * self.recording.intervals_ms[beats] / 1000,
        )

    @cached_property
    def notes(self) -> Notes:
        """The notes of all chosen voices but the drone, in order of time."""
        parts = [
            _VOICES[voice](self) for voice in dict.fromkeys(self.options.voices) if voice in _VOICES
        ]
        columns = [np.concatenate(column) for column in zip(_NO_NOTES, *parts, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        times_s, sounds, velocities, spans_s = (column[order] for column in columns)
        return Notes(times_s, sounds.astype(np.uint8), velocities.astype(np.uint8), spans_s)

    @cached_property
    def drone(self) -> FloatArray:
        """The slow wave (0.05-0.18 Hz) at each beat, from 0 to 1; silent without the voice."""
        level = np.zeros(len(self))
        if "drone" not in self.options.voices:
            return level
        pace, ends_s = body_pace(self.recording), self.recording.end_times_s[self.beats]
        for sitting in sittings(self.recording):
            with suppress(NotEnoughDataError):
                series = rr_series(sitting, 2 * pace)
                wave = band_pass(series, *(edge * pace for edge in _DRONE_BAND_HZ))
                inside = (ends_s >= sitting.start_s) & (ends_s <= sitting.end_s)
                at_beats = np.interp(ends_s[inside], series.times_s, wave)
                level[inside] = 0.5 + at_beats / (2 * np.percentile(np.abs(wave), 95) + 1e-6)
        beside_gap = self.recording.after_gap | np.r_[self.recording.after_gap[1:], False]
        return np.asarray(np.clip(level, 0, 1) * (self.valid & ~beside_gap[self.beats]))


def compose(
    recording: Recording,
    options: ScoreOptions = _AS_IT_WAS,
    *,
    from_s: float = 0.0,
    named: Collection[Ratio] | None = None,
) -> Score:
    """Turn a recording into a score, timed in seconds of playing.

    Its time 0 is `from_s` on the recording's clock, or the first beat if that comes more than 5 s
    later. The timeline strikes at the rhythm paper's 1s, where the heart sped up. The rest is ours:
    bars follow the longest repetition, and the other voices are not in the paper.

    Only the ratios in `named` get a name, accents and bars of their own. By default they are those
    that `rhythm.pattern_test` finds beyond chance in this recording. Other beats play plainly.

    >>> score = compose(Recording.from_intervals([800, 850, 800, 750] * 10))
    >>> score.times_s[:3].round(2).tolist(), int(score.metre.length[5])
    ([0.8, 1.65, 2.45], 4)
    """
    if named is None:
        named = ratios_beyond_chance(recording, options.max_pulses)
    found = playing(recording, max_pulses=options.max_pulses, only=named)
    series = symbols(recording)
    strokes = series == (0 if options.inverted else 1)
    bars = metre(found, strokes)
    if needs_summary(recording, options.speed):
        beats, steps_s = summary(recording, found, options)
        return Score(
            recording,
            options,
            beats,
            np.cumsum(steps_s),
            series[beats],
            strokes[beats],
            bars.take(beats),
            True,
            None,
        )
    near = recording.start_s - _LONGEST_LEAD_IN_S <= from_s <= recording.end_times_s[0]
    times_s = (
        np.cumsum(every_beat(recording, options, from_s if near else recording.start_s))
        / options.speed
    )
    opening_s = float(times_s[0] - recording.intervals_ms[0] / 1000 / options.speed)
    opens = recording.valid[0] and opening_s > -0.002
    beats = np.arange(len(recording))
    return Score(
        recording,
        options,
        beats,
        times_s,
        series,
        strokes,
        bars,
        False,
        max(opening_s, 0.0) if opens else None,
    )


def pattern_label(number: int) -> str:
    """Name a class by its ratio, such as "4:1". Class 0, no pattern, is "free"."""
    return str(pattern_classes(MAX_PULSES)[number - 1].ratio) if number else "free"


_Part = tuple[FloatArray, IntArray, IntArray, FloatArray]
_NO_NOTES: _Part = (np.zeros(0), np.zeros(0, np.uint8), np.zeros(0, np.uint8), np.zeros(0))


def _pulse(score: Score) -> _Part:
    # A heart that has had longer to fill beats harder.
    times_s, spans_s = score.times_s[score.valid], score.spans_s[score.valid]
    filling = np.tanh(score.deviations_ms[score.valid] / (2 * score.step_ms))
    velocities = np.rint(104 + 16 * filling).astype(int)
    if score.opening_s is not None:
        times_s, velocities = np.r_[score.opening_s, times_s], np.r_[104, velocities]
        spans_s = np.r_[score.times_s[0] - score.opening_s, spans_s]
    return times_s, np.full(len(times_s), Sound.PULSE), velocities, spans_s


def _timeline(score: Score) -> _Part:
    heard = (score.symbols != INVALID) & (score.strokes | score.options.soft_strokes)
    accent = score.accents
    sounds = np.where(score.strokes, np.where(accent, Sound.ACCENT, Sound.STROKE), Sound.SOFT)
    changes_ms = np.abs(np.diff(score.recording.intervals_ms, prepend=np.nan))[score.beats]
    moved_ms = changes_ms[(score.symbols != INVALID) & (changes_ms > 0)]
    # 0 for no change, a half for this heart's median change, and never quite 1.
    force = changes_ms / (changes_ms + (np.median(moved_ms) if len(moved_ms) else 1.0))
    velocities = np.where(
        score.strokes, np.where(accent, 100 + 27 * force, 70 + 57 * force), 44 + 44 * force
    )
    rounded = np.rint(velocities[heard]).astype(int)
    return score.times_s[heard], sounds[heard], rounded, score.spans_s[heard]


def _breath(score: Score) -> _Part:
    """A shaker that divides each beat and swells to the top of each breath that is counted."""
    if score.breathing is None:
        return _NO_NOTES
    grains = int(np.clip(round(np.median(score.spans_s) / _GRAIN_S), 1, 4))
    times_s, source_s = score.between_beats(grains)
    swell = np.sin(np.pi * np.clip(score.breathing.turn(source_s), 0, 1)) ** 2
    heard = (swell > 0.12) & score.recording.joined[score.beats, np.newaxis] & (times_s >= 0)
    return (
        times_s[heard],
        np.full(heard.sum(), Sound.BREATH),
        np.round(20 + 90 * swell[heard]).astype(int),
        np.zeros(heard.sum()),
    )


_VOICES = {"pulse": _pulse, "timeline": _timeline, "breath": _breath}
