"""What a class keeps, shows and forgets, without any socket."""

import gc
import json
import weakref
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heartdrum.cache import CACHE
from heartdrum.classroom import limits, rehearsal, results
from heartdrum.classroom.memory import give_back_memory
from heartdrum.classroom.messages import RefusedError
from heartdrum.classroom.plan import Plan, Run
from heartdrum.classroom.polls import Poll
from tests.heartdrum.classroom.tabs import RUN, START, Scene, Tab, calm, irregular, timed


def class_of(count, **scene):
    scene = Scene(**scene)
    return scene, [scene.join(calm(seed)) for seed in range(count)]


def test_nothing_is_shown_until_there_are_five_hearts():
    scene, _ = class_of(4)
    scene.join()
    scene.join(irregular(0))
    assert (scene.wait().lines, scene.room.hearts()) == ({}, ())
    scene.join(calm(4))
    assert len(scene.wait().lines) == len(scene.room.hearts()) == 5


def test_a_line_holds_its_students_beats_from_the_runs_start():
    scene, students = class_of(5)
    drawn = np.array(scene.wait().lines[students[2].line])
    assert drawn == pytest.approx(calm(2)[-len(drawn) :] - (START, 0), abs=0.051)
    assert drawn[0, 0] < 0


def test_the_last_to_stop_are_not_shown_alone():
    scene, _ = class_of(4)
    scene.join(calm(4, until_s=100))
    assert 100 < max(beats[-1][0] for beats in scene.wait().lines.values()) < 108
    scene.room.hear(scene.room.phones[4], calm(4))
    assert min(beats[-1][0] for beats in scene.wait().lines.values()) > 199


def test_an_irregular_heart_is_counted_like_any_other_and_sends_nothing():
    heard = []
    for sixth in (irregular(1), np.empty((0, 2))):
        scene, _ = class_of(5)
        scene.join(sixth)
        scene.join()
        heard.append((scene.wait().last("room"), sorted(scene.teacher.lines.values())))
        assert len(scene.room.hearts()) == 5
    assert heard[0] == heard[1]
    assert (heard[0][0]["phones"], heard[0][0]["pulses"]) == (7, 6)
    assert "token" not in json.dumps(scene.teacher.heard)


def test_the_order_of_hearts_and_lines_is_not_that_of_joining():
    scene, students = class_of(14, after_s=210)
    joined = [results.recording_of(student, RUN) for student in students]
    assert [heart.digest for heart in scene.room.hearts()] != [one.digest for one in joined]
    assert [student.line for student in students] != sorted(scene.wait().lines)
    for message in (message for message in scene.teacher.heard if message["type"] == "lines"):
        assert message["beats"] == sorted(message["beats"], key=lambda beat: beat[1])


def test_beats_without_consent_are_not_kept():
    scene = Scene()
    scene.room.hear(student := scene.join(), calm(0))
    assert not len(student.beats)


def test_a_withdrawal_removes_a_heart_everywhere_and_keeps_its_vote():
    polls = {"q": Poll(question="?", answers=("a", "b"))}
    scene, students = class_of(6, polls=polls, poll="q")
    scene.room.vote(students[0], {"q": 1})
    scene.room.on_forget((called := []).clear)
    called.append("not yet")
    revision, line = scene.wait().last("room")["revision"], students[0].line
    name = f"Heart {students[0].number}"
    held = next(weakref.ref(heart) for heart in scene.room.hearts() if heart.origin.name == name)

    scene.room.withdraw(students[0])
    gc.collect()
    assert (held(), called) == (None, [])
    assert scene.wait().last("lines")["gone"] == [line]
    assert len(scene.teacher.lines) == len(scene.room.hearts()) == 5
    room = scene.teacher.last("room")
    assert (room["phones"], room["pulses"], room["votes"]["answered"]) == (6, 5, 1)
    assert room["revision"] != revision

    scene.room.withdraw(students[1])
    assert (scene.wait().lines, scene.room.hearts()) == ({}, ())


def test_declining_changes_no_revision():
    scene, _ = class_of(5)
    revision = scene.room.revision
    scene.room.withdraw(scene.join())
    assert scene.room.revision == revision


