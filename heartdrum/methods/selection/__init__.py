"""The beats themselves: how many, how fast, and how far they can be trusted."""

from collections.abc import Iterator, Mapping

import numpy as np

from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from heartdrum.text import clock, counted, duration
from rhythm import early_beats, irregularity
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.cleaning import masked_by_cleaning
from rhythm.patterns import symbols
from rhythm.recording import Recording
from rhythm.sensor import is_from_pulse_wave

KEY = ""
TITLE = "The beats"
NEEDS = "a few intervals"
ABOUT = (
    "Unless the settings say otherwise, artefacts are masked by an adaptive rule. "
    "Nothing is interpolated, and no difference, pattern or breath spans a gap."
)
SOURCE = sources.CLEANING
COLUMNS: Mapping[str, str] = {
    "intervals": "Intervals",
    "heart_rate_bpm": "Pulse (per min)",
    "coverage": "Coverage (share)",
    "tie_share": "Ties (share)",
}
_COARSE_MS = 10.0
_MANY_TIES = 0.25
_POOR_COVERAGE = 0.8
_MUCH_CLEANED = 0.2
IRREGULAR = (
    "These intervals are wholly irregular: they change widely from beat to beat, in no order. "
    "The methods assume a rhythm that breathing sways, so they do not apply here. "
    "This is no diagnosis; a sensor that loses the beat can look the same."
)
EARLY_BEATS = (
    "Early beats recur: again and again a beat comes sooner than it is due. They make a rhythm "
    "of their own, which is not taken for breathing. "
    "This is no diagnosis; a sensor that mistimes the beat, or very quick and deep breathing, "
    "can look the same."
)
FROM_PULSE = (
    "These intervals come from a pulse wave (an optical or pressure sensor), not from an ECG. "
    "Breathing also shifts the pulse's travel time, so they can show patterns that the ECG lacks."
)
FROM_CAMERA = (
    "A camera's patterns are indicative only. It times the pulse in the finger, less exactly than "
    "a strap times the heart, and about one stroke in ten comes out differently."
)
BY_HAND = {
    "tapped": "The breathing was tapped by hand. It shows when, not how deeply, and a hand that "
    "hears the beats can fall in with them.",
    "paced": "The breathing is the pacer's: what was asked for, not what was measured.",
}

tie_share = cached(symbols.tie_share)
is_irregular = cached(irregularity.is_wholly_irregular)
early_beats_recur = cached(early_beats.early_beats_recur)


def numbers(recording: Recording, options: Options) -> Numbers:
    return {
        "simulated": recording.origin.simulated,
        **picked(recording, "start_s", "end_s"),
        "intervals": len(recording),
        **picked(recording, "heart_rate_bpm", "coverage"),
        "tie_share": tie_share(recording),
    }


def about(recording: Recording) -> str:
    pulse = f", {recording.heart_rate_bpm:.0f} a minute" if recording.heart_rate_bpm else ""
    return f"{len(recording):,} intervals in {duration(recording.duration_s)}{pulse}"


def sentence(recording: Recording, options: Options) -> str:
    return f"{about(recording)}, from {clock(recording.start_s)} to {clock(recording.end_s)}."


def plain(recording: Recording, options: Options) -> str:
    if recording.heart_rate_bpm is None:
        return "Every beat here is masked, so there is no pulse to tell."
    heart = "This simulated heart" if recording.origin.simulated else "This heart"
    return f"{heart} beats about {recording.heart_rate_bpm:.0f} times a minute."


def cautions(recording: Recording, options: Options | None = None) -> list[str]:
    """What limits every conclusion from this recording, under any options."""
    found = [IRREGULAR] if is_irregular(recording) else []
    if early_beats_recur(recording):
        found.append(EARLY_BEATS)
    ties = tie_share(recording) or 0.0
    if ties == 1:
        found.append("The pulse is constant, so there is no pattern to find.")
    elif recording.resolution_ms >= _COARSE_MS or ties > _MANY_TIES:
        step_ms = recording.resolution_ms
        steps = f"Beats are timed in steps of {step_ms:.3g} ms, and " if step_ms > 1 else ""
        found.append(
            f"{steps}{ties:.0%} of neighbouring intervals are equal. "
            "That timing is too coarse for patterns: every tie counts as slowing down."
        )
    if gaps := int(np.sum(recording.after_gap)):
        found.append(f"The clock shows {counted(gaps, 'gap')}. Nothing is measured across a gap.")
    if missing := " ".join(_on_missing_beats(recording)):
        found.append(missing)
    if is_from_pulse_wave(recording.origin):
        found.append(FROM_CAMERA if recording.origin.sensor == "camera" else FROM_PULSE)
    if way := way_of_breathing(recording):
        found.append(BY_HAND[way])
    return found


def _on_missing_beats(recording: Recording) -> Iterator[str]:
    if recording.coverage < _POOR_COVERAGE:
        yield f"Usable beats cover only {recording.coverage:.0%} of the time."
    masked = masked_by_cleaning(recording)
    masked_s = recording.intervals_ms[masked].sum() / 1000
    if masked.mean() > _MUCH_CLEANED or masked_s > _MUCH_CLEANED * recording.duration_s:
        yield (
            f"The automatic cleaning masked {counted(masked.sum(), 'interval')} "
            f"({masked.mean():.0%}), and in an unusual rhythm it takes real beats too. "
            "To keep them, switch off 'Mask artefacts automatically' on Recordings, "
            "or use --no-clean."
        )


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.charts.beats import tachogram

    caption = f"The intervals. Masked: {(~recording.valid).sum():,}."
    return [Figure("Intervals over time", tachogram, (recording,), caption)]


CLAIMS: Claims = {
    "a wholly irregular rhythm": lambda recording, _: is_irregular(recording),
    "early beats recur": lambda recording, _: early_beats_recur(recording),
}
