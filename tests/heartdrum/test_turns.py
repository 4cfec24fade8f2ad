"""Visitors compute one after another."""

import threading
import time

import pytest

from heartdrum.turns import Turns


def queued(turns, *jobs):
    """Starts each job once the one before it is waiting, and lets them go when all are."""
    threads = [threading.Thread(target=job, daemon=True) for job in jobs]
    with turns.turn():
        for waiting, thread in enumerate(threads, 1):
            thread.start()
            while len(turns._waiting) < waiting:
                time.sleep(0.001)
    for thread in threads:
        thread.join(30)


def test_all_get_their_picture_in_order_before_any_gets_a_verdict():
    turns, done = Turns(longest_s=60), []

    def visit(name):
        with turns.turn():
            done.append(f"{name} begins")
            time.sleep(0.01)
            done.append(f"{name} picture")
            turns.step_back()
            done.append(f"{name} verdict")

    queued(turns, *(lambda name=name: visit(name) for name in "abc"))
    pictures = [f"{name} {step}" for name in "abc" for step in ("begins", "picture")]
    assert done == [*pictures, "a verdict", "b verdict", "c verdict"]


def test_a_long_turn_stops_holding_the_others_up():
    turns, came = Turns(longest_s=0.05), threading.Event()

    def short():
        with turns.turn():
            came.set()

    with turns.turn():
        threading.Thread(target=short, daemon=True).start()
        assert came.wait(30)


def test_a_failure_hands_the_turn_on():
    turns = Turns(longest_s=60)
    with pytest.raises(KeyError), turns.turn():
        assert not turns.idle_for(-1)
        raise KeyError
    assert turns.idle_for(-1)
