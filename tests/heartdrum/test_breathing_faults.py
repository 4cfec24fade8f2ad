"""Faulty breathing files get their right values. Each caution on breaths fires, and is silent."""

import csv
import html
from dataclasses import replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.cli import main
from heartdrum.methods import breaths
from heartdrum.methods.breaths import belt
from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import PRIVATE, View, from_address
from rhythm import Recording, Session, read, save_session
from rhythm.breathing.belt_faults import Fault
from rhythm.breathing.by_hand import breathing_by_hand
from tests.heartdrum.test_one_result import one_page, opened
from tests.rhythm.test_belts import CHEST, SPOILT, SWAYED, TIMES_S, noise, wearing
from tests.support import real

LEFT_OUT, NO_BREATHING = "is left out", "shows no breathing"


def fault(name):
    return real(f"faults/{name}")[0]


@pytest.fixture
def analysed(objects):
    def analyse(name, *flags):
        (found,) = objects("analyze", fault(name), *flags)
        return found | {"said": " ".join(found["notes"]), "spans": np.array(found["breaths"])}

    return analyse


def none_between(found, start_s, end_s):
    return not np.any((found["spans"][:, 1] > start_s) & (found["spans"][:, 0] < end_s))


def test_a_slipped_belt_has_no_breath_while_it_lies_still(analysed):
    found = analysed("belt_slipped")
    assert found["breathing_rate_per_min"] == pytest.approx(14.9, abs=0.15)
    assert none_between(found, 100, 220) and "lies still" in found["said"]


def test_a_belt_of_noise_gives_way_to_the_estimate(analysed, capsys):
    found = analysed("belt_only_noise")
    assert found["breathing_rate_per_min"] == pytest.approx(14.9, abs=0.1)
    assert found["breath_method"] == "adaptive" and NO_BREATHING in found["said"]
    assert main(["analyze", str(fault("belt_only_noise")), "--breath-method", "recorded"]) == 2
    assert NO_BREATHING in capsys.readouterr().err


def test_a_held_breath_is_no_breath(analysed):
    found = analysed("belt_breath_held")
    assert found["breathing_rate_per_min"] == pytest.approx(15.0, abs=0.3)
    assert found["mean_prq"] == pytest.approx(4.7, abs=0.1)
    assert none_between(found, 60, 105) and "held breath" in found["said"]


def test_jolts_cost_a_faint_belt_only_the_breaths_that_they_hit(analysed):
    found = analysed("belt_faint_with_jolts")
    assert found["breathing_rate_per_min"] == pytest.approx(14.9, abs=0.1)
    assert len(found["breaths"]) >= 70 and "jolted" in found["said"]


def test_no_breath_is_added_where_a_slack_belt_rests_on_its_floor(analysed):
    found = analysed("belt_floor_clipped.csv")
    assert found["breathing_rate_per_min"] == pytest.approx(19.3, abs=0.3)
    # 19 peaks make 18 breaths, of which the first sets off before the first interval has ended.
    assert len(found["breaths"]) == 17 and LEFT_OUT not in found["said"]


def test_an_inverted_belt_is_doubted_and_turned_it_agrees_with_the_upright_one(analysed):
    assert belt.UPSIDE_DOWN in analysed("belt_inverted")["said"]
    turned, upright = analysed("belt_inverted", "--turn-breathing"), analysed("belt_slipped")
    assert belt.UPSIDE_DOWN not in turned["said"] + upright["said"]
    assert turned["spans"][:20] == pytest.approx(upright["spans"][:20], abs=0.1)
    assert turned["settings"]["reading"] == {"turn_breathing": True}


def test_breaths_start_where_the_airflow_turns_positive(analysed):
    times_s, flow = np.loadtxt(fault("airflow_as_volume/p1_resp.csv"), delimiter=",", skiprows=1).T
    rises_s = times_s[1:][(flow[:-1] <= 0) & (flow[1:] > 0)]
    found = analysed("airflow_as_volume")
    assert len(found["breaths"]) == 73 and "is a flow" in found["said"]
    assert np.abs(found["spans"][:, :1] - rises_s).min(axis=1).max() < 0.15


def test_hexoskins_inspirations_are_marks(analysed):
    found = analysed("marks_rr.csv", "--breathing", fault("inspiration.csv"))
    assert found["breathing_rate_per_min"] == pytest.approx(14.9, abs=0.05)
    assert found["spans"][:3, 0] == pytest.approx([4.134, 8.222, 12.118], abs=0.03)


