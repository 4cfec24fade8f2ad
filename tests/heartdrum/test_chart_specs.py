"""The charts' specifications are valid, and cheap to make."""

import pytest

from heartdrum.charts.output import drawing
from heartdrum.methods import METHODS
from heartdrum.methods.options import Options
from rhythm import simulate_preset


@pytest.fixture(scope="module")
def figures():
    recording, options = simulate_preset("4to1", seed=77).recording, Options(surrogates=19)
    found = [figure for method in METHODS for figure in method.figures(recording, options)]
    assert len(found) > 15
    return found


def test_no_chart_makes_altair_search_its_thousand_classes(figures, monkeypatch):
    """It does so for every channel that is given as a bare string."""
    monkeypatch.setattr("altair.SchemaBase.from_dict", lambda *a, **_: pytest.fail(str(a)))
    assert all("datasets" in drawing(f.build, *f.arguments).spec for f in figures)


def test_every_chart_follows_the_vega_lite_schema(figures):
    for figure in figures:
        assert "$schema" in figure.build(*figure.arguments).to_dict(validate=True)
