from dataclasses import replace

import numpy as np
import pytest

from heartdrum.methods import numbers, synchronisation, table_row
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import words
from heartdrum.methods.synchronisation.spells import spells
from heartdrum.samples import load_sample
from heartdrum.ui.kit.address import from_address, to_address
from heartdrum.ui.views.coordination.synchrogram import EXAMPLE
from heartdrum.ui.widgets.synchrogram.picture import opening_beat, picture, row
from rhythm import breaths, read, simulate
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.errors import NotEnoughDataError
from tests.support import real, steady_gram

QUICK = Options(surrogates=39)


def sample(name):
    return load_sample(name).selected


@pytest.mark.parametrize(
    ("name", "changes", "answer", "said"),
    [
        ("7to2", {}, "Yes: 7 beats to 2 breaths.", "sway explains, mostly 7 beats to 2 breaths."),
        ("7to2", {"sync_surrogate": "breath"}, "Yes: 7 beats to 2 breaths.", "The beats lock"),
        ("uncoupled", {}, "Not beyond what sway explains.", "a heart that is only swayed"),
        ("breathing", {}, "Not beyond what sway explains.", "a heart that is only swayed"),
        ("7to2", {"breath_method": "adaptive"}, "That takes the recorded", "Under Settings"),
        ("7to2", {"sync_surrogate": "shuffled"}, "That takes the test", "choose free hearts"),
        ("7to2", {"surrogates": 0}, "Not tested.", "not tested against chance"),
        ("hour", {}, "That takes a recorded breath.", "A recorded breath would show"),
        ("ectopic", {}, "That takes a recorded breath.", "A recorded breath would show"),
    ],
)
def test_the_answer_is_yes_only_for_a_lock_and_else_says_what_would_tell(
    name, changes, answer, said
):
    given = sample(name), replace(QUICK, **changes)
    assert synchronisation.answer(*given).startswith(answer)
    assert said in synchronisation.plain(*given)


def test_a_short_stretch_with_its_breath_asks_for_a_longer_one():
    assert "longer stretch" in synchronisation.answer(sample("4to1").select(0, 25), QUICK)


@pytest.mark.parametrize("way", ["paced", "tapped"])
def test_beside_a_pacer_the_verdict_is_withheld_with_a_caution(way):
    starts_s = sample("4to1").end_times_s[::4]
    signals = breathing_by_hand(np.column_stack([starts_s, starts_s + 1.6]), way)
    given, is_paced = (replace(sample("4to1"), signals=signals), QUICK), way == "paced"
    assert synchronisation.numbers(*given)["test"]["coupled"] is (None if is_paced else True)
    assert synchronisation.answer(*given).startswith("Yes") != is_paced
    assert ("cannot show locking" in synchronisation.sentence(*given)) == is_paced
    assert synchronisation.cautions(*given) == [words.ONLY_ASKED_FOR] * is_paced


def test_the_older_surrogates_say_what_they_show():
    said = synchronisation.sentence(sample("breathing"), replace(QUICK, sync_surrogate="breath"))
    assert "39 breath surrogates" in said and "which sway alone can beat" in said
    assert "no better than sway explains" in said and "39 free hearts" in said


def test_too_weak_a_breath_keeps_every_key_and_gives_no_number():
    weak, clear = (
        numbers(sample(name), QUICK, [synchronisation])["synchronisation"]
        for name in ("hour", "five-minutes")
    )
    assert weak.keys() == clear.keys()
    assert table_row(weak["test"]).keys() == table_row(clear["test"]).keys()
    assert set(table_row(weak).values()) == {None, "estimated", "shuffled"}
    assert clear["seconds_per_10_min"] > 0
    assert [f.name for f in synchronisation.figures(sample("hour"), QUICK)] == ["Synchrogram"]
    for measure in (synchronisation.result, synchronisation.test):
        with pytest.raises(NotEnoughDataError, match="noise"):
            measure(sample("hour"), QUICK)


def test_the_report_draws_seven_to_two_over_two_breaths():
    assert synchronisation.figures(sample("7to2"), QUICK)[0].arguments[1] == 2


def test_an_epoch_that_changes_its_ratio_is_named_in_parts():
    gram = steady_gram((4, 200), (3.5, 300))
    found = synchronisation.of_synchrogram(gram)
    assert len(found.epochs) == 1
    first, second = spells(gram, found)
    assert (str(first.ratio), str(second.ratio)) == ("4:1", "7:2")
    assert first.last == second.first == pytest.approx(200, abs=5)
    assert first.seconds + second.seconds == found.total_s
    assert first.is_named and second.is_named


def test_a_brief_epoch_is_shaded_but_not_named():
    (brief,) = row(steady_gram((22 / 3, 60)), 30.0).epochs
    assert (str(brief.ratio), brief.is_named) == ("22:3", False)


def test_it_opens_in_the_longest_epoch_and_the_first_follows_the_last():
    own = row(steady_gram((4, 100), (4.167, 300), (4, 300), (4.167, 300)), 30.0)
    short, long = own.epochs
    assert 400 < opening_beat(own) < 450
    later = [picture({"own": own}, None, edges)["laterEpoch"] for edges in ((0, 300), (750, 900))]
    assert later == [long.first, short.first]


def test_the_example_has_an_epoch_while_it_is_locked_and_none_while_it_drifts():
    heart = simulate(EXAMPLE, seed=0).recording
    (epoch,) = synchronisation.result(heart, QUICK).epochs
    assert str(epoch.ratio) == "4:1"
    assert epoch.start_s < 15
    assert epoch.end_s == pytest.approx(EXAMPLE[0].duration_s, abs=15)


def test_an_m_of_one_that_was_asked_for_survives_in_the_address():
    assert not from_address({}).settings["fixed_m"]
    assert from_address(to_address(from_address({"m": "1"}))).settings["fixed_m"]


def test_an_estimated_phase_follows_the_counted_breaths_or_says_that_it_does_not():
    for name, warned in (("Y2.pre", False), ("Y3.pre", True)):
        recording = read(*real(f"meditation/{name}"))
        ratio = synchronisation.result(recording, Options()).frequency_ratio
        assert (ratio > 1.15 * breaths(recording).mean_prq) == warned
        estimated, *more = synchronisation.cautions(recording, Options())
        assert "estimated from the very beats" in estimated
        assert ["Trust the count" in caution for caution in more] == [True] * warned
