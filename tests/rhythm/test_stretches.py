"""From events to labelled stretches."""

import numpy as np
import pytest

from rhythm.recording import Event, Recording
from rhythm.stretches import labelled_stretches


def heart(*events):
    return Recording.from_intervals([1000] * 600, events=[Event(*event) for event in events])


def spans(*events, within=None):
    found = labelled_stretches(heart(*events), within)
    return [(s.label, s.start_s, s.end_s) for s in found.stretches]


def test_durations_are_kept_in_time_order_with_repeats_and_overlaps():
    found = spans((200, "rest", 50), (0, "rest", 100), (90, "task", 60))
    assert found == [("rest", 0, 100), ("task", 90, 150), ("rest", 200, 250)]


def test_a_marker_lasts_until_the_next_or_the_end():
    assert spans((30, "rest"), (200, "task")) == [("rest", 30, 200), ("task", 200, 600)]
    assert spans((0, "rest"), (100, "task", 50)) == [("rest", 0, 100), ("task", 100, 150)]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("task start", "task end"),
        ("start_task", "stop_task"),
        ("taskStart", "taskEnd"),
        ("Start of task", "End of Task"),
        ("task/onset", "task/offset"),
        ("task", "task end"),
        ("task", "END"),
    ],
)
def test_an_end_closes_a_stretch_and_begins_none(start, end):
    assert spans((100, start), (200, end)) == [("task", 100, 200)]


@pytest.mark.parametrize("label", ["friend", "Startle", "WEEKEND", "endurance", "light off"])
def test_a_word_that_only_holds_start_or_end_is_a_label(label):
    assert spans((100, label)) == [(label, 100, 600)]


def test_a_remark_inside_a_stretch_cuts_nothing_but_a_frame_silences_nothing():
    assert spans((0, "rest", 100), (40, "cough")) == [("rest", 0, 100)]
    found = spans((0, "study start"), (10, "rest"), (200, "task"), (500, "study end"))
    assert found == [("study", 0, 500), ("rest", 10, 200), ("task", 200, 500)]


def test_epochs_of_one_stage_are_one_stretch():
    epochs = [(30 * at, "wake" if at < 4 else "N2", 30) for at in range(10)]
    assert spans(*epochs) == [("wake", 0, 120), ("N2", 120, 300)]


@pytest.mark.parametrize("name", [lambda at: f"S {at % 3}", lambda at: f"trial {at}"])
def test_stimuli_neither_begin_a_stretch_nor_cut_one(name):
    stimuli = [(101 + 1.5 * at, name(at)) for at in range(200)]
    blocks = [(0, "S 10"), (100, "S 20"), (402, "S 30")]
    assert spans(*blocks, *stimuli) == [("S 10", 0, 100), ("S 20", 100, 402), ("S 30", 402, 600)]
    alone = labelled_stretches(heart(*stimuli))
    assert (alone.stretches, alone.stimuli) == ((), 200)


def test_many_long_blocks_are_no_stimuli():
    assert len(spans(*((25 * at, "AB"[at % 2]) for at in range(24)))) == 24


def test_too_short_a_stretch_or_one_without_beats_is_set_aside():
    found = labelled_stretches(heart((0, "brief", 9), (20, "fine", 10), (700, "late", 60)))
    assert [s.label for s in found.stretches] == ["fine"]
    assert [s.label for s in found.too_short] == ["brief", "late"]


def test_a_selection_cuts_stretches_and_keeps_a_marker_from_before_it():
    found = spans((0, "rest"), (200, "task"), (400, "late"), within=(100, 300))
    assert found == [("rest", 100, 200), ("task", 200, 300)]


@pytest.mark.parametrize("seed", range(20))
def test_any_events_give_stretches_that_can_be_selected_whatever_their_order(seed):
    rng = np.random.default_rng(seed)
    labels = ["a", "b", "a start", "a end", "end", "start", " "]
    events = [
        (rng.uniform(-50, 700), str(rng.choice(labels)), rng.choice([0, rng.uniform(0, 99)]))
        for _ in range(rng.integers(15))
    ]
    found = spans(*events)
    assert found == spans(*events[::-1]) == sorted(found, key=lambda span: span[1])
    assert all(len(heart().select(start, end)) >= 8 for _, start, end in found)
