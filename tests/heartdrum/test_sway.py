"""The swing in words, and in every output."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from heartdrum.cohort.design import Design
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member, measures
from heartdrum.methods import swing
from heartdrum.methods.options import Options
from heartdrum.methods.questions import QUESTIONS
from heartdrum.report import report_html
from heartdrum.samples import FOLDER, SAMPLES, load_sample
from rhythm import Heart, Recording, Stage, simulate
from rhythm.breathing.by_hand import breathing_by_hand
from tests.support import sine_heart, swayed_heart

USUAL = Options()
REAL = FOLDER / "breathing.heartdrum"


@pytest.mark.parametrize(
    ("peak", "words"),
    [
        (0.25, "while breathing in"),
        (0.5, "when the lungs are about full"),
        (0.75, "while breathing out"),
        (0.97, "when the lungs are about empty"),
    ],
)
def test_the_sentence_gives_the_size_and_where_it_peaks(peak, words):
    heart = swayed_heart(9.2, 9.3, peak)
    assert swing.answer(heart, USUAL) == "Yes, by 9 beats a minute."
    assert swing.plain(heart, USUAL).endswith(f"is fastest {words}.")


def test_a_pacer_that_was_not_followed_gets_no_yes_and_a_way_on():
    starts_s = np.arange(0, 180, 10.0)
    pacer = breathing_by_hand(np.column_stack([starts_s, starts_s + 4]), "paced")
    heart = replace(swayed_heart(9, 4.3), signals=pacer)
    assert swing.answer(heart, USUAL) == "Not that we can see."
    assert "try again at an easier pace" in swing.plain(heart, USUAL)
    assert swing.numbers(heart, USUAL)["breathing"] == "paced"


def test_without_a_breath_it_says_what_the_pulse_does_and_what_would_tell():
    said = swing.plain(replace(swayed_heart(9, 5), signals={}), USUAL)
    assert "about 12 times a minute" in said and "A recorded breath would show" in said
    assert swing.answer(sine_heart(10), USUAL) == "That takes a recorded breath."  # a 0.1 Hz wave
    even = Recording.from_intervals([800] * 200)
    assert "stays at 75 beats a minute" in swing.plain(even, USUAL)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_and_its_first_seconds_get_three_answers(name):
    whole, quick = load_sample(name).selected, Options(surrogates=19)
    for seconds in (8, 300):
        part = whole.select(whole.start_s, whole.start_s + seconds)
        for question in QUESTIONS:
            assert "cannot tell" not in question.method.answer(part, quick)


@pytest.mark.parametrize(
    ("paces", "warned"),
    [((14, 14), None), ((7, 18), "select a stretch with one pace"), ((24, 24), "too few to trace")],
)
def test_mixed_paces_and_few_beats_to_a_breath_are_cautions(paces, warned):
    stages = [Stage(150, Heart(heart_rate_bpm=60, breathing_rate_per_min=pace)) for pace in paces]
    cautions = swing.cautions(simulate(stages).recording, USUAL)
    assert [warned in caution for caution in cautions] == [True] * bool(warned)


def test_a_few_breaths_have_no_pace_to_warn_of():
    assert swing.cautions(swayed_heart(9, 9, seconds=35), USUAL) == []


def test_analyze_tests_it_only_with_surrogates_and_gives_null_without_a_breath(objects):
    untested, lacking = objects("analyze", REAL, FOLDER / "hour.heartdrum")
    (tested,) = objects("analyze", REAL, "--surrogates", 99)
    assert lacking["swing"] is None
    assert (untested["swing"]["p"], untested["swing"]["beyond_chance"]) == (None, None)
    assert tested["swing"] == untested["swing"] | {"p": 0.01, "beyond_chance": True}


def test_its_columns_come_after_all_released_ones(run, tmp_path):
    run("analyze", REAL, "--all", "--csv", tmp_path / "out.csv")
    header = next(csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    first = header.index("swing.beats_per_min")
    assert header[first - 1].startswith("settings.")
    assert all(name.startswith("swing.") for name in header[first:-1])
    assert header[-1] == "doubts"


def test_compare_has_its_size_and_its_verdict():
    session = load_sample("breathing")
    row = measures(session.selected, USUAL, False)
    (shown,) = Design([Member(session, Labels("", "", ""))], [row]).table()
    assert list(shown)[-5:] == ["Notes", *swing.COLUMNS.values(), "Doubts"]
    assert shown["Swing (beats per min)"] == swing.result(session.selected).beats_per_min
    assert shown["Swing beyond chance"] is True


def test_the_report_leads_with_the_three_answers(no_figures):
    html = report_html([load_sample("uncoupled").selected], Options(surrogates=39), {})
    said = [
        "sway the pulse? <b>Yes, by",
        "rhythm repeat? <b>Yes",
        "lock to the breath? <b>Not beyond what sway explains.",
        *("<h3>Sway: ", "<h3>Repeat: ", "<h3>Lock: "),
    ]
    places = [html.index(words) for words in said]
    assert places == sorted(places)
