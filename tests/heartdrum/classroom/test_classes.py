"""Many classes on one server, their codes, and guessing them."""

import re

import pytest

from heartdrum.classroom import codes, limits
from heartdrum.classroom.classes import Classes
from heartdrum.classroom.messages import RefusedError
from heartdrum.classroom.pace import Allowance, network_of
from heartdrum.classroom.plan import Plan
from tests.heartdrum.classroom.tabs import Clock, Tab
from tests.support import ROOT


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def classes(clock):
    return Classes(clock)


def taught(classes, code, tab=None):
    classroom = classes.open(f"key of {code}", code)
    classroom.welcome_teacher(tab or Tab())
    classroom.steer(Plan())
    return classroom


def reason_of(work, *arguments):
    with pytest.raises(RefusedError) as refusal:
        work(*arguments)
    return refusal.value.reason


def test_a_code_follows_from_its_key_and_can_be_typed_loosely():
    code = codes.code_of("0" * 32)
    assert code == codes.code_of("0" * 32) != codes.code_of("0" * 31 + "1")
    assert re.fullmatch("[^0OQ1IL2Z5S6G8B]{6}", code)
    assert codes.as_typed(f" {code[:3].lower()}-{code[3:]}") == code != codes.as_typed(code + "AA")


def test_a_code_does_not_let_another_key_steer(classes):
    taught(classes, "A")
    assert reason_of(classes.open, "another key", "A") == "taken"
    assert classes.of_key("another key") is None


def test_phones_wait_until_the_class_has_its_plan(classes):
    classroom = classes.open("key", "A")
    assert reason_of(classes.find, "A") == "unknown"
    classroom.steer(Plan())
    assert classes.find("A") is classroom


def test_an_ended_class_stays_ended(classes):
    classes.end(taught(classes, "A"))
    assert classes.of_key("key of A") is None
    assert reason_of(classes.find, "A") == reason_of(classes.open, "key of A", "A") == "ended"


def test_a_full_server_gives_up_only_a_deserted_class(classes):
    tabs = [Tab() for _ in range(limits.MOST_CLASSES)]
    held = [taught(classes, str(number), tab) for number, tab in enumerate(tabs)]
    held[0].welcome_phone("token", Tab())
    held[0].teacher_left(tabs[0])
    assert reason_of(taught, classes, "new") == "full"
    held[1].teacher_left(tabs[1])
    taught(classes, "new")
    assert reason_of(classes.find, "1") == "unknown"


def test_a_class_is_idle_without_its_teacher_or_without_steering(classes, clock):
    left, untouched = taught(classes, "A", tab := Tab()), taught(classes, "B")
    left.teacher_left(tab)
    clock.now += limits.TEACHER_AWAY_S - 1
    assert not left.is_idle
    clock.now += 2
    assert left.is_idle and not untouched.is_idle
    clock.now += limits.UNSTEERED_S
    untouched.steer(Plan())  # as after every welcome
    assert untouched.is_idle
    untouched.steer(Plan(showing="vote"))
    assert not untouched.is_idle


def guess(classes, count, address="school"):
    return [classes.wait_s(address, f"wrong {number}") for number in range(count)]


def test_guessing_is_slowed_and_a_right_guess_no_less(classes, clock):
    taught(classes, "RIGHT", Tab("elsewhere"))
    assert guess(classes, limits.CODES_AT_ONCE + 4) == [0] * limits.CODES_AT_ONCE + [1, 2, 3, 4]
    assert classes.wait_s("school", "RIGHT") == classes.wait_s("school", "RIGHT") == 5
    assert reason_of(classes.wait_s, "school", "one more") == "flood"
    assert classes.wait_s("another school", "RIGHT") == 0
    clock.now += 6
    assert classes.wait_s("school", "one more") == 0


def test_a_guesser_does_not_lock_out_their_own_school(classes):
    reason_of(guess, classes, 100)
    assert classes.wait_to_open_s("school", "key") == 0
    taught(classes, "A")
    taught(classes, "B", Tab("elsewhere")).welcome_phone("token", Tab())
    assert {classes.wait_s("school", code) for code in "AB" * 300} == {0}


def test_a_hall_that_is_back_before_its_teacher_is_not_slowed(classes):
    assert {classes.wait_s("school", "A") for _ in range(3000)} == {0}


def test_opening_classes_is_no_faster_way_to_guess(classes):
    waits_s = [classes.wait_to_open_s("school", str(n)) for n in range(limits.CODES_AT_ONCE + 1)]
    assert waits_s[-2:] == [0, 1]


def test_one_ipv6_network_is_one_address():
    assert network_of("2001:db8::1") == network_of("2001:db8::2") != network_of("2001:db8:1::1")
    assert network_of("::ffff:192.0.2.1") == network_of("192.0.2.1") != network_of("192.0.2.2")


def test_an_allowance_is_never_saved_up_beyond_its_size():
    allowance = Allowance(at_once=2, a_second=4)
    for _ in range(2):
        assert allowance.wait_s(1000) == 0
        allowance.take()
    assert (allowance.wait_s(1000), allowance.wait_s(1000.25)) == (0.25, 0)


def test_the_docs_state_every_limit():
    section = (ROOT / "docs/classroom.md").read_text("utf-8").partition("Limits of a class\n")[2]
    stated = {int(digits.replace(",", "")) for digits in re.findall(r"\d[\d,]*", section)}
    units = (1, 60, 1000, 1024, 3600, 86_400, 1024**2)
    for name, value in vars(limits).items():
        assert not name.isupper() or any(value / unit in stated for unit in units), name
