"""The tests against chance, under a progress bar."""

from collections.abc import Callable
from typing import TypeVar

from heartdrum.methods import pattern_chance, synchronisation
from heartdrum.methods.options import Options
from heartdrum.ui.kit.blocks import progress
from rhythm.chance.comparison import Progress
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

T = TypeVar("T")


def tested(
    test: Callable[[Recording, Options, Progress], T], recording: Recording, options: Options
) -> T:
    with progress("Testing against chance") as report:
        return test(recording, options, report)


def on_patterns(recording: Recording, options: Options) -> str:
    tested(pattern_chance.test, recording, options)
    return pattern_chance.sentence(recording, options)


def on_synchronisation(recording: Recording, options: Options) -> str:
    try:
        if synchronisation.is_tested(recording, options):
            tested(synchronisation.test, recording, options)
        return synchronisation.sentence(recording, options)
    except NotEnoughDataError:
        return "The selection is too short or too broken to test whether the beats lock."
