"""For each claim, the recordings of which it is false and which look most as if it were true.

None comes from Heartdrum's own model heart.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks import locking, rhythms, slow_hearts, swing
from benchmarks.claims import lookalikes
from benchmarks.people import marsh
from rhythm import Recording, clean

Cases = dict[str, Callable[[int], Recording]]


def _cleaned(heart: Callable[[int], Recording]) -> Callable[[int], Recording]:
    return lambda seed: clean(heart(seed))


def _of_each_adult(case: locking.Case) -> Callable[[int], Recording]:
    return lambda seed: case(marsh()[seed % len(marsh())], np.random.default_rng([17, seed]))


_SLOW_WAVE: Cases = {"a 0.1 Hz wave": lookalikes.slow_wave}
_JITTER: Cases = {"badly timed beats": lookalikes.jittery}
_NO_BREATHING: Cases = {
    **_SLOW_WAVE,
    "real sleep less its breathing": partial(slow_hearts.breathless_sleeper, lookalikes.SECONDS),
    **_JITTER,
    "recurring early beats": lookalikes.early_beats_only,
}
_RESTLESS: Cases = {"noise as restless as real sleep": lookalikes.restless}
_NO_SLOW_WAVE: Cases = {"real sleep less its slow waves": lookalikes.breathing_only, **_RESTLESS}
_NEIGHBOUR: Cases = {"a real rest, a neighbour's belt": lookalikes.beside_a_neighbour}
_PATIENT: Cases = {"real sleep, a patient's belt": lookalikes.beside_a_patient}
_LIKE_BREATHING: Cases = {"real slow breathing, a like belt": lookalikes.beside_like_breathing}
_DEEP_SWAY: Cases = {
    "deep sinus arrhythmia": _cleaned(rhythms.deep_sinus_arrhythmia),
    "leaps and glides": _cleaned(rhythms.leap_and_glide),
}

HARD_CASES: dict[str, Cases] = {
    "a wholly irregular rhythm": {
        **_DEEP_SWAY,
        "recurring early beats": _cleaned(rhythms.recurring_early_beats),
    },
    "early beats recur": {
        **_DEEP_SWAY,
        "just 3 or 4 beats a breath": _cleaned(rhythms.whole_beats_a_breath),
    },
    "the breath sways the pulse": {
        **_NEIGHBOUR,
        **_PATIENT,
        "a real rest, an ignored pacer": swing.ignored_pacer,
        "one minute of that": partial(swing.ignored_pacer, seconds=60),
    },
    "an hour has a predominant ratio": {
        "an hour of a 0.1 Hz wave": partial(lookalikes.slow_wave, seconds=3610),
        "an hour of real sleep less its breathing": partial(slow_hearts.breathless_sleeper, 3900),
    },
    "breaths are counted (adaptive)": _NO_BREATHING,
    "breaths are counted (paper)": _NO_BREATHING,
    "breaths are steadier than surrogates": _NO_BREATHING,
    "a ratio beats chance": {
        **_NO_BREATHING,
        "a 0.1 Hz wave at a pulse of 60": partial(lookalikes.slow_wave, pulse_bpm=60),
    },
    "the beats lock to the breath": {
        "swayed by a real belt, but free": locking.swayed_but_free,
        "swayed deeply and unevenly": _of_each_adult(locking.swayed_unevenly),
        **_PATIENT,
    },
    "a breathing wave": _NO_BREATHING,
    "a long wave": _NO_SLOW_WAVE,
    "the correlogram has a shape": _RESTLESS | _JITTER,
    "resonance": _NO_SLOW_WAVE,
    "a strongest rhythm": _RESTLESS | _JITTER,
    "a 0.15 Hz rhythm": _SLOW_WAVE | _RESTLESS,
    "spindles": _SLOW_WAVE | _RESTLESS,
    "the band keeps step with breathing": _LIKE_BREATHING | _NEIGHBOUR,
    "level stripes": _LIKE_BREATHING | _NEIGHBOUR | _PATIENT,
    "shared information": _LIKE_BREATHING | _NEIGHBOUR | _PATIENT,
}