def test_withdrawing_again_and_again_ends_with_the_beats_gone():
    scene, [student] = class_of(1)
    for _ in range(limits.MOST_WITHDRAWALS):
        student.consent = True
        scene.room.hear(student, calm(0))
        scene.room.withdraw(student)
    student.consent = True
    with pytest.raises(RefusedError, match="too often"):
        scene.room.hear(student, calm(0))
    scene.room.steer(Plan(run=Run("second", START + 211)))
    scene.room.hear(student, calm(0))
    assert len(student.beats)


def test_an_ended_class_leaves_nothing_in_the_cache():
    CACHE.clear()
    scene, students = class_of(5)
    scene.room.hearts()
    with CACHE.on_behalf_of(scene.room):
        results.own_result(students[0], RUN)
    assert CACHE.bytes
    scene.room.end()
    assert (CACHE.bytes, scene.room.hearts(), len(students[0].beats)) == (0, (), 0)
    assert scene.teacher.refusal == students[0].tab.refusal == "ended"


@settings(max_examples=8)
@given(st.randoms(use_true_random=True))
def test_beats_in_any_order_and_sent_twice_give_the_same_lines(random):
    tidy, messy = Scene(after_s=40), Scene(after_s=40)
    parcels = []
    for seed in range(6):
        tidy.join(beats := calm(seed, until_s=40))
        student = messy.join(np.empty((0, 2)))
        parcels += [(student, part) for part in np.array_split(beats, 4)] * 2
    random.shuffle(parcels)
    for parcel in parcels:
        messy.room.hear(*parcel)
        messy.room.tick()
    assert sorted(messy.teacher.lines.values()) == sorted(tidy.wait().lines.values()) != []


def test_a_teacher_who_comes_back_is_sent_everything():
    scene, _ = class_of(5)
    before = scene.wait().lines
    scene.room.welcome_teacher(again := Tab())
    scene.wait()
    assert (scene.teacher.refusal, again.lines) == ("replaced", before)
    assert again.last("room")["phones"] == 5


def test_late_beats_change_the_revision_once_and_the_lobbys_do_not():
    scene = Scene()
    students = [scene.join(calm(seed, until_s=150)) for seed in range(5)]
    revision = scene.wait(5).last("room")["revision"]
    scene.room.hear(students[0], calm(0, from_s=205, until_s=215))
    assert scene.wait(5).last("room")["revision"] == revision
    for seed, student in enumerate(students):
        scene.room.hear(student, calm(seed))
        scene.wait()
    assert scene.wait(5).last("room")["revision"] == revision + 1
    assert min(heart.end_s for heart in scene.room.hearts()) > 199


@pytest.mark.parametrize("run", [None, Run("second", START + 5)])
def test_another_run_drops_the_beats_of_the_last(run):
    scene, students = class_of(5)
    scene.wait()
    scene.room.steer(Plan(run=run))
    assert (scene.wait().lines, scene.room.hearts(), len(students[0].beats)) == ({}, (), 0)


def test_the_lobby_keeps_only_its_last_minute():
    _, [student] = class_of(1, after_s=200, run=None)
    assert student.beats[0, 0] == pytest.approx(START + 140, abs=1)


def test_a_heart_is_an_experiment_as_far_as_the_run_went():
    scene, _ = class_of(5, after_s=95)
    assert not scene.room.is_over
    scene.room.steer(Plan(run=replace(RUN, end=START + 90)))
    heart = scene.room.hearts()[0]
    steps = [(event.time_s, event.duration_s, event.paced_per_min) for event in heart.events]
    assert steps == [(0, 60, None), (60, 30, 12)]
    assert scene.room.is_over and 0 <= heart.start_s < 1 and 89 < heart.end_s <= 90
    assert (heart.breathing.by_hand, heart.origin.sensor) == ("paced", "camera")


def test_a_dropout_stays_a_gap():
    scene = Scene()
    student = scene.join(np.r_[calm(0, until_s=70), calm(0, from_s=90)])
    heart = results.recording_of(student, RUN)
    assert heart.end_times_s[heart.after_gap] == pytest.approx([91], abs=0.5)


