"""Epochs as a picture names them: by beat, and cut where the ratio changes for good."""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from rhythm.coordination.gamma import Synchronisation
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.ratio import Ratio


@dataclass(frozen=True)
class Spell:
    """From the end of the recording's interval `first` to the end of `last`. A ratio that is not
    held for long is not named."""

    first: int
    last: int
    seconds: float
    ratio: Ratio
    is_named: bool


def spells(gram: Synchrogram, found: Synchronisation) -> tuple[Spell, ...]:
    """An epoch can pass from 4:1 to 7:2 unbroken, and then has a spell for each."""
    times_s, cut = gram.times_s, []
    for epoch in found.epochs:
        held = [part for part in found.held if epoch.start_s <= part.start_s < epoch.end_s]
        leads = [next(parts) for _, parts in groupby(held, key=lambda part: part.ratio)] or [epoch]
        edges_s = [epoch.start_s, *(lead.start_s for lead in leads[1:]), epoch.end_s]
        for (a, b), lead in zip(pairwise(np.searchsorted(times_s, edges_s)), leads, strict=True):
            first, last, seconds = int(gram.beat[a]), int(gram.beat[b]), times_s[b] - times_s[a]
            cut.append(Spell(first, last, float(seconds), lead.ratio, bool(held)))
    return tuple(cut)
