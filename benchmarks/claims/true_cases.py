"""For each claim, a seeded recording of which it is true."""

from collections.abc import Callable

from benchmarks.rhythms import fibrillation, recurring_early_beats
from rhythm import Recording, simulate_preset

Case = tuple[str, Callable[[int], Recording]]


def preset(name: str, start_s: float = 0, end_s: float = 300) -> Callable[[int], Recording]:
    return lambda seed: simulate_preset(name, seed=seed).recording.select(start_s, end_s)


TRUE_CASES: dict[str, Case] = {
    # the swing
    "the breath sways the pulse": ("sinus arrhythmia", preset("uncoupled")),
    # patterns
    "a ratio beats chance": ("locked at 7:2", preset("7to2")),
    "an hour has a predominant ratio": ("an hour of the night model", preset("night", 3600, 7210)),
    # breaths
    "breaths are counted (adaptive)": ("sinus arrhythmia", preset("uncoupled")),
    "breaths are counted (paper)": ("sinus arrhythmia", preset("uncoupled")),
    "breaths are steadier than surrogates": ("sinus arrhythmia", preset("uncoupled")),
    # synchronisation
    "the beats lock to the breath": ("locked at 4:1", preset("4to1")),
    # slow waves and resonance
    "a breathing wave": ("an adult breathing", preset("breath-held", 0, 120)),
    "a long wave": ("breath held for a minute", preset("breath-held", 120, 180)),
    "the correlogram has a shape": ("a dog", preset("dog", 0, 120)),
    "a strongest rhythm": ("sinus arrhythmia", preset("uncoupled")),
    "a 0.15 Hz rhythm": ("relaxation", preset("relaxation", 330, 630)),
    "spindles": ("relaxation", preset("relaxation", 330, 630)),
    "the band keeps step with breathing": ("relaxation", preset("relaxation", 0, 660)),
    "level stripes": ("relaxation", preset("relaxation", 330, 630)),
    "shared information": ("sinus arrhythmia", preset("uncoupled")),
    "resonance": ("chanting", preset("chanting", 120, 420)),
    # the beats
    "a wholly irregular rhythm": ("simulated fibrillation", fibrillation),
    "early beats recur": ("every 2nd to 5th beat early", recurring_early_beats),
}