def test_a_result_is_private_even_where_the_heart_is_not_shown():
    scene = Scene()
    uneven, silent = scene.join(irregular(0)), scene.join()
    card = results.own_result(uneven, RUN)["card"]
    assert str(uneven.number) not in card["stem"]
    assert json.dumps(card, allow_nan=False)
    assert results.own_result(silent, RUN)["card"] is None


def test_working_ahead_leaves_only_the_last_step_and_changes_no_result():
    beats = rehearsal.simulated_beats()[5] + (START, 0)
    scene = Scene()
    student = scene.join(beats[beats[:, 0] < START + 166])
    CACHE.clear()
    results.work_ahead(student, RUN)
    scene.room.hear(student, beats)
    before = set(CACHE._entries)
    card = results.own_result(student, RUN)
    tested = [key for _, key in set(CACHE._entries) - before if "moved" in key[0].__name__]
    assert len(tested) == 1
    CACHE.clear()
    assert results.own_result(student, RUN) == card


def test_a_hall_fits_and_phones_that_have_gone_make_room():
    scene, [sleeper] = class_of(1)
    scene.room.phone_left(sleeper, sleeper.tab)
    others = [scene.join() for _ in range(limits.MOST_PHONES - 1)]
    scene.clock.now += 1
    scene.room.phone_left(others[7], others[7].tab)
    scene.join(token="new")
    assert sleeper in scene.room.phones and others[7] not in scene.room.phones
    scene.join(token="newer")
    assert sleeper not in scene.room.phones
    with pytest.raises(RefusedError, match="full"):
        scene.join(token="one too many")
    assert scene.join(token="new") in scene.room.phones
    assert scene.wait().last("room")["phones"] == limits.MOST_PHONES >= 300


def test_a_phone_may_hold_the_fastest_heart_and_no_more():
    scene = Scene(after_s=400)
    student = scene.join(timed(np.full(3000, 60_000 / 240), -100, 400))
    assert len(student.beats) == pytest.approx(4 * (60 + 200 + 60), abs=2)
    with pytest.raises(RefusedError, match="more beats"):
        scene.room.hear(student, timed(np.full(3000, 70)))


def test_a_rehearsal_is_fed_at_its_time_and_keeps_real_hearts_out():
    scene, _ = class_of(5, after_s=100, rehearsal=True)
    lines = scene.wait().lines
    assert len(lines) == scene.teacher.last("room")["phones"] == rehearsal.STUDENTS
    assert all(beats[0][0] < 0 and 98 < beats[-1][0] < 100.5 for beats in lines.values())
    scene.wait(110)
    assert [heart.origin.simulated for heart in scene.room.hearts()] == [True] * rehearsal.STUDENTS
    scene.room.steer(Plan(run=RUN))
    assert [heart.origin.simulated for heart in scene.room.hearts()] == [False] * 5
    assert len(scene.wait().lines) == 5


def test_a_rehearsal_has_a_pulse_in_the_lobby_and_votes():
    polls = {"q": Poll(question="?", answers=("a", "b"), closed=True, simulated=True)}
    scene = Scene(run=None, rehearsal=True, polls=polls, poll="q")
    scene.room.vote(scene.join(calm(0)), {"q": 0})
    room = scene.wait().last("room")
    assert room["pulses"] == sum(room["votes"]["counts"]) == rehearsal.STUDENTS


def test_a_rehearsal_that_skips_to_its_end_is_whole():
    scene = Scene(after_s=10, rehearsal=True)
    scene.wait()
    scene.room.steer(Plan(rehearsal=True, run=replace(RUN, start=START - 200)))
    assert not any(heart.after_gap.any() or heart.end_s < 198 for heart in scene.room.hearts())
    assert len(scene.wait().lines) == len(scene.room.hearts()) == rehearsal.STUDENTS


def test_an_ended_class_is_not_kept_alive():
    scene, students = class_of(5)
    scene.wait()
    held = [weakref.ref(one) for one in (scene.room, *students, *scene.room.hearts())]
    scene.room.end()
    del scene, students
    give_back_memory()
    assert not any(one() for one in held)
