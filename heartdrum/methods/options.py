"""Every setting that changes a number. Flags, addresses and controls all fill this one object."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from heartdrum import __version__
from heartdrum.text import counted
from rhythm.breathing.breaths import BreathMethod, resolve_method
from rhythm.breathing.recorded import usable_breathing
from rhythm.chance.comparison import FEWEST_SURROGATES, LEVEL, SURROGATES
from rhythm.chance.surrogates import SurrogateKind
from rhythm.coordination.gamma import WINDOW_S
from rhythm.patterns.classes import PAPER_PULSES
from rhythm.recording import Recording
from rhythm.series import channel_names
from rhythm.slow.transinformation import RADIUS

AUTO: Literal["auto"] = "auto"
Detrending = Literal["none", "smoothness-priors"]
SURROGATE_NAMES = {
    "shuffled": "shuffles",
    "iaaft": "IAAFT surrogates",
    "breath": "breath surrogates",
    "free": "free hearts",
}
_AFFORDABLE_BEATS = 600_000  # in all the surrogates of one slow test
_COUNT_STEP = FEWEST_SURROGATES + 1  # counts one below a multiple of this let p reach 0.05 exactly


@dataclass(frozen=True, kw_only=True)
class Options:
    """`surrogate` is the kind made from the beats alone, `sync_surrogate` the kind that
    synchronisation with recorded breathing is tested against. No `surrogates` means no tests."""

    breath_method: BreathMethod = AUTO
    max_pulses: int = PAPER_PULSES
    surrogates: int | Literal["auto"] = AUTO
    surrogate: SurrogateKind = "shuffled"
    sync_surrogate: SurrogateKind = "free"
    seed: int = 0
    window_s: float = WINDOW_S
    formula: int = 4
    q_window_s: float = 40.0
    channel: str = AUTO
    radius: float = RADIUS
    detrend: Detrending = "none"

    def suited_to(self, recording: Recording) -> "Options":
        """With "auto" in place of breathing or a channel that the recording lacks."""
        no_breathing = self.breath_method == "recorded" and usable_breathing(recording) is None
        return replace(
            self,
            breath_method=AUTO if no_breathing else self.breath_method,
            channel=self.channel if self.channel in channel_names(recording) else AUTO,
        )

    def breaths_of(self, recording: Recording) -> BreathMethod:
        return resolve_method(recording, self.suited_to(recording).breath_method)

    def count_for(self, recording: Recording, *, slow: bool) -> int:
        """A number is taken as it is. "auto" lets the slow tests use fewer on long selections."""
        if self.surrogates != AUTO:
            return self.surrogates
        affordable = _AFFORDABLE_BEATS // len(recording) // _COUNT_STEP * _COUNT_STEP - 1
        return min(SURROGATES, max(FEWEST_SURROGATES, affordable)) if slow else SURROGATES

    @property
    def can_tell_chance(self) -> bool:
        return self.surrogates == AUTO or self.surrogates >= FEWEST_SURROGATES

    @property
    def why_untested(self) -> str:
        if self.surrogates == AUTO or self.can_tell_chance:
            return ""
        if self.surrogates == 0:
            return "This was not tested against chance."
        return (
            f"With {counted(self.surrogates, 'surrogate')}, "
            f"p cannot fall below {1 / (self.surrogates + 1):.3f}, "
            "so nothing can be told from chance. "
            f"It takes {FEWEST_SURROGATES} to reach {LEVEL:g}."
        )

    def stated(self, **circumstances: Any) -> dict[str, Any]:
        """What an output says of its settings. `circumstances` tell how the beats were chosen."""
        return {"version": __version__, **circumstances, **asdict(self)}
