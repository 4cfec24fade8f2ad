import csv
import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.people import marsh_class
from benchmarks.together import class_of, said_together, simulated_class, steady_in_own_time
from heartdrum.cache import CACHE
from heartdrum.charts.output import chart_rows, drawing
from heartdrum.classroom.findings import (
    SCREENS,
    beats_to_a_breath,
    measures,
    moral,
    necklaces,
    swings,
    together,
)
from heartdrum.classroom.findings.files import class_zip
from heartdrum.experiment.protocol import FASTER, SLOWER, STEPS
from heartdrum.experiment.simulated import as_experiment, simulated_experiment
from heartdrum.methods.options import Options
from rhythm import read
from tests.support import masked, real, swayed_heart

USUAL = Options()


def named(hearts):
    return tuple(
        replace(heart, origin=replace(heart.origin, name=f"Heart {number}"))
        for number, heart in enumerate(hearts)
    )


def without(heart, start_s, end_s):
    lost = (heart.end_times_s > start_s) & (heart.end_times_s < end_s)
    return replace(masked(heart, lost), events=heart.events, origin=heart.origin)


def rows_of(screen):
    return chart_rows(drawing(screen.figure.build, *screen.figure.arguments))


def test_a_class_that_follows_moves_together_only_while_paced():
    hearts = simulated_class(60)  # so many would show their getting ready at the rest's end
    assert list(said_together(hearts).values()) == [False, True, True]
    assert together.screen(hearts, USUAL).sentence == (
        "These hearts are simulated. At rest, our pulses moved together no more than chance "
        "explains. At 12 and 6 breaths a minute they rose and fell together, beyond chance."
    )
    assert "We moved together, yet no heart pulled" in moral.screen(hearts, USUAL).sentence


def test_a_class_that_ignores_the_pacer_is_told_nothing():
    hearts = simulated_class(8, follows_pacer=False)
    said = {title: screen(hearts, USUAL).sentence for title, screen in SCREENS.items()}
    assert "we cannot tell them from chance" in said[together.TITLE]
    assert "more than chance explains" not in said[swings.TITLE]
    assert "Fewer than five hearts were swayed" in said[necklaces.TITLE]
    assert "could not show" in said[moral.TITLE]


def test_hearts_at_the_pacers_rate_in_their_own_time_are_seldom_called_together():
    rng = np.random.default_rng(0)
    calls = [said_together(class_of(steady_in_own_time, 5, rng), seed) for seed in range(60)]
    assert sum(any(own.values()) for own in calls) <= 3


def test_real_people_move_together_while_paced_and_not_at_rest():
    real("breathing/marsh*")
    assert list(said_together(marsh_class()).values()) == [False, True, True]
    stretched = marsh_class(at_our_paces=True)
    assert "larger during “6 breaths a minute”" in swings.screen(stretched, USUAL).sentence


def test_a_rest_in_step_is_told_and_known_breaths_give_their_beats():
    # 60 beats a minute, and a breath of 5 s.
    hearts = named(as_experiment(swayed_heart(6 + more, 5, seconds=201)) for more in range(5))
    assert together.screen(hearts, USUAL).sentence.startswith("Even at rest")
    assert "about 5.0 beats into a breath" in beats_to_a_breath.screen(hearts, USUAL).sentence


def test_the_swings_that_were_put_in_are_paired_and_their_necklaces_hold_a_breaths_beats():
    hearts = named(simulated_experiment(seed, swings_bpm=(8, 16)) for seed in range(5))
    screen = swings.screen(hearts, USUAL)
    assert "For 5 of 5 people" in screen.sentence and "more than chance" in screen.sentence
    assert np.mean(screen.figure.arguments[0], axis=0) == pytest.approx((8, 16), rel=0.15)
    loops = necklaces.screen(hearts, USUAL).necklaces
    for step in (FASTER, SLOWER):
        beats = [heart.heart_rate_bpm / step.paced_per_min for heart in hearts]
        assert [len(loop["places"]) for loop in loops[step.label]] == pytest.approx(beats, abs=0.7)


def test_nothing_is_drawn_of_four_hearts_even_in_a_larger_class():
    hearts = simulated_class(7)
    late = (*(without(heart, 0, 125) for heart in hearts[:3]), *hearts[3:])
    assert {row["step"] for row in rows_of(together.screen(late, USUAL))} == {SLOWER.label}
    assert swings.screen(late, USUAL).figure is None
    assert beats_to_a_breath.screen(late, USUAL).figure is None
    assert list(necklaces.screen(late, USUAL).necklaces) == [SLOWER.label]
    rows = measures.table(measures.design(late, USUAL))
    assert {row["Condition"] for row in rows if row["Pulse (per min)"]} == {SLOWER.label}


def test_the_projectors_table_has_medians_and_no_single_heart():
    hearts = simulated_class(7)
    rows = measures.medians(measures.design(hearts, USUAL))
    (pulse,) = (row for row in rows if row["Measure"] == "Pulse (per min)")
    slow = [heart.select(120, 200).heart_rate_bpm for heart in hearts]
    assert pulse[SLOWER.label] == pytest.approx(np.median(slow))
    assert "Heart " not in str(rows)


def test_the_mean_breaks_off_while_fewer_than_five_are_known():
    first, *others = simulated_class(5)
    rows = rows_of(together.screen((without(first, 140, 150), *others), USUAL))
    unknown_s = [row["time_s"] for row in rows if row.get("mean", 0) is None]
    assert set(np.arange(141.25, 149, 0.5)) <= set(unknown_s) and len(unknown_s) < 50


def test_a_run_that_was_stopped_in_the_rest_gives_screens_without_a_fault():
    steps = [replace(STEPS[0], seconds=50)]
    hearts = tuple(as_experiment(heart.select(0, 50), steps) for heart in simulated_class(5))
    said = [screen(hearts, USUAL).sentence for screen in SCREENS.values()]
    assert "Too few hearts lasted through a paced step" in said[0]
    assert "Fewer than five" in said[1]


def test_a_rehearsal_says_so_on_every_screen_and_in_every_file_and_is_then_forgotten(tmp_path):
    class Owner:
        pass

    hearts, owner, before = simulated_class(6), Owner(), CACHE.bytes
    with CACHE.on_behalf_of(owner):
        for screen in (make(hearts, USUAL) for make in SCREENS.values()):
            assert screen.sentence.startswith("These hearts are simulated.")
            if screen.figure:
                spec = drawing(screen.figure.build, *screen.figure.arguments).spec
                assert spec["title"]["text"] == "Simulated hearts"
                assert "Heart 1" not in json.dumps(rows_of(screen))
        archive = zipfile.ZipFile(io.BytesIO(class_zip(hearts, USUAL)))
    CACHE.forget(owner)
    assert CACHE.bytes <= before
    report, table, *sessions = archive.namelist()
    assert len(sessions) == 6 and all("simulated" in name for name in archive.namelist())
    assert archive.read(report).decode().count("These hearts are simulated.") == len(SCREENS)
    rows = list(csv.DictReader(io.StringIO(archive.read(table).decode("utf-8-sig"))))
    assert len(rows) == 18 and {row["settings.simulated"] for row in rows} == {"True"}
    opened = read(archive.extract(sessions[0], tmp_path))
    assert opened.origin.simulated and np.array_equal(opened.intervals_ms, hearts[0].intervals_ms)


def test_the_zip_of_a_class_that_has_shrunk_below_five_holds_no_session():
    archive = zipfile.ZipFile(io.BytesIO(class_zip((), USUAL)))
    assert archive.namelist() == ["class-report.html", "class-table.csv"]
