"""Every setting, with its default and what it accepts. Names are those in a page's address."""

import math
from dataclasses import dataclass
from typing import Any, get_args

from heartdrum.lessons.course import FIRST_STEP, Step
from heartdrum.methods.options import AUTO, Detrending, Options
from rhythm.breathing.breaths import BreathMethod
from rhythm.chance.comparison import SURROGATES
from rhythm.chance.surrogates import SurrogateKind
from sonify.kits import APP_KIT, KITS
from sonify.notation.sheet import VIEWS, View
from sonify.options import Timing


@dataclass(frozen=True)
class Setting:
    """One of `choices`, or a number within `limits`, or else any short text."""

    default: Any
    choices: tuple[Any, ...] = ()
    limits: tuple[float, float] | None = None

    def parse(self, text: str) -> Any:
        """The value that an address spells; ValueError if it is none of this setting's."""
        if self.choices:
            return self.choices[[spell(choice) for choice in self.choices].index(text)]
        value = type(self.default)(text)
        fits = (
            math.isfinite(value) and self.limits[0] <= value <= self.limits[1]
            if self.limits
            else len(text) <= 80
        )
        if not fits:
            raise ValueError(text)
        return value


def spell(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, int | float) else str(value)


def sheet_of(notation: str) -> View:
    """Kircher's notes are "kircher" on the stage and "mensural" when engraved, and one sheet."""
    return next((view for view in VIEWS if view == notation), "kircher")


def _switch(default: bool) -> Setting:
    return Setting(default, (False, True))


_USUAL = Options()
SEED = Setting(_USUAL.seed, limits=(0, 2**31))
SETTINGS = {
    "kit": Setting(APP_KIT, tuple(KITS)),
    "notation": Setting("kircher", (*VIEWS, "mensural")),
    "timing": Setting("true", get_args(Timing)),
    "speed": Setting(1.0, (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 10.0, 30.0, 120.0, 300.0)),
    "invert": _switch(False),
    "soft": _switch(True),
    "skip_gaps": _switch(True),
    "pulse_level": Setting(1.0, limits=(0, 1.5)),
    "timeline_level": Setting(1.0, limits=(0, 1.5)),
    "breath_level": Setting(1.0, limits=(0, 1.5)),
    "drone_level": Setting(0.0, limits=(0, 1.5)),
    "twelve": _switch(False),
    "breathing": Setting(_USUAL.breath_method, get_args(BreathMethod)),
    "window": Setting(int(_USUAL.window_s), limits=(10, 120)),
    "m": Setting(1, (1, 2, 3)),
    "fixed_m": _switch(False),  # tells an m of 1 that was asked for from the default
    "surrogate": Setting(_USUAL.surrogate, ("shuffled", "iaaft")),
    "sync_surrogate": Setting(_USUAL.sync_surrogate, get_args(SurrogateKind)),
    "surrogates": Setting(_USUAL.surrogates, (AUTO, 39, 99, SURROGATES, 499, 999)),
    "shuffle_seed": SEED,
    "patterns_view": Setting("atlas", ("atlas", "hours", "steps")),
    "coordination_view": Setting("synchrogram", ("sway", "repeat", "prq", "synchrogram", "gamma")),
    "chance_view": Setting("patterns", ("patterns", "synchronisation", "prq", "game")),
    "slow_view": Setting("correlogram", ("correlogram", "map", "band", "information", "hrv")),
    "heart_view": Setting("camera", ("camera", "strap", "file", "result")),
    "heart_task": Setting("experiment", ("experiment", "plain")),
    "breathe_view": Setting("live", ("live", "recording")),
    "compare_view": Setting("patterns", ("table", "patterns", "groups", "pair")),
    "compare_own": _switch(False),
    "compare_night": _switch(False),
    "formula": Setting(_USUAL.formula, (4, 3)),
    "channel": Setting(_USUAL.channel),
    "relative": _switch(True),
    "radius": Setting(_USUAL.radius, limits=(0.05, 0.6)),
    "q_window": Setting(int(_USUAL.q_window_s), (20, 40)),
    "detrend": Setting(_USUAL.detrend, get_args(Detrending)),
    "lesson": Setting(1, limits=(1, 99)),
    "step": Setting(FIRST_STEP, get_args(Step)),
}
