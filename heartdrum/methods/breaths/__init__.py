"""Breaths, recorded or estimated from the pulse, and the beats in each."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

import rhythm
from heartdrum import derived
from heartdrum.cache import cached
from heartdrum.methods import selection, sources
from heartdrum.methods.breaths import belt
from heartdrum.methods.method import Claims, Figure, Numbers, or_none
from heartdrum.methods.options import SURROGATE_NAMES, Options
from rhythm.breathing.breaths import BreathMethod, Breaths
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.breathing.slow_breaths import may_be_slow_wave
from rhythm.chance.comparison import Progress
from rhythm.chance.coordination import PrqTest
from rhythm.recording import Recording

KEY = ""
TITLE = "Beats per breath"
NEEDS = "recorded breathing, or a pulse that breathing sways"
ABOUT = (
    "Breaths are recorded, or estimated from sinus arrhythmia: "
    "by the paper's method, or by following a ridge in a time-frequency map. "
    "Of recorded breathing, what lies still, is clipped or jolted, or is noise is left out. "
    "The ridge counts only in minutes where it stands above the spectrum's smooth background. "
    "meanPRQ is the mean number of beats in a breath."
)
SOURCE = sources.PATTERNS
COLUMNS: Mapping[str, str] = {
    "mean_prq": "meanPRQ",
    "breathing_rate_per_min": "Breaths per min",
    "breath_method": "Breaths from",
    "breathing_too_weak": "Breathing too weak",
    "breathing_clear_share": "Breathing clear (share of time)",
}
METHOD_NAMES = {
    "auto": "Automatic",
    "recorded": "Recorded breathing",
    "paper": "From RR, the paper's method",
    "adaptive": "From RR, adaptive",
}
SLOW_WAVE = (
    "These breaths are estimated from a slow wave in the pulse. Blood pressure makes such a wave "
    "too, so the real breathing may be faster. To tell, record or tap the breath."
)
UNCLEAR = (
    "No breathing rhythm stands clear of this pulse's other variation, "
    "so whatever is estimated from it about breathing may be noise."
)
_MORE_THAN_A_NIGHT_S = 10 * 3600
_NEARLY_ALL = 0.995
_TOO_WEAK = "Breathing does not stand out enough in this pulse to count the breaths from it."
_EARLY_BEATS = "Early beats recur, so the breaths cannot be counted from this pulse."
_IRREGULAR = "This rhythm is wholly irregular, so the breaths cannot be counted from it."

_test = cached(rhythm.prq_test)


def result(recording: Recording, options: Options) -> Breaths:
    return derived.breaths(recording, method=options.breaths_of(recording))


def source_name(recording: Recording, method: BreathMethod) -> str:
    way = way_of_breathing(recording) if method == "recorded" else None
    return f"{way.capitalize()} breathing" if way else METHOD_NAMES[method]


def test(recording: Recording, options: Options, progress: Progress | None = None) -> PrqTest:
    return _test(
        recording,
        kind=options.surrogate,
        count=options.count_for(recording, slow=True),
        seed=options.seed,
        method=options.breaths_of(recording),
        progress=progress,
    )


def numbers(recording: Recording, options: Options) -> Numbers:
    found: Breaths | None = or_none(lambda: result(recording, options))
    return {
        "mean_prq": None if found is None else found.mean_prq,
        "breath_method": options.breaths_of(recording),
        "breathing_rate_per_min": None if found is None else found.rate_per_min,
        "breathing_too_weak": found is None or found.too_weak,
        "breathing_clear_share": 0.0 if found is None else found.clear_share,
        "breaths": [] if found is None else np.c_[found.starts_s, found.ends_s].round(3).tolist(),
    }


def counted_prq(found: Numbers) -> float | None:
    """From a recording's numbers. The paper's method gives a meanPRQ for noise too."""
    return None if found.get("breathing_too_weak") else found.get("mean_prq")


def sentence(recording: Recording, options: Options) -> str:
    found = result(recording, options)
    if found.too_weak and selection.is_irregular(recording):
        return _IRREGULAR
    if found.too_weak and selection.early_beats_recur(recording):
        return _EARLY_BEATS
    if found.too_weak and found.curve.duration_s > _MORE_THAN_A_NIGHT_S:
        return "Over so many hours the breaths are too unclear to count; try the night alone."
    if found.too_weak:
        return _TOO_WEAK
    if found.mean_prq is None:
        return "No whole breath shows in these beats."
    estimated = " (estimated)" if found.estimated else ""
    if found.method == "adaptive" and found.clear_share < _NEARLY_ALL:
        estimated = f" (estimated, in the {found.clear_share:.0%} of the time when breathing shows)"
    doubt = ", if the pulse's slow wave is the breath" if may_be_slow_wave(found) else ""
    return f"About {found.mean_prq:.1f} heartbeats per breath{estimated}{doubt}."


def plain(recording: Recording, options: Options) -> str:
    """The same as `sentence`, which is in everyday words already."""
    return sentence(recording, options)


def test_sentence(recording: Recording, options: Options) -> str:
    found = test(recording, options)
    if found.too_weak:
        return "No breathing stands clear in the pulse, so the cycles compared here may be noise."
    if options.why_untested:
        return options.why_untested
    cycles = "slow waves" if may_be_slow_wave(result(recording, options)) else "breaths"
    twins = f"{len(found.steadiness.surrogates)} {SURROGATE_NAMES[options.surrogate]}"
    return (
        f"The {cycles} are {'steadier' if found.steadier else 'no steadier'} than in {twins}: "
        f"{found.steadiness.observed:.2f} against {found.steadiness.expected:.2f}, where 1 is even."
    )


def cautions(recording: Recording, options: Options) -> list[str]:
    found, said = result(recording, options), list(belt.cautions(recording))
    if found.too_weak and not selection.is_irregular(recording):  # which has its own caution
        said.append(UNCLEAR)
    if may_be_slow_wave(found):
        said.append(SLOW_WAVE)
    return said


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.breaths import charts

    found = result(recording, options)
    if found.too_weak or not len(found):
        return belt.figures(recording)
    return [
        *belt.figures(recording),
        Figure(
            "PRQ over time",
            charts.prq_over_time,
            (found,),
            "PRQ is the pulse-respiration quotient: the beats within one breath.",
        ),
        Figure("Distribution of PRQ", charts.prq_histogram, (found,)),
    ]


def _is_sure(found: Breaths) -> bool:
    """Either caution takes the claim back."""
    return not found.too_weak and not may_be_slow_wave(found)


def _counted(method: BreathMethod) -> Callable[[Recording, Options], bool]:
    return lambda recording, options: _is_sure(
        result(recording, replace(options, breath_method=method))
    )


def _steadier(recording: Recording, options: Options) -> bool:
    estimating = replace(options, breath_method="adaptive")
    # Asking for the breaths first spares the surrogates where there are none.
    return _is_sure(result(recording, estimating)) and test(recording, estimating).steadier


CLAIMS: Claims = {
    "breaths are counted (adaptive)": _counted("adaptive"),
    "breaths are counted (paper)": _counted("paper"),
    "breaths are steadier than surrogates": _steadier,
}
