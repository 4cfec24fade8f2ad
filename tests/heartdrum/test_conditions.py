"""Labelled stretches as conditions, in the command line, the report and Compare."""

import csv
import html
import json
from dataclasses import replace
from datetime import time

import numpy as np
import pytest
from scipy.stats import ttest_rel
from streamlit.testing.v1 import AppTest

from benchmarks import conditions as real_rests
from benchmarks.people import marsh, rests
from heartdrum.cohort import paired_words
from heartdrum.cohort.conditions import ByLabel, suits_stretches
from heartdrum.cohort.labels import guess_labels
from heartdrum.cohort.members import joined, members_of
from heartdrum.cohort.pairing import PULSE, SWING, paired
from heartdrum.experiment.protocol import FASTER, SLOWER, STEPS
from heartdrum.experiment.simulated import simulated_experiment
from heartdrum.methods import swing
from heartdrum.methods.options import Options
from rhythm import Recording, Session, save_session
from rhythm.groups import holm
from rhythm.readers.many.batch import read_all
from rhythm.readers.many.reading import Reading
from rhythm.readers.source import Source
from rhythm.recording import Event
from tests.heartdrum.test_one_result import downloads, made, one_page  # noqa: F401
from tests.heartdrum.test_questions import shown
from tests.rhythm.readers.test_markers import kubios
from tests.support import intervals, real

NAME = "My-fingertip-09-30.heartdrum"
EXPERIMENTS = [simulated_experiment(seed) for seed in range(6)]


def marked(seed, labels=("rest", "task")):
    """The pulse is quicker in each later stretch."""
    beats = np.concatenate([intervals(80, seed + 99 * at) - 60 * at for at in range(len(labels))])
    starts_s = np.r_[0, np.cumsum(beats) / 1000][::80]
    return Recording.from_intervals(beats, events=list(map(Event, starts_s.tolist(), labels)))


def members(files, recordings=None):
    recordings = recordings or [marked(seed) for seed in range(len(files))]
    return members_of([Reading(f, Session(r)) for f, r in zip(files, recordings, strict=False)])


def pairing_of(files, recordings=None):
    return ByLabel(members(files, recordings)).pairing(Options())


@pytest.fixture
def folder(tmp_path):
    """As a browser numbers downloads, each saved while its last step was selected."""
    (folder := tmp_path / "class").mkdir()
    for at, recording in enumerate(EXPERIMENTS):
        name = NAME.replace(".", f" ({at})." if at else ".")
        save_session(Session(recording, selection=(120, 170)), folder / name)
    return folder


def test_each_step_has_the_swing_of_its_own_beats_and_the_rest_none(objects, folder):
    found = objects("analyze", folder / NAME, "--by-label")
    assert [own["label"] for own in found] == [step.label for step in STEPS]
    assert found[0]["swing"] is None
    for own, step in zip(found[1:], EXPERIMENTS[0].events[1:], strict=True):
        beats = EXPERIMENTS[0].select(step.time_s, step.time_s + step.duration_s)
        assert own["swing"]["beats_per_min"] == swing.result(beats).beats_per_min
    span = ("--start", found[1]["settings"]["start_s"], "--end", found[1]["settings"]["end_s"])
    (again,) = objects("analyze", folder / NAME, *span)
    assert "label" not in again and again | {"label": FASTER.label} == found[1]


def test_flags_cut_the_stretches_and_what_is_too_short_is_named(run, folder):
    said = run("analyze", folder / NAME, "--by-label", "--json", "--start", 55, "--end", 100)
    assert json.loads(said.out)["label"] == FASTER.label
    assert "One stretch is left out (“rest”)" in said.err
    assert not run("analyze", folder / NAME, "--by-label").err


def test_a_file_without_stretches_is_taken_whole_and_the_label_is_the_last_column(run, folder):
    (folder / "plain.txt").write_text("\n".join(map(str, intervals())))
    said = run("analyze", folder, "--by-label", "--jobs", 1, "--csv", out := folder / "out.csv")
    header, *rows = csv.reader(out.read_text().splitlines())
    assert header[-1] == "label" and [row[-1] for row in rows[-2:]] == [SLOWER.label, ""]
    assert "plain.txt: It has no labelled stretch" in said.err and "1 of the 7 people" in said.out
    assert "use --surrogates" in said.out


