"""Whether one slow wave takes over the pulse."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.method import Claims, Figure, Numbers, median, or_none, picked
from heartdrum.methods.options import Options
from heartdrum.text import duration
from rhythm.recording import Recording
from rhythm.resonance import RESONANT_Q, Quality

KEY = "resonance"
TITLE = "Resonance"
NEEDS = "a minute of beats"
ABOUT = (
    "Q is the power below 0.15 Hz over that above, in short windows. "
    "A stretch is resonant only if its slow wave rises above a smooth background by more than "
    "chance. Period and amplitude are also measured cycle by cycle."
)
SOURCE = sources.RESONANCE
COLUMNS: Mapping[str, str] = {
    "mean_period_s": "Wave period (s)",
    "mean_amplitude_ms": "Wave amplitude (ms)",
    "median_q": "Resonance Q",
}

cycles = cached(rhythm.resonance_cycles)
_quality = cached(rhythm.resonance_quality)


def quality(recording: Recording, options: Options) -> Quality:
    return _quality(recording, window_s=options.q_window_s)


def numbers(recording: Recording, options: Options) -> Numbers:
    means = picked(cycles(recording), "mean_period_s", "mean_amplitude_ms")
    found = or_none(lambda: quality(recording, options))
    return means | {
        "median_q": found and median(found.q),
        "median_weighted_q": found and median(found.weighted_q),
        "median_frequency_hz": found and median(found.mean_frequency_hz),
        "resonant_s": found and _resonant_s(found),
    }


def _resonant_s(found: Quality) -> float:
    return sum(end - start for start, end in found.stretches)


def sentence(recording: Recording, options: Options) -> str:
    resonant_s, waves = _resonant_s(quality(recording, options)), cycles(recording)
    verdict = (
        f"One slow wave dominates the pulse, beyond chance, for {duration(resonant_s)}."
        if resonant_s
        else "No slow wave dominates the pulse beyond chance."
    )
    if waves.mean_period_s is None:
        return verdict
    return (
        f"{verdict} Measured from dip to dip over the whole selection, its ups and downs average "
        f"{waves.mean_amplitude_ms:.0f} ms and {waves.mean_period_s:.1f} s."
    )


def plain(recording: Recording, options: Options) -> str:
    if resonant_s := _resonant_s(quality(recording, options)):
        return f"For {duration(resonant_s)} the pulse swings in one big, slow wave: it resonates."
    return "This pulse never settles into one big, slow wave, as it can in slow breathing."


def cautions(recording: Recording, options: Options) -> list[str]:
    return []


def figures(recording: Recording, options: Options) -> list[Figure]:
    return [
        stretches_figure(recording, options),
        *quality_figures(recording, options),
        *cycle_figures(recording),
    ]


def stretches_figure(recording: Recording, options: Options) -> Figure:
    from heartdrum.methods.resonance import charts

    return Figure(
        "Resonant stretches",
        charts.resonant_stretches,
        (recording, quality(recording, options)),
        "Q is the power of waves below 0.15 Hz over that of faster ones, "
        "and Fm their mean frequency. "
        f"Green stretches have Q above {RESONANT_Q:g} for 30 s or more, "
        "and a slow wave that beats chance: slow noise has a high Q too.",
    )


def quality_figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.resonance import charts

    found = quality(recording, options)
    return [
        Figure("Q against Fm", charts.quality_against_frequency, (found, False)),
        Figure(
            "Weighted Q against Fm",
            charts.quality_against_frequency,
            (found, True),
            "Weighted Q is high only if one frequency holds the power.",
        ),
    ]


def cycle_figures(recording: Recording) -> list[Figure]:
    """Empty if the pulse has no whole cycle."""
    from heartdrum.methods.resonance import charts

    waves = cycles(recording)
    if not len(waves.starts_s):
        return []
    caption = (
        "Cycle by cycle: the period runs from one shortest interval to the next, "
        "and the amplitude from there to the longest."
    )
    return [
        Figure("Amplitude against period", charts.amplitude_against_period, (waves,), caption),
        Figure("Amplitude and period over time", charts.cycles_over_time, (waves,)),
    ]


CLAIMS: Claims = {"resonance": lambda *given: bool(quality(*given).stretches)}
