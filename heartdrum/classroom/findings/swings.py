"""Slower breath against larger swing, with each heart set against itself."""

from heartdrum.cache import cached
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.findings.measures import labelled
from heartdrum.classroom.findings.screen import WHO_COUNTS, Hearts, Screen, is_simulated, too_few
from heartdrum.cohort import paired_words
from heartdrum.cohort.members import COLUMNS
from heartdrum.cohort.pairing import SWING, Case, Pairing, paired
from heartdrum.experiment.protocol import FASTER, SLOWER
from heartdrum.methods import numbers, selection, swing, table_row
from heartdrum.methods.method import Figure
from heartdrum.methods.options import Options

TITLE = "Slower, larger?"
_SWING = "The swing is by how many beats a minute a pulse rises and falls with one breath."


@cached
def pairing(hearts: Hearts, options: Options) -> Pairing:
    cases = [
        Case(
            part.labels,
            part.stretch,
            table_row(numbers(part.session.selected, options, (selection, swing))),
        )
        for part in labelled(hearts).parts
        if part.stretch and part.stretch.paced_per_min
    ]
    return paired(cases, SWING, (FASTER.label, SLOWER.label))


def screen(hearts: Hearts, options: Options) -> Screen:
    found = pairing(hearts, options)
    if not (drawn := figure(found, is_simulated(hearts))):
        return too_few(hearts, "had enough clean beats at both paces")
    grounds = (_SWING, *paired_words.grounds(found), WHO_COUNTS)
    return Screen(paired_words.sentence(found), grounds, drawn)


def figure(found: Pairing, simulated: bool) -> Figure | None:
    """Of the hearts that have every condition, without their names. None if they are too few."""
    from heartdrum.classroom.findings import charts

    conditions = tuple(found.conditions)
    whole = [line.values for line in found.lines if line.values.keys() >= set(conditions)]
    if len(whole) < FEWEST_HEARTS or not conditions:
        return None
    values = tuple(tuple(own[name] for name in conditions) for own in whole)
    arguments = (values, conditions, COLUMNS[found.measure], simulated)
    return Figure("Each heart", charts.heart_by_heart, arguments, paired_words.READING)