def test_the_three_faces_say_the_same_and_compare_needs_no_click(
    run,
    folder,
    tmp_path,
    no_figures,
    downloads,  # noqa: F811
):
    app = AppTest.from_function(one_page, args=("compare",), default_timeout=120).run()
    app.file_uploader[0].set_value([(NAME, path.read_bytes(), "") for path in folder.iterdir()])
    assert not app.run().exception
    said = paired_words.sentence(pairing_of([NAME] * 6, EXPERIMENTS))
    assert said.startswith(
        "These hearts are simulated. For 6 of 6 people, the pulse's swing was larger during "
        f"“{SLOWER.label}” than during “{FASTER.label}”"
    )
    assert said in shown(app, "answer")[0] and said.endswith("more than chance explains.")
    dots = csv.DictReader(made(downloads, "each-person-data.csv").decode("utf-8-sig").splitlines())
    assert len({(dot["subject"], dot["condition"]) for dot in dots}) == 12
    assert said in run("analyze", folder, "--by-label", "--surrogates", "auto", "--jobs", 1).out
    run("report", folder, "-o", out := tmp_path / "report.html")
    assert said in html.unescape(out.read_text("utf-8"))

    for view in ("table", "patterns", "pair", "groups"):
        app.session_state.view.settings["compare_view"] = view
        assert not app.run().exception
        assert view == "groups" or "18 stretches of 6 simulated" in shown(app, "answer")[0]
    next(t for t in app.toggle if t.label == "Take stretches").set_value(False).run()
    assert "6 simulated recordings. There are no two" in shown(app, "answer")[0]


def test_a_report_by_label_has_a_section_for_each_stretch(run, folder, tmp_path, no_figures):
    run("report", folder / NAME, "--by-label", "--surrogates", 0, "-o", out := tmp_path / "r.html")
    report = out.read_text("utf-8")
    assert all(f"<h2>My-fingertip-09-30: {step.label} (sim" in report for step in STEPS)
    assert "For one person" in report and " --by-label</code>" in report


@pytest.mark.parametrize(
    "files",
    [
        [NAME] * 4,
        [f"My-fingertip-{at}.heartdrum" for at in ("09-30", "09-31", "10-30", "10-31")],
        [NAME, NAME, "Live-from-a-chest-strap-09-30.heartdrum", f"Anna {NAME}"],
        ["Anna Smith.heartdrum", "Anna Jones.heartdrum", "Ben.heartdrum", "Cy Lee.heartdrum"],
        [f"class.zip/{name}/{NAME}" for name in ("ann", "ben", "cy", "di")],
        [f"experiment-session-{number}.heartdrum" for number in range(4)],
    ],
)
def test_experiments_are_a_person_each_whatever_their_names(files):
    pairing = pairing_of(files, EXPERIMENTS)
    assert suits_stretches(members(files, EXPERIMENTS)) and pairing.measure == SWING
    assert pairing.conditions == [FASTER.label, SLOWER.label]
    assert pairing.contrasts[0].values.shape == (4, 2)


def test_a_name_that_is_the_recordings_own_clock_names_no_person():
    times = [time(hour, minute) for hour in (9, 10) for minute in (30, 31)]
    recordings = [replace(marked(at), start_time=own) for at, own in enumerate(times)]
    assert len(pairing_of([f"Live-{own:%H-%M}.csv" for own in times], recordings).lines) == 4


def test_a_copy_counts_once_and_a_later_drop_of_the_same_name_is_another_person():
    both = joined(members([NAME] * 2, EXPERIMENTS[:1] * 2), members([NAME], EXPERIMENTS[1:]))
    assert len(ByLabel(both).pairing(Options()).lines) == 2


