"""What a data set shows, in plain words."""

import numpy as np

from heartdrum.cohort.design import Design, point_correlation
from heartdrum.cohort.members import COLUMNS
from heartdrum.text import listed
from rhythm.chance.comparison import LEVEL
from rhythm.groups import Effect, mixed_anova

PLAIN_MEASURES = {
    "heart_rate_bpm": "The pulse",
    "mean_prq": "The number of beats in a breath",
    "breathing_rate_per_min": "The breathing rate",
    "resonance.mean_amplitude_ms": "The size of the pulse's cycles",
    "swing.beats_per_min": "The pulse's swing",
    "synchronisation.seconds_per_10_min": "The time in which the beats keep their places",
}


def on_patterns(design: Design) -> str:
    found = point_correlation(design.pcr_against_prq())
    if found is None:
        return "Too few show both a pattern and their breaths to compare the two."
    some = f"{found.count} show both a pattern and their breaths. " * (
        found.count < len(design.rows)
    )
    if found.p > LEVEL:
        return f"{some}Their patterns follow their beats per breath no more than chance explains."
    verb = "follow" if found.r > 0 else "run against"
    return f"{some}The rhythms that these hearts play {verb} the number of beats in a breath."


def on_groups(design: Design, measure: str, conditions: list[str]) -> str:
    groups = design.complete(measure, conditions)
    name = PLAIN_MEASURES.get(measure, COLUMNS[measure])
    if not groups or len(groups) == len(conditions) == 1:
        return "There are no two groups or sessions to compare."
    anova = mixed_anova(list(groups.values()))
    if len(conditions) == 1:
        return f"{name} differs between {listed(groups)} {_by(anova.group)}."
    if len(conditions) > 2:
        return f"{name} differs between {listed(conditions)} {_by(anova.session)}."
    changes = [values[:, 1] - values[:, 0] for values in groups.values()]
    # Groups weigh equally, as they do in the test.
    rises = np.mean([change.mean() for change in changes]) >= 0
    each = np.concatenate(changes)
    said = (
        f"{name} {'rose' if rises else 'fell'} from “{conditions[0]}” to “{conditions[1]}” "
        f"in {np.sum(each > 0 if rises else each < 0)} of {len(each)} people, "
        f"on average {_by(anova.session)}."
    )
    return f"{said} The groups changed differently." if _is_clear(anova.interaction) else said


def _is_clear(effect: Effect | None) -> bool:
    return effect is not None and effect.p <= LEVEL


def _by(effect: Effect | None) -> str:
    if effect is None:
        return "by an amount that cannot be tested"
    return f"by {'more' if _is_clear(effect) else 'no more'} than chance explains"
