"""What the screens share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from heartdrum.classroom.admission import FEWEST_HEARTS, NOT_ENOUGH
from heartdrum.methods.method import Figure
from heartdrum.text import in_words
from rhythm.recording import Recording

Hearts = tuple[Recording, ...]
SIMULATED = "These hearts are simulated."
FEWEST = f"{in_words(FEWEST_HEARTS)} hearts"
WHY_SO_MANY = f"Nothing is drawn for fewer than {FEWEST}, so that nobody can be picked out."
TRY_AGAIN = "Run it again with each hand resting on the table."
WHO_COUNTS = (
    f"A recording with {NOT_ENOUGH} is left out, most often because a finger moved. "
    "No screen says whose, or why."
)


@dataclass(frozen=True, eq=False)
class Screen:
    """`grounds` answer "How do we know?". `necklaces` are loops to play, by the name of a step."""

    sentence: str
    grounds: tuple[str, ...] = ()
    figure: Figure | None = None
    necklaces: Mapping[str, list[dict[str, Any]]] = field(default_factory=dict)


def is_simulated(hearts: Hearts) -> bool:
    return any(heart.origin.simulated for heart in hearts)


def stem_of(hearts: Hearts) -> str:
    """How the names of its files begin."""
    return "simulated-class" if is_simulated(hearts) else "class"


def said_of(hearts: Hearts, sentence: str) -> str:
    return f"{SIMULATED} {sentence}" if is_simulated(hearts) else sentence


def too_few(hearts: Hearts, lacked: str, advice: str = TRY_AGAIN) -> Screen:
    """It never says how few, which would point at people too."""
    sentence = f"Fewer than {FEWEST} {lacked}, so nothing is drawn. {advice}"
    return Screen(said_of(hearts, sentence), (WHY_SO_MANY, WHO_COUNTS))
