"""The breathing wave and the long wave, from the intervals' serial correlation."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from rhythm.recording import Recording
from rhythm.slow.correlogram import Correlogram

KEY = "correlogram"
TITLE = "Correlogram"
NEEDS = "a steady stretch of 30 beats or more"
ABOUT = (
    "Each period is the cosine that best fits the serial correlation of the intervals, "
    "rounded to a whole number of beats. "
    "It is named only if it rises above a smooth background by more than chance."
)
SOURCE = sources.CORRELOGRAM
COLUMNS: Mapping[str, str] = {
    "breathing_period_s": "Breathing period (s)",
    "long_period_s": "Long period (s)",
}
_STEADY_S = 1800
_DRIFTS = (
    "Over a long selection the pulse drifts, which lifts the whole curve and blurs the periods. "
    "The paper looks at 30 to 80 beats: select a few minutes."
)
_MAY_BE_BREATH = (
    "The long wave may be the breathing itself, if that is slow. Blood pressure makes such a wave "
    "too, and only a recorded breath can tell the two apart."
)

_correlogram = cached(rhythm.correlogram)


def result(recording: Recording, options: Options) -> Correlogram:
    return _correlogram(recording, formula=options.formula)


def numbers(recording: Recording, options: Options) -> Numbers:
    names = ("breathing_period_s", "long_period_s", "long_is_clear", "period_ratio", "shape")
    return picked(result(recording, options), *names)


def sentence(recording: Recording, options: Options) -> str:
    found = result(recording, options)
    if not (found.breathing_lag or found.long_lag):
        return "No breathing wave and no long wave stands out from chance in the intervals."
    short, long = "no separate breathing wave", "no long wave beyond chance"
    if found.breathing_period_s:
        short = f"a breathing wave of {found.breathing_period_s:.1f} s"
    if found.long_period_s:
        long = f"a long wave of {found.long_period_s:.1f} s"
    ratio = f", {found.period_ratio:.1f} times as long" if found.period_ratio else ""
    hidden = (
        " Slower changes hide the breathing's hump in the curve." if found.hides_breathing else ""
    )
    return f"The intervals show {short} and {long}{ratio}.{hidden}"


def plain(recording: Recording, options: Options) -> str:
    found = result(recording, options)
    short, long = found.breathing_period_s, found.long_period_s
    if short:
        also = f", and in a slower wave every {long:.0f}" if long else ""
        return f"The pulse rises and falls every {short:.1f} seconds, the pace of breathing{also}."
    if long:
        return f"The pulse rises and falls in a slow wave, every {long:.0f} seconds."
    return "No wave in this pulse is regular enough to tell it from chance."


def cautions(recording: Recording, options: Options) -> list[str]:
    found = result(recording, options)
    said = [_MAY_BE_BREATH] if found.long_lag and not found.breathing_lag else []
    return [*said, _DRIFTS] if recording.duration_s > _STEADY_S else said


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.charts.beats import interval_histogram
    from heartdrum.methods.correlogram import charts

    caption = (
        "The correlogram shows how much an interval resembles the one some beats later. "
        "A wave in the pulse makes it rise again once a period. "
        "Noise makes humps too, so only waves that beat chance are marked. "
        "Breathing slower than 7 a minute shows as the long wave."
    )
    return [
        Figure("Correlogram", charts.correlogram, (result(recording, options),), caption),
        Figure("Histogram of the intervals", interval_histogram, (recording,)),
    ]


CLAIMS: Claims = {
    "a breathing wave": lambda *given: result(*given).breathing_lag is not None,
    "a long wave": lambda *given: result(*given).long_lag is not None,
    "the correlogram has a shape": lambda *given: result(*given).shape != "aperiodic",
}