@pytest.mark.parametrize(
    "files",
    [
        ["p1_pre.edf", "p1_post.edf", "p2_pre.edf", "p2_post.edf"],
        ["p1_sitting.csv", "p1_standing.csv", "p2_sitting.csv", "p2_standing.csv"],
        ["old/1.txt", "old/2.txt", "young/3.txt", "young/4.txt"],
    ],
)
def test_a_design_in_the_names_comes_first_even_where_files_have_markers(files):
    assert [member.labels for member in members(files)] == guess_labels(files)
    assert not suits_stretches(members(files))


def test_two_visits_keep_their_stretches_apart():
    pairing = pairing_of(["p1_pre.edf", "p1_post.edf", "p2_pre.edf", "p2_post.edf"])
    assert pairing.conditions == ["before: rest", "before: task", "after: rest", "after: task"]
    assert len(pairing.lines) == 2


def test_the_samples_of_kubios_reports_pair_by_report():
    texts = {
        f"{name}.txt": kubios(intervals(seed=at), intervals(seed=9 + at) - 50)
        for at, name in enumerate(("anna", "ben", "cy"))
    }
    readings = read_all([Source.from_bytes(name, text.encode()) for name, text in texts.items()])
    pairing = ByLabel(members_of(readings)).pairing(Options())
    assert [line.subject for line in pairing.lines] == ["anna", "ben", "cy"]
    assert pairing.contrasts[0].values.shape == (3, 2)


def test_the_test_is_scipys_with_repeats_averaged_and_any_spelling():
    labels = [("rest", "task", "rest", "sums"), ("Rest", "Task", "Rest", "Sums")]
    recordings = [marked(seed, labels[seed % 2]) for seed in range(5)]
    pairing = pairing_of([f"p{at}.edf" for at in range(5)], recordings)
    assert (pairing.measure, pairing.conditions) == (PULSE, ["rest", "task", "sums"])
    pulse = np.array([60_000 / r.intervals_ms.reshape(4, 80).mean(axis=1) for r in recordings])
    peers = [ttest_rel(pulse[:, at], pulse[:, [0, 2]].mean(axis=1)) for at in (1, 3)]
    for contrast, peer in zip(pairing.contrasts, peers, strict=True):
        assert (contrast.change.t, contrast.change.p) == pytest.approx(tuple(peer))
        assert contrast.change.limits == pytest.approx(tuple(peer.confidence_interval()))
    assert pairing.strongest.p == pytest.approx(2 * min(p.pvalue for p in peers), abs=0)


def test_holms_rule_by_hand():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_a_skipped_step_leaves_that_person_out_and_says_so():
    skipped = replace(EXPERIMENTS[0], events=EXPERIMENTS[0].events[:2])
    pairing = pairing_of([NAME] * 6, [skipped, *EXPERIMENTS[1:]])
    assert "of 5 people" in paired_words.sentence(pairing)
    assert "1 of the 6 people lacks" in " ".join(paired_words.grounds(pairing))
    assert "lack" not in " ".join(
        paired_words.grounds(paired(pairing.cases, PULSE, ["rest", FASTER.label]))
    )


def test_halves_of_real_rests_differ_no_more_often_than_chance_allows():
    real("breathing/marsh-*")
    pairing = real_rests.pairing_of([real_rests.halves(rests(person)[0]) for person in marsh()])
    assert real_rests.false_share(pairing, PULSE, classes=300) < 0.09


def test_an_ignored_pacer_is_not_taken_for_a_larger_swing():
    """The pulse's own slow wave has the slower pace, so the paired test alone is fooled."""
    deaf = [simulated_experiment(seed, follows_pacer=False) for seed in range(20)]
    pairing = pairing_of([NAME] * 20, deaf)
    assert pairing.strongest.is_clear and not paired_words.is_announced(pairing)
    assert "few of these swings follow the breath" in paired_words.sentence(pairing)
    untested = ByLabel(members([NAME] * 6, EXPERIMENTS)).pairing(Options(surrogates=0))
    assert "not tested against chance" in paired_words.sentence(untested)