def test_of_a_spirometer_the_volume_is_taken_and_named(analysed):
    found = analysed("spiro_ecg.csv", "--breathing", fault("spiro_vernier.csv"))
    assert found["spans"][:3, 0] == pytest.approx([3, 7, 11], abs=0.05)
    assert "Volumen (L)" in found["said"]


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("labchart_breath_triggers.txt", "breathing signal but no heartbeat"),
        ("piezo_belt_alone.txt", "looks like breathing"),
    ],
)
def test_breathing_alone_is_refused(name, why, capsys):
    assert main(["analyze", str(fault(name))]) == 2
    assert why in capsys.readouterr().err


def said(recording):
    return " ".join(breaths.cautions(recording, Options()))


def test_sound_breathing_has_no_caution_whether_recorded_or_estimated():
    assert said(wearing(CHEST)) == said(SWAYED) == ""
    assert belt.figures(wearing(CHEST)) == []


def test_an_estimate_from_noise_is_called_unclear_unless_a_belt_replaces_it():
    heart = Recording.from_intervals(900 + 10 * noise()[:330])
    assert said(heart) == breaths.UNCLEAR and said(wearing(CHEST, heart)) == ""


@pytest.mark.parametrize("kind", SPOILT, ids=lambda kind: kind.name)
def test_a_caution_says_how_much_is_left_out_and_why(kind):
    recording = wearing(SPOILT[kind])
    assert [why for why in belt.WHY.values() if why in said(recording)] == [belt.WHY[kind]]
    assert any(f"({share}%) {LEFT_OUT}" in said(recording) for share in range(20, 25))
    assert said(recording.select(0, 90)) == ""


def test_many_jolts_are_counted_and_a_few_lost_samples_are_not_mentioned():
    assert "is jolted in 5 places" in said(wearing(CHEST + 30 * ((TIMES_S + 1) // 55)))
    assert said(wearing(np.where(np.arange(len(CHEST)) % 999 == 500, np.nan, CHEST))) == ""


def test_a_dead_belt_says_that_the_estimate_takes_over():
    assert NO_BREATHING in said(wearing(0 * CHEST)) and belt.WHY[Fault.STILL] in said(
        wearing(0 * CHEST)
    )
    assert NO_BREATHING not in said(wearing(SPOILT[Fault.STILL]))


def test_a_belt_is_called_upside_down_but_a_pacer_is_not():
    assert said(wearing(-CHEST)) == belt.UPSIDE_DOWN
    starts_s = np.arange(2.0, 290, 4)
    paced = breathing_by_hand(np.c_[starts_s, starts_s + 2], "paced")
    assert said(replace(SWAYED, signals=paced)) == ""


def test_the_cautions_reach_every_face(run, objects, no_figures, tmp_path):
    session = Session(wearing(-SPOILT[Fault.STILL]))
    save_session(session, path := tmp_path / "a.heartdrum")
    run("report", path, "--surrogates", 19, "-o", tmp_path / "report.html")
    run("analyze", path, "--csv", tmp_path / "a.csv")
    view = View(session, PRIVATE, from_address({"surrogates": "19"}).settings)
    for shown in (
        " ".join(objects("inspect", path)[0]["notes"]),
        (tmp_path / "a.csv").read_text("utf-8"),
        html.unescape((tmp_path / "report.html").read_text("utf-8")),
        *(opened(page, {}, view=view) for page in ("recordings", "coordination")),
    ):
        assert LEFT_OUT in shown and belt.UPSIDE_DOWN in shown


def test_the_page_turns_the_belt_and_back():
    session = Session(wearing(-CHEST))
    app = AppTest.from_function(one_page, args=("recordings",), default_timeout=120)
    app.session_state.view = View(session, PRIVATE, from_address({}).settings)
    app.run().toggle(key="turned").set_value(True).run()
    assert app.session_state.view.session.recording.breathing.values[0] == CHEST[0]
    app.toggle(key="turned").set_value(False).run()
    assert app.session_state.view.session.recording.digest == session.recording.digest


def test_a_saved_session_stays_turned_and_stays_a_flow(run, tmp_path):
    run("convert", fault("airflow_as_volume"), "--turn-breathing", "-o", tmp_path / "a.heartdrum")
    signal = read(tmp_path / "a.heartdrum").breathing
    assert (signal.measures, signal.turned, signal.values[0]) == ("flow", True, np.float32(-0.987))


def test_newer_columns_come_last_though_a_later_file_brings_older_ones(run, tmp_path):
    save_session(Session(wearing(CHEST)), tmp_path / "b.heartdrum")
    (tmp_path / "a.txt").write_text("no beats")
    main(
        [
            "analyze",
            str(tmp_path / "b.heartdrum"),
            str(tmp_path / "a.txt"),
            "--csv",
            str(tmp_path / "o.csv"),
        ]
    )
    header = next(csv.reader((tmp_path / "o.csv").read_text("utf-8").splitlines()))
    is_new = [name.startswith(("swing", "doubts")) for name in header]
    assert "error" in header and any(is_new) and is_new == sorted(is_new)
