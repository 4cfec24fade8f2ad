"""n heartbeats to m breaths."""

from typing import NamedTuple


class Ratio(NamedTuple):
    """A ratio of `beats` heartbeats to `breaths` breaths, such as 7:2.

    This is the n:m of the rhythm and synchrogram papers, with no departure.

    >>> str(Ratio(7, 2)), Ratio(7, 2).value
    ('7:2', 3.5)
    """

    beats: int
    breaths: int

    @property
    def value(self) -> float:
        """Beats per breath: 3.5 for 7:2."""
        return self.beats / self.breaths

    def __str__(self) -> str:
        return f"{self.beats}:{self.breaths}"
