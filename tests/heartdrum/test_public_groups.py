"""Compare's groups from PhysioNet, fetched from a stand-in."""

import numpy as np
import pytest
import wfdb
from scipy.stats import ttest_rel
from streamlit.testing.v1 import AppTest

from heartdrum.cohort import findings
from heartdrum.cohort.design import Design
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member
from heartdrum.cohort.public import STUDIES, Arrivals
from heartdrum.ui.views.recordings.drops import DataSet
from rhythm import Recording, Session, physionet
from tests.heartdrum.test_one_result import one_page, text_of
from tests.support import intervals, real

MEDITATORS = STUDIES["meditators"]


def publish(site, record, times_s=None):
    (folder := site / "site/meditation/1.0.0/data").mkdir(parents=True, exist_ok=True)
    times_s = np.cumsum(intervals()) / 1000 if times_s is None else times_s
    (folder / f"{record}.hea").write_text(f"{record} 0 128\n")
    beats = np.round(128 * times_s).astype(int)
    wfdb.wrann(record, "qrs", beats, ["N"] * len(beats), write_dir=str(folder))


def fetched(found):
    shares = []
    found.fetch(shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    return found


def press(app, label):
    assert not next(b for b in app.button if b.label == label).click().run().exception
    return text_of(" ".join(element.proto.body for element in app.get("html")))


@pytest.fixture
def compare():
    """The page, with a data set of the visitor's own."""
    app = AppTest.from_function(one_page, args=("compare",), default_timeout=120)
    mine = Member(Session(Recording.from_intervals(intervals())), Labels("me", "rowers", "rest"))
    app.session_state.data_set = DataSet([mine], own=True)
    return app.run()


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_a_study_arrives_labelled_and_credited_and_nothing_is_stored(mirror, tmp_path, study):
    for record in study.records:
        publish(tmp_path, record)
    found = fetched(Arrivals(study))
    assert not found.shortfall and not (tmp_path / "cache").exists()
    for member in found.members:
        ending = {"before": "pre", "during": "med", "": ""}[member.labels.condition]
        assert member.name == f"meditation {member.labels.subject}{ending}"
        assert member.labels.group == {"C": "Chi", "Y": "yoga", "N": "sleepers"}[member.name[11]]
        assert "Open Data Commons" in member.session.recording.origin.credit
    assert study.title.startswith(str(len({m.labels.subject for m in found.members})))


@pytest.mark.parametrize(
    ("fault", "message"),
    [("silent", "online"), ("cut short", "stopped answering"), ("login page", "could not be read")],
)
def test_when_nothing_arrives_the_cause_is_named(mirror, monkeypatch, fault, message):
    if fault == "silent":
        monkeypatch.setattr(physionet, "TIMEOUT_S", 0.2)
    mirror.fault = fault
    found = fetched(Arrivals(MEDITATORS))
    assert found.shortfall.startswith("None of") and message in found.shortfall
    assert fault == "login page" or len(mirror.asked) <= 4


def test_a_failure_leaves_the_visitors_data_set_in_view(mirror, compare):
    shown = press(compare, MEDITATORS.title)
    assert "None of the recordings arrived" in shown and "1 recording." in shown


def test_what_is_missing_is_named_and_fetched_alone_and_ones_own_set_waits(
    mirror, tmp_path, compare
):
    mine = list(compare.session_state.data_set.members)
    for record in MEDITATORS.records.keys() - {"C2med", "Y1pre"}:
        publish(tmp_path, record)
    shown = press(compare, MEDITATORS.title)
    assert "Only 22 of 24" in shown and "C2med and Y1pre" in shown and "22 real rec" in shown
    for record in ("C2med", "Y1pre"):
        publish(tmp_path, record)
    mirror.asked.clear()
    shown = press(compare, "Fetch the rest")
    assert "24 real rec" in shown and "Only 2" not in shown and "Peng et al." in shown
    assert "1 recording." in press(compare, "Your data set")
    assert compare.session_state.data_set.members == mine
    assert "24 real rec" in press(compare, MEDITATORS.title) and len(mirror.asked) == 4


def test_the_real_meditators_show_the_larger_swing_that_peng_found(mirror, tmp_path, compare):
    for path in real("meditation/[CY]*"):
        publish(tmp_path, path.name.replace(".", ""), np.loadtxt(path)[:, 0])
    assert "cycles rose from “before” to “during” in 12 of 12 people, on average by more" in press(
        compare, MEDITATORS.title
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_plain_finding_follows_a_paired_t_test(seed):
    values = np.random.default_rng(seed).normal(size=(8, 2)) + np.array([0, seed % 3 - 1]) * 2
    members = [Member(None, Labels(str(i), "all", c)) for i in range(8) for c in "ab"]
    design = Design(members, [{"pcr": value} for value in values.flat])
    said, test = findings.on_groups(design, "pcr", ["a", "b"]), ttest_rel(*values.T)
    assert ("by more than chance" in said) == (test.pvalue <= 0.05)
    assert (" fell " in said) == (test.statistic > 0)
    assert f"in {sum(np.sign(a - b) == np.sign(test.statistic) for a, b in values)} of 8" in said
