"""Whether the beats lock to the breath."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import breaths, sources
from heartdrum.methods.method import Claims, Figure, Numbers, compared, or_none, picked
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import words
from rhythm.breathing.breaths import BreathMethod, breathing_phase
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.breathing.recorded import usable_breathing
from rhythm.chance.comparison import Progress
from rhythm.chance.coordination import Phased, SynchronisationTest, against_surrogates
from rhythm.chance.surrogates import SurrogateKind
from rhythm.coordination.gamma import Synchronisation
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

KEY = "synchronisation"
TITLE = "Lock: where the beats fall in the breath"
NEEDS = "recorded breathing to show locking; without it the phase is estimated from the beats"
ABOUT = (
    "The synchrogram places each beat by the phase of the breath. "
    "γ measures how level its lines are in a moving window, "
    "and an epoch is γ above 0.2 for over 10 s. "
    "Locking is tested against made-up hearts that the same breath sways just as much, "
    "but that are free."
)
SOURCE = sources.SYNCHROGRAM
COLUMNS: Mapping[str, str] = {
    "frequency_ratio": "Frequency ratio",
    "mean_epoch_s": "Epoch length (s)",
    "epochs_per_10_min": "Epochs per 10 min",
    "seconds_per_10_min": "In epochs (s per 10 min)",
    "recurrence_share": "Phase recurrence (share)",
}
READING = (
    "Each dot is a heartbeat, placed by how far the breath had come. "
    "When n beats lock to m breaths, they form n level lines."
)
_ONLY_NOISE = "Without a clear breath, γ and its epochs would measure noise."
_MISSED_TURNS = 1.15
_MEASURES = ("frequency_ratio", "mean_epoch_s", "epochs_per_10_min", "seconds_per_10_min")

recurrence = cached(rhythm.phase_recurrence)
of_synchrogram = cached(rhythm.synchronisation)
_test = cached(against_surrogates)
_first_surrogate = cached(Phased.first_surrogate)


@cached
def _phased(recording: Recording, method: BreathMethod) -> Phased:
    found = Phased(recording, breathing_phase(recording, method=method), method)
    _ = found.gram  # worked out now, so that the cache knows its weight
    return found


def synchrogram(recording: Recording, options: Options) -> Synchrogram:
    return _phased(recording, options.breaths_of(recording)).gram


def is_too_weak(recording: Recording, options: Options) -> bool:
    """Whether the phase is estimated from a pulse in which no breath stands out."""
    is_estimated = options.breaths_of(recording) != "recorded"
    return is_estimated and breaths.result(recording, options).too_weak


def result(recording: Recording, options: Options) -> Synchronisation:
    if is_too_weak(recording, options):
        raise NotEnoughDataError(_ONLY_NOISE)
    return of_synchrogram(synchrogram(recording, options), window_s=options.window_s)


def breaths_in_turn(recording: Recording, options: Options) -> int:
    """The m at which the ratio that is held longest shows as level lines."""
    ratio = or_none(lambda: result(recording, options).leading_ratio)
    return int(ratio.breaths) if ratio else 1


def surrogate_kind(recording: Recording, options: Options) -> SurrogateKind:
    """Estimated breaths come from the beats, which a breath surrogate leaves as they are."""
    is_recorded = options.breaths_of(recording) == "recorded"
    return options.sync_surrogate if is_recorded else options.surrogate


def by_chance(recording: Recording, options: Options) -> Synchrogram:
    """The synchrogram of the test's first surrogate."""
    kind = surrogate_kind(recording, options)
    return _first_surrogate(_phased(recording, options.breaths_of(recording)), kind, options.seed)


def test(
    recording: Recording, options: Options, progress: Progress | None = None
) -> SynchronisationTest:
    if is_too_weak(recording, options):
        raise NotEnoughDataError(_ONLY_NOISE)
    return _test(
        _phased(recording, options.breaths_of(recording)),
        surrogate_kind(recording, options),
        options.count_for(recording, slow=True),
        options.seed,
        options.window_s,
        progress=progress,
    )


def numbers(recording: Recording, options: Options) -> Numbers:
    gram = synchrogram(recording, options)
    if is_too_weak(recording, options):
        return _no_numbers(options)
    found = result(recording, options)
    return {
        "phase": "estimated" if gram.estimated else "recorded",
        **picked(found, *_MEASURES),
        "seconds_by_ratio": {str(ratio): s for ratio, s in found.seconds_by_ratio.items()},
        "recurrence_share": recurrence(gram).share,
        "test": _test_numbers(recording, options) if options.surrogates else None,
    }


