"""What every method offers: everyday words, and a source."""

from dataclasses import replace

import numpy as np
import pytest

from heartdrum.methods import METHODS, event_scan, patterns, resonance, selection
from heartdrum.methods.options import Options
from heartdrum.samples import SAMPLES
from rhythm import Recording, simulate_preset

QUICK = Options(surrogates=19)
EVEN = Recording.from_intervals(np.full(300, 800.0))


@pytest.fixture(scope="module")
def locked():
    return simulate_preset("4to1").recording.select(0, 300)


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.TITLE)
def test_every_method_has_a_sentence_without_technical_terms(method, locked):
    said = method.plain(locked, QUICK)
    assert said[0].isupper() and said.endswith(".")
    assert not any(term in said for term in ("p =", "p <", "surrogate", "PCR", "PRQ", "Hz", "γ"))


def test_the_pulse_is_told_and_a_simulation_called_one(locked):
    assert selection.plain(EVEN, QUICK) == "This heart beats about 75 times a minute."
    assert selection.plain(locked, QUICK) == "This simulated heart beats about 60 times a minute."
    assert "no pulse" in selection.plain(replace(EVEN, mask=np.ones(300, np.uint8)), QUICK)


def test_a_predominant_pattern_is_told_as_no_finding(locked):
    assert "Only the test against chance" in patterns.plain(locked, QUICK)
    assert patterns.plain(EVEN, QUICK).startswith("No pattern")


@pytest.mark.parametrize(
    ("preset", "words"), [("relaxation", "breath better"), ("uncoupled", "breath no better")]
)
def test_slow_waves_keep_step_only_where_the_model_couples_them(preset, words):
    assert words in event_scan.plain(simulate_preset(preset).recording, QUICK)


def test_a_pulse_without_cycles_has_no_figures_of_them(locked):
    assert resonance.cycle_figures(EVEN) == []
    assert len(resonance.cycle_figures(locked)) == 2


def test_the_report_cites_the_hrv_standard_once_and_in_full(run, no_figures, tmp_path):
    run("report", SAMPLES["7to2"].path, "--end", 60, "--surrogates", 0, "-o", tmp_path / "a.html")
    report = (tmp_path / "a.html").read_text("utf-8")
    assert report.count("<li>Task Force") == 1
    assert "Circulation 93(5):1043-1065, 1996. doi:10.1161/01.CIR.93.5.1043." in report
