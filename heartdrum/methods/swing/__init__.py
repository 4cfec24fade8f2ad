"""Whether the breath sways the pulse, and by how much."""

from collections.abc import Mapping

import numpy as np

from heartdrum.cache import cached
from heartdrum.methods import breaths, sources
from heartdrum.methods.method import Claims, Figure, Numbers, or_none, picked
from heartdrum.methods.options import Options
from heartdrum.methods.swing import words
from heartdrum.text import counted, p_text
from rhythm.breathing.breaths import resolve_method
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.breathing.slow_breaths import may_be_slow_wave
from rhythm.chance.comparison import Comparison
from rhythm.chance.swing import against_moved_breaths, one_try
from rhythm.recording import Recording
from rhythm.sway.overlay import Overlay, overlay
from rhythm.sway.places import PlacedBeats, placed_beats
from rhythm.sway.swing import Swing, swing_error_bpm, swing_of

KEY = "swing"
TITLE = "Sway: the swing of the pulse"
NEEDS = "breathing that was recorded, tapped or paced"
ABOUT = (
    "The pulse is averaged over the phase of the breath, by fitting two harmonics. "
    "The swing is the highest value of that curve less its lowest. "
    "Surrogates keep the pulse, and move the breath by a random part of a turn every few seconds."
)
SOURCE = sources.SINUS_ARRHYTHMIA
COLUMNS: Mapping[str, str] = {
    "beats_per_min": "Swing (beats per min)",
    "peak_share": "Swing's peak (share of a breath)",
    "beyond_chance": "Swing beyond chance",
}
# The swing of one person about doubles between these paces, so that their mean is of neither.
_MIXED_PACES = 2.0
_PACE_BREATHS = 4  # over which a pace is taken, so that one sigh is none
_FEWEST_BEATS_PER_BREATH = 3.0  # with fewer, a sixth or more of the swing lies within the beats

_placed = cached(placed_beats)
_swing = cached(swing_of)
_error = cached(swing_error_bpm)
_test = cached(against_moved_breaths)


def has_breathing(recording: Recording) -> bool:
    """The swing takes the recorded breath whichever breaths the options count."""
    return resolve_method(recording, "auto") == "recorded"


def result(recording: Recording) -> Swing:
    return _swing(_placed(recording))


def error_bpm(recording: Recording) -> float:
    """The standard error of a swing that was found."""
    return _error(_placed(recording))


def test(recording: Recording, options: Options) -> Comparison:
    return _test(_placed(recording), options.count_for(recording, slow=False), options.seed)


def is_found(recording: Recording, options: Options) -> bool:
    return options.can_tell_chance and test(recording, options).beyond_chance


def overlays(recording: Recording, options: Options) -> tuple[Overlay, Overlay]:
    """The breaths as they were, and moved at random."""
    return _overlays(_placed(recording), options.seed)


@cached
def _overlays(beats: PlacedBeats, seed: int) -> tuple[Overlay, Overlay]:
    return overlay(beats), overlay(beats, one_try(beats, seed))


def numbers(recording: Recording, options: Options) -> Numbers:
    found = result(recording)
    return {
        **picked(found, "beats_per_min", "peak_share", "share_in", "breath_s", "breaths"),
        "breathing": way_of_breathing(recording) or "recorded",
        "p": test(recording, options).p if options.surrogates else None,
        "beyond_chance": is_found(recording, options) if options.can_tell_chance else None,
    }


def sentence(recording: Recording, options: Options) -> str:
    found = result(recording)
    size = f"{found.beats_per_min:.1f} beats a minute over {counted(found.breaths, 'breath')}"
    if not options.can_tell_chance:
        return f"The mean curve spans {size}, and noise spans a little too. {options.why_untested}"
    chance = test(recording, options)
    evidence = f"{len(chance.surrogates)} surrogates, {p_text(chance.p)}"
    if not chance.beyond_chance:
        return f"The mean curve spans {size}, which chance could give ({evidence})."
    return (
        f"The breath sways the pulse by {size}, beyond chance ({evidence}). "
        f"The pulse is fastest {words.peak(found)}."
    )


def plain(recording: Recording, options: Options) -> str:
    """The verdict in everyday words. Where there is none, what can be said and what would tell."""
    if not has_breathing(recording):
        return words.without_breathing(recording, estimated_rate(recording, options))
    if (found := or_none(lambda: result(recording))) is None:
        return words.TOO_SHORT
    if not options.can_tell_chance:
        return options.why_untested
    if is_found(recording, options):
        return words.swayed(recording, found)
    return words.NOT_FOUND[way_of_breathing(recording)]


def answer(recording: Recording, options: Options) -> str:
    """The verdict in a few words."""
    if not has_breathing(recording):
        if estimated_rate(recording, options) is None:
            return words.NO_BREATH
        return f"Probably; no breath {'is usable' if recording.breathing else 'was recorded'}."
    if (found := or_none(lambda: result(recording))) is None:
        return "That takes a longer stretch."
    if not options.can_tell_chance:
        return "Not tested."
    if is_found(recording, options):
        return f"Yes, by {words.size(found)}."
    return "Not that we can see."


def estimated_rate(recording: Recording, options: Options) -> float | None:
    found = or_none(lambda: breaths.result(recording, options))
    is_unsure = found is None or found.too_weak or may_be_slow_wave(found)
    return None if is_unsure else found.rate_per_min


def cautions(recording: Recording, options: Options) -> list[str]:
    beats, found = _placed(recording), []
    turns = np.arange(float(beats.turns[0]), float(beats.turns[-1]), _PACE_BREATHS)
    starts_s = np.interp(turns, beats.turns, beats.times_s)
    if len(starts_s) > 2:
        slow, fast = np.percentile(60 * _PACE_BREATHS / np.diff(starts_s), [10, 90])
        if fast > _MIXED_PACES * slow:
            found.append(
                f"The breathing runs from about {slow:.0f} to {fast:.0f} a minute. The swing "
                "changes with the pace, so select a stretch with one pace to measure it well."
            )
    if beats.beats_per_breath < _FEWEST_BEATS_PER_BREATH:
        found.append(
            f"With only {beats.beats_per_breath:.1f} beats to a breath, the beats are too few to "
            "trace the whole swing, so it comes out too small."
        )
    return found


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.swing import charts

    own, by_chance = overlays(recording, options)
    limits, share_in = own.limits_bpm, result(recording).share_in
    return [
        Figure("Every breath", charts.laid_over, (own, share_in, limits, True), words.reading(own)),
        Figure(
            "Every breath by chance",
            charts.laid_over,
            (by_chance, share_in, limits, False),
            words.BY_CHANCE,
        ),
    ]


CLAIMS: Claims = {"the breath sways the pulse": is_found}
