from dataclasses import replace

import numpy as np
import pytest

from heartdrum.methods import numbers, synchronisation, table_row
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation.spells import spells
from heartdrum.samples import load_sample
from heartdrum.ui.kit.address import from_address, to_address
from heartdrum.ui.views.synchrogram import EXAMPLE, has_something_to_see
from heartdrum.ui.widgets.synchrogram.picture import opening_beat, picture, row
from rhythm import breaths, read, simulate
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.errors import NotEnoughDataError
from tests.support import real

QUICK = Options(surrogates=39)


def sample(name):
    return load_sample(name).selected


def steady(*stages):
    """A beat a second, with so many beats to a breath for so many beats."""
    steps = np.concatenate([np.full(beats, 2 * np.pi / ratio) for ratio, beats in stages])
    beat = np.arange(len(steps))
    return Synchrogram(beat + 1.0, np.cumsum(steps), beat, np.ones_like(beat), estimated=False)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("7to2", {}, "Yes, more than chance explains: mostly 7 beats to 2 breaths."),
        ("uncoupled", {}, "chance could do that"),
        ("breathing", {}, "chance could do that"),
        ("7to2", {"breath_method": "adaptive"}, "only guessed"),
        ("7to2", {"sync_surrogate": "shuffled"}, "cannot tell with this test"),
        ("7to2", {"surrogates": 0}, "without a test"),
        ("hour", {}, "hardly shows"),
        ("ectopic", {}, "too short or too broken"),
    ],
)
def test_the_plain_answer_is_yes_only_when_the_test_shows_coupling(name, changes, words):
    said = synchronisation.plain(sample(name), replace(QUICK, **changes))
    assert words in said
    assert said.startswith("Yes") == words.startswith("Yes")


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
    gram = steady((4, 200), (3.5, 300))
    found = synchronisation.of_synchrogram(gram)
    assert len(found.epochs) == 1
    first, second = spells(gram, found, 30)
    assert (str(first.ratio), str(second.ratio)) == ("4:1", "7:2")
    assert first.last == second.first == pytest.approx(200, abs=5)
    assert first.seconds + second.seconds == found.total_s


def test_it_opens_in_the_longest_epoch_and_the_first_follows_the_last():
    own = row(steady((4, 100), (4.167, 300), (4, 300), (4.167, 300)), 30.0)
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


def test_only_a_recording_with_little_to_see_gives_way_to_the_example():
    dull = [sample("five-minutes"), sample("hour"), sample("4to1").select(0, 30)]
    assert not any(has_something_to_see(heart, QUICK) for heart in dull)
    assert has_something_to_see(sample("breathing"), QUICK)
    assert has_something_to_see(sample("7to2"), Options(breath_method="adaptive"))


def test_an_m_of_one_that_was_asked_for_survives_in_the_address():
    assert not from_address({}).settings["fixed_m"]
    assert from_address(to_address(from_address({"m": "1"}))).settings["fixed_m"]


def test_an_estimated_phase_follows_the_counted_breaths_or_says_that_it_does_not():
    for name, warned in (("Y2.pre", False), ("Y3.pre", True)):
        recording = read(*real(f"meditation/{name}"))
        ratio = synchronisation.result(recording, Options()).frequency_ratio
        assert (ratio > 1.15 * breaths(recording).mean_prq) == warned
        assert ("Trust the count" in synchronisation.cautions(recording, Options())[-1]) == warned
