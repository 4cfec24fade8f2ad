"""Each thing that the product can announce: seldom where it is false, mostly where it is true."""

import numpy as np
import pytest

from benchmarks.claims.false_cases import FALSE_CASES, false_case
from benchmarks.claims.hard_cases import HARD_CASES
from benchmarks.claims.rates import CLAIMS, rate
from benchmarks.claims.true_cases import TRUE_CASES
from heartdrum.cohort.design import agreement
from heartdrum.methods import METHODS, correlogram, pattern_chance, synchronisation
from heartdrum.methods.options import Options
from heartdrum.samples import load_sample
from rhythm import Ratio, pattern_test
from rhythm.groups import Correlation, correlation
from tests.support import ROOT, real


def test_every_claim_has_its_own_name_true_and_hard_cases_and_a_row_in_the_docs():
    assert len(CLAIMS) == sum(len(method.CLAIMS) for method in METHODS)
    assert set(CLAIMS) == set(TRUE_CASES) == set(HARD_CASES)
    table = (ROOT / "docs" / "validation.md").read_text("utf-8")
    assert [name for name in CLAIMS if f"| {name} |" not in table] == []


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_is_seldom_made_of_noise(name):
    real("nights/sleeper*")
    seconds, count = (3610, 3) if "hour" in name else (300, 10)
    cases = [false_case(kind, seconds, seed) for kind in FALSE_CASES for seed in range(count)]
    # At a true rate of 5%, five of thirty come up in one run of 64.
    assert rate(name, cases) < 5 / 30


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_is_seldom_made_of_its_hard_cases(name):
    real("bidmc/*.npz")
    # The slowest tests get fewer hearts. At a true rate of 5%, either limit is passed once in 30.
    count, most = (
        (6, 1) if name in ("shared information", "the beats lock to the breath") else (16, 2)
    )
    for case, heart in HARD_CASES[name].items():
        assert rate(name, map(heart, range(count))) <= most / count, case


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_is_made_where_it_is_true(name):
    assert rate(name, map(TRUE_CASES[name][1], range(4))) >= 0.75


@pytest.mark.parametrize("count", [19, 39, 199])
def test_the_chart_passes_the_very_ratios_that_p_passes(count):
    for seed in range(3):
        test = pattern_test(load_sample("five-minutes").recording, count=count, seed=seed)
        for ratio, result in test.by_ratio.items():
            assert (test.scores[ratio] > test.chance_level + 1e-9) == result.beyond_chance


def test_the_sentence_names_every_pattern_that_the_strip_does():
    heart = load_sample("five-minutes").recording
    assert pattern_chance.named(heart, Options()) == (Ratio(4, 1), Ratio(5, 1))
    assert "4:1 and 5:1" in pattern_chance.sentence(heart, Options())
    assert pattern_chance.named(heart, Options(surrogates=18)) == ()


def test_a_lock_is_told_by_the_statistic_that_has_the_p():
    heart, options = load_sample("4to1").recording, Options(surrogates=99)
    strength = synchronisation.test(heart, options).strength
    said = synchronisation.sentence(heart, options)
    assert f"{strength.observed:.2f}, where 99 free hearts give {strength.expected:.2f}" in said
    assert f"p = {strength.p:.3f}" in said and "600" not in said
    assert synchronisation.evidence(heart, options).arguments[0] is strength


@pytest.mark.parametrize(
    ("r", "count", "words"),
    [(0.95, 10, "closely"), (0.5, 40, "loosely"), (0.9, 4, "chance"), (-0.8, 20, "against")],
)
def test_two_measures_agree_only_if_they_do(r, count, words):
    assert words in agreement(Correlation(r, count))


def test_the_p_of_a_correlation_is_scipys():
    from scipy.stats import pearsonr

    x, y = np.random.default_rng(0).normal(size=(2, 12))
    assert correlation(x.tolist(), (x + 2 * y).tolist()).p == pytest.approx(
        pearsonr(x, x + 2 * y)[1]
    )


def test_a_wave_that_the_curve_does_not_show_is_said_to_be_hidden():
    hour, minutes = (load_sample(name).recording for name in ("hour", "five-minutes"))
    assert (np.diff(correlogram.result(hour, Options()).r[:7]) < 0).all()
    assert "hide" in correlogram.sentence(hour, Options())
    assert "hide" not in correlogram.sentence(minutes, Options())
