"""What a live model heart shows, and what its sliders accept."""

from dataclasses import dataclass, replace
from typing import Literal

from rhythm.errors import ParameterError
from rhythm.simulation.model import Heart, resonant_swing_ms

Control = Literal[
    "breathing_rate_per_min", "sinus_arrhythmia_ms", "coupling", "heart_rate_bpm", "slow_wave_ms"
]
Row = Literal["breath", "pulse", "drum"]

# The breath must be a little uneven, or nothing tells a locked heart from a well-set clock. All
# else is quiet, so that the sliders are what one hears.
QUIET_HEART = Heart(
    any_ratio=True,
    breathing_rate_per_min=16.1,
    breathing_drift=0.01,
    slow_wave_ms=0.0,
    wander_ms=0.0,
    noise_ms=1.0,
)
# The browser's step holds one beat at most.
_FASTEST_BPM = 150
SPEEDS = (1.0, 2.0, 3.0, 4.0)


@dataclass(frozen=True)
class Slider:
    words: str
    term: str
    unit: str
    low: float
    high: float
    step: float


_SLIDERS: dict[Control, Slider] = {
    "breathing_rate_per_min": Slider(
        "How fast it breathes", "breathing rate", "a minute", 11, 22, 0.05
    ),
    "sinus_arrhythmia_ms": Slider(
        "How much the breath sways the pulse", "sinus arrhythmia", "ms", 0, 120, 5
    ),
    "coupling": Slider("How hard the breath pulls beats into step", "coupling", "%", 0, 1, 0.01),
    "heart_rate_bpm": Slider("How fast the heart beats", "pulse rate", "a minute", 45, 90, 1),
    "slow_wave_ms": Slider("How much a slow wave sways the pulse", "slow wave", "ms", 0, 60, 5),
}


@dataclass(frozen=True, kw_only=True)
class ModelOptions:
    """`start` is `QUIET_HEART` with changes; what has no slider stays as it is there.

    `verdict` is the line that says locked or slipping, and `keep` the button "Keep this". With
    `resonant`, sinus arrhythmia follows the breathing rate. With `report`, the page reruns whenever
    the hand rests. The rows choose the sounds too. `unrolled` adds a synchrogram.
    """

    sliders: tuple[Control, ...] = ("breathing_rate_per_min", "coupling", "sinus_arrhythmia_ms")
    map: bool = True
    wheel: bool = True
    unrolled: bool = False
    rows: tuple[Row, ...] = ("breath", "pulse", "drum")
    verdict: bool = True
    keep: bool = False
    start: Heart = QUIET_HEART
    speed: float = 2.0
    breathing_range: tuple[float, float] = (11, 22)
    resonant: bool = False
    report: bool = False

    def __post_init__(self) -> None:
        start = self.start
        if (start.any_ratio, start.breath_depth, start.ectopic_share) != (True, 1, 0):
            raise ParameterError("A live heart has any_ratio, full breaths and no premature beats.")
        if start.heart_rate_bpm > _FASTEST_BPM:
            raise ParameterError(f"A live heart beats at most {_FASTEST_BPM} times a minute.")
        if self.speed not in SPEEDS:
            raise ParameterError(f"The speed must be one of {SPEEDS}, not {self.speed!r}.")
        if self.resonant and "sinus_arrhythmia_ms" in self.sliders:
            raise ParameterError("A resonant heart sets its own sinus arrhythmia: drop the slider.")
        self.heart({name: getattr(start, name) for name in self.controls})

    @property
    def controls(self) -> dict[Control, Slider]:
        """Whatever a slider or the map can change."""
        low, high = self.breathing_range
        breathing = replace(_SLIDERS["breathing_rate_per_min"], low=low, high=high)
        every = _SLIDERS | {"breathing_rate_per_min": breathing}
        on_map: tuple[Control, ...] = ("breathing_rate_per_min", "coupling") if self.map else ()
        return {name: every[name] for name in (*self.sliders, *on_map)}

    def heart(self, values: object) -> Heart:
        """The heart with these values of the controls, which may come from a browser."""
        if not isinstance(values, dict) or values.keys() != self.controls.keys():
            raise ParameterError(f"The model heart needs just {', '.join(self.controls)}.")
        for name, slider in self.controls.items():
            value = values[name]
            if type(value) not in (int, float) or not slider.low <= value <= slider.high:
                raise ParameterError(
                    f"The {slider.term} must be a number from {slider.low:g} to {slider.high:g}, "
                    f"not {value!r:.40}."
                )
        heart = replace(self.start, **values)
        if self.resonant:
            return replace(
                heart, sinus_arrhythmia_ms=resonant_swing_ms(heart.breathing_rate_per_min)
            )
        return heart
