"""How a recording is to be played."""

from dataclasses import dataclass
from typing import Literal, get_args

from rhythm.breathing.breaths import BreathMethod
from rhythm.errors import ParameterError
from rhythm.patterns.classes import PAPER_PULSES

Voice = Literal["pulse", "timeline", "breath", "drone"]
Timing = Literal["true", "even", "exaggerated"]

VOICES: tuple[Voice, ...] = get_args(Voice)
SPEEDS = (0.5, 1000.0)


@dataclass(frozen=True, kw_only=True)
class ScoreOptions:
    """The settings for playing a recording. The choices are ours, from no paper.

    `voices` are any of "pulse", "timeline", "breath" and "drone". `timing` is "true", "even", or
    "exaggerated" (deviations three times as large). `speed` is a factor on real time, from 0.5 to
    1000. `inverted` strikes where the heart slowed. Without `soft_strokes` the other beats rest.
    `skip_gaps` shortens a silence to 2 s. `max_pulses` is the longest pattern, in beats.

    >>> from rhythm import Recording
    >>> from sonify import compose
    >>> compose(Recording.from_intervals([1000] * 4), ScoreOptions(speed=2)).times_s.tolist()
    [0.5, 1.0, 1.5, 2.0]
    """

    voices: tuple[Voice, ...] = ("pulse", "timeline", "breath")
    timing: Timing = "true"
    speed: float = 1.0
    inverted: bool = False
    soft_strokes: bool = True
    skip_gaps: bool = False
    max_pulses: int = PAPER_PULSES
    breath_method: BreathMethod = "auto"

    def __post_init__(self) -> None:
        if not self.voices or set(self.voices) - set(VOICES):
            raise ParameterError(
                f"Choose voices from {', '.join(VOICES)}, not {','.join(self.voices)!r}."
            )
        if self.timing not in get_args(Timing):
            raise ParameterError(
                f"The timing must be one of {get_args(Timing)}, not {self.timing!r}."
            )
        if not SPEEDS[0] <= self.speed <= SPEEDS[1]:
            raise ParameterError(
                f"The speed must be from {SPEEDS[0]:g} to {SPEEDS[1]:g}, not {self.speed!r}."
            )
