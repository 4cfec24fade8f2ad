"""A table with a row for each breath is breathing, and never a slow heart."""

import numpy as np
import pytest

from rhythm.readers.refusals import BreathingOnlyError
from tests.rhythm.readers.tables.written import readings, table

MARKS_S = np.cumsum(np.random.default_rng(0).uniform(1.7, 2.3, 60)).round(2)
SECONDS = np.arange(0.0, 240, 2)


def measures(text, **options):
    error = readings(text, **options)[0].error
    return error.signal.measures if isinstance(error, BreathingOnlyError) else None


@pytest.mark.parametrize("header", ["breath time (s)", "inspiration"])
def test_quick_breaths_are_marks(header):
    assert measures(table(header, MARKS_S)) == "marks"


def test_unnamed_times_are_marks_only_if_the_user_says_so():
    assert measures(table("", MARKS_S)) is None
    assert measures(table("", MARKS_S), content="breathing") == "marks"


def test_the_user_may_call_them_beats():
    assert readings(table("breath time (s)", MARKS_S), content="beat-times")[0].error is None


def test_values_at_fixed_times_are_no_marks():
    assert measures(table("time (s),resp", SECONDS, np.sin(SECONDS))) != "marks"
