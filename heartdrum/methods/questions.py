"""The three questions that every heart is asked, from the common to the rare."""

from dataclasses import dataclass
from typing import Protocol

from heartdrum.methods import pattern_chance, swing, synchronisation
from heartdrum.methods.options import Options
from rhythm.recording import Recording


class Answering(Protocol):
    def answer(self, recording: Recording, options: Options) -> str:
        """A few words, for any recording."""


@dataclass(frozen=True)
class Question:
    text: str
    how_common: str
    method: Answering


SWAY = Question("Does the breath sway the pulse?", "Most hearts are swayed.", swing)
REPEAT = Question(
    "Does a rhythm repeat?", "Many hearts repeat one, above all in sleep.", pattern_chance
)
LOCK = Question("Do the beats lock to the breath?", "Few hearts lock while awake.", synchronisation)
QUESTIONS = (SWAY, REPEAT, LOCK)
