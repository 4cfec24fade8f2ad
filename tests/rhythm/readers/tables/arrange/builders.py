"""Tables as the first stage hands them over, built from one known series."""

import numpy as np

from rhythm import ReadOptions
from rhythm.readers.tables.arrange.arrangement import arranged
from rhythm.readers.tables.columns import Column, Table
from tests.support import intervals

RR = intervals(120)
ENDS_S = np.cumsum(RR) / 1000
ROWS = np.arange(len(RR))


def table(*columns, blocks=None):
    """A column is (header, values), and then perhaps a calendar. Strings become words."""
    built = []
    for number, (header, values, *calendar) in enumerate(columns, 1):
        words = ()
        if isinstance(values[0], str):
            words = tuple(dict.fromkeys(filter(None, values)))
            values = [words.index(word) if word else np.nan for word in values]
        built.append(Column(header, number, np.array(values, float), *calendar, words=words))
    labels = [column for column in built if column.words]
    return Table([column for column in built if not column.words], labels=labels, blocks=blocks)


def parts(*columns, blocks=None, **options):
    return arranged(table(*columns, blocks=blocks), ReadOptions(**options))


def last_columns(found):
    """Of each part. The examples have their intervals there."""
    return [part.table.columns[-1].values.tolist() for part in found]
