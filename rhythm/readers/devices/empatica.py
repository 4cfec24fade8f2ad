"""Empatica E4 IBI.csv: the end of each interval and its length, with doubtful beats left out."""

import re

from rhythm.readers.assemble import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.table import load_table
from rhythm.recording import Recording


def recognises(source: Source) -> bool:
    return re.match(r"\"?\d{9,10}[.,]?\d*\"?[,;\t] *\"? *IBI\b", source.head_text) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    offsets, intervals = load_table(source, options).columns[:2]
    known = (offsets.values >= 0) & (intervals.values > 0)
    draft = Draft("Empatica E4", {"Unit": "s"})
    return [draft.from_intervals(intervals.values[known] * 1000, stamps_s=offsets.values[known])]
