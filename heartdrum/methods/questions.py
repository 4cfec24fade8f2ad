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
    meaning: str
    method: Answering


SWAY = Question(
    "Does the breath sway the pulse?", "Faster and slower again with each breath.", swing
)
REPEAT = Question(
    "Does a rhythm repeat?", "The same few ups and downs, over and over.", pattern_chance
)
LOCK = Question(
    "Do the beats lock to the breath?",
    "Held at the same places in each breath. Rare.",
    synchronisation,
)
QUESTIONS = (SWAY, REPEAT, LOCK)