def _no_numbers(options: Options) -> Numbers:
    """Every key stays, for the programs that read them."""
    unknown = dict.fromkeys(("observed", "expected", "effect_size", "p"))
    test = {"surrogate": options.surrogate, "coupled": None, "time": unknown, "strength": unknown}
    return {
        "phase": "estimated",
        **dict.fromkeys(_MEASURES),
        "seconds_by_ratio": {},
        "recurrence_share": None,
        "test": test if options.surrogates else None,
    }


def _test_numbers(recording: Recording, options: Options) -> Numbers:
    found = test(recording, options)
    return {
        "surrogate": found.kind,
        "coupled": found.coupled if found.can_show_coupling and options.can_tell_chance else None,
        "time": compared(found.time),
        "strength": compared(found.strength),
    }


def sentence(recording: Recording, options: Options) -> str:
    if synchrogram(recording, options).estimated:
        lack = "Only recorded breathing could show whether the beats lock to the breath."
        return f"{_ONLY_NOISE} {lack}" if is_too_weak(recording, options) else lack
    return test_sentence(recording, options) if options.can_tell_chance else options.why_untested


def test_sentence(recording: Recording, options: Options) -> str:
    return words.exact(test(recording, options))


def plain(recording: Recording, options: Options) -> str:
    """The verdict in everyday words. Where there is none, why not and what would tell."""
    if lack := _lack(recording, options):
        return lack.plain
    if not options.can_tell_chance:
        return options.why_untested
    found = or_none(lambda: test(recording, options))
    return words.plain(found) if found else words.TOO_SHORT.plain


def answer(recording: Recording, options: Options) -> str:
    """The verdict in a few words."""
    if lack := _lack(recording, options):
        return lack.answer
    if not options.can_tell_chance:
        return "Not tested."
    found = or_none(lambda: test(recording, options))
    return words.answer(found) if found else words.TOO_SHORT.answer


def evidence(recording: Recording, options: Options) -> Figure:
    from heartdrum.charts.chance import distribution

    caption = (
        "Mean γ says how level the synchrogram's lines are on average, from 0 to 1, "
        "at the n:m that fits best. Each surrogate gets its best n:m too."
    )
    arguments = test(recording, options).strength, "Mean γ (0 to 1)"
    return Figure("Mean γ against surrogates", distribution, arguments, caption)


def is_tested(recording: Recording, options: Options) -> bool:
    return options.can_tell_chance and not _lack(recording, options)


def _lack(recording: Recording, options: Options) -> words.Lack | None:
    """Why no test could give a verdict, whatever its surrogates."""
    try:
        gram = synchrogram(recording, options)
        of_synchrogram(gram, window_s=options.window_s)
    except NotEnoughDataError:
        return words.TOO_SHORT if usable_breathing(recording) else words.NO_BREATH
    if gram.estimated:
        return words.SET_ASIDE if usable_breathing(recording) else words.NO_BREATH
    return words.PACED if way_of_breathing(recording) == "paced" else None


def cautions(recording: Recording, options: Options) -> list[str]:
    if not synchrogram(recording, options).estimated:
        return [words.ONLY_ASKED_FOR] if way_of_breathing(recording) == "paced" else []
    found = [
        "This breathing phase is estimated from the very beats it is compared with, "
        "so no result here shows locking. That needs recorded breathing."
    ]
    ratio = or_none(lambda: result(recording, options).frequency_ratio)
    prq = breaths.result(recording, options).mean_prq
    if ratio and prq and ratio > _MISSED_TURNS * prq:
        found.append(
            f"The phase misses breaths where a slower wave is stronger: it gives {ratio:.1f} beats "
            f"to a breath, and the counted breaths {prq:.1f}. Trust the count."
        )
    return found


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.synchronisation import charts

    drawn = synchrogram(recording, options), breaths_in_turn(recording, options)
    dots = Figure("Synchrogram", charts.synchrogram, drawn, READING)
    if is_too_weak(recording, options):
        return [dots]
    return [
        dots,
        each_ratio_figure(recording, options),
        largest_gamma_figure(recording, options),
        *([evidence(recording, options)] if is_tested(recording, options) else []),
    ]


def each_ratio_figure(recording: Recording, options: Options) -> Figure:
    from heartdrum.methods.synchronisation import charts

    return Figure(
        "Gamma for each ratio",
        charts.gamma_map,
        (result(recording, options),),
        f"γ (gamma) says how level the synchrogram's lines are within {options.window_s:g} s, "
        "from 0 (dark blue) to 1 (yellow), for each ratio.",
    )


def largest_gamma_figure(recording: Recording, options: Options) -> Figure:
    from heartdrum.methods.synchronisation import charts

    return Figure(
        "Largest gamma and epochs",
        charts.gamma_max,
        (result(recording, options),),
        "An epoch (green) is γ above 0.2 for over 10 s. Free hearts have epochs too.",
    )


CLAIMS: Claims = {
    "the beats lock to the breath": lambda *given: is_tested(*given) and test(*given).coupled
}
