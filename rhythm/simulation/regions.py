"""Where the model locks when its coupling pulls towards whichever simple ratio is nearest."""

from dataclasses import dataclass
from itertools import pairwise

from rhythm.ratio import Ratio

# At full coupling a beat moves by at most this share of an interval, so that is the tongue's
# half-width.
LOCKING_RANGE = 0.08
# A ratio that takes two breaths to come round holds less firmly, as in any circle map.
_TWO_BREATH_RANGE = 0.6 * LOCKING_RANGE
# In beats, about how far the intervals' wave runs ahead of the breath in a coupled heart.
_LEAD = 0.12


@dataclass(frozen=True)
class Region:
    """The range of paces over which the model is pulled towards one ratio.

    A heart whose own pace is from `fewest` to `most` beats a breath is pulled towards `ratio`. It
    locks if that pace is within `reach` times the coupling of the ratio, as a share of it.
    """

    ratio: Ratio
    reach: float
    fewest: float
    most: float

    @property
    def lag(self) -> float:
        """The offset, in beats, at which the pull holds the beats off the RR wave's turns.

        A beat on a turn lies between two equal intervals, and then noise decides whether
        the drum strikes.
        """
        return 1 / (self.ratio.breaths * (4 if self.ratio.beats % 2 else 2)) - _LEAD


def _regions(*ratios: Ratio) -> tuple[Region, ...]:
    reach = {ratio: LOCKING_RANGE if ratio.breaths == 1 else _TWO_BREATH_RANGE for ratio in ratios}
    # Neighbours part where both need the same coupling to lock.
    borders = [
        (reach[low] + reach[high]) / (reach[high] / low.value + reach[low] / high.value)
        for low, high in pairwise(ratios)
    ]
    spans = pairwise([0.0, *borders, 1000.0])
    return tuple(Region(r, reach[r], *span) for r, span in zip(ratios, spans, strict=True))


REGIONS = _regions(
    *(Ratio(*parts) for parts in ((2, 1), (5, 2), (3, 1), (7, 2), (4, 1), (9, 2))),
    *(Ratio(beats, 1) for beats in range(5, 9)),
)


def nearest_region(beats_per_breath: float) -> Region:
    """The region that holds a heart with this many beats to a breath."""
    return next(region for region in REGIONS if beats_per_breath < region.most)
