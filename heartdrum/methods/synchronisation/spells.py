"""Epochs as a picture names them: by beat, and cut where the ratio changes for good."""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from rhythm.coordination.gamma import Synchronisation
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.ratio import Ratio


@dataclass(frozen=True)
class Spell:
    """From the end of the recording's interval `first` to the end of `last`."""

    first: int
    last: int
    seconds: float
    ratio: Ratio


def spells(gram: Synchrogram, found: Synchronisation, window_s: float) -> tuple[Spell, ...]:
    """An epoch can pass from 4:1 to 7:2 unbroken. A ratio that leads for a window gets its name."""
    times_s, named = gram.times_s, []
    for epoch in found.epochs:
        first, last = np.searchsorted(times_s, [epoch.start_s, epoch.end_s]).tolist()
        changes = first + 1 + np.flatnonzero(np.diff(found.best[first : last + 1]))
        lasting = [
            (start, found.ratios[found.best[start]])
            for start, stop in pairwise([first, *changes.tolist(), last])
            if times_s[stop] - times_s[start] >= window_s
        ]
        leads = [next(group) for _, group in groupby(lasting, key=lambda run: run[1])]
        ratios = [ratio for _, ratio in leads] if len(leads) > 1 else [epoch.ratio]
        edges = [first, *(start for start, _ in leads[1:]), last]
        named += [
            Spell(int(gram.beat[a]), int(gram.beat[b]), float(times_s[b] - times_s[a]), ratio)
            for (a, b), ratio in zip(pairwise(edges), ratios, strict=True)
        ]
    return tuple(named)
