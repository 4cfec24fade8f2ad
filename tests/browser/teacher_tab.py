"""A teacher without a browser, and a heart without a camera, for tests of the student's page."""

import json
import secrets
import time
from contextlib import contextmanager

import numpy as np
from websockets.sync.client import connect

from heartdrum.experiment.protocol import FASTER, REST, SLOWER

POLL = {"question": "When does the pulse speed up?", "answers": ["Breathing in", "Breathing out"]}
SWINGS_BPM = {FASTER: 7, SLOWER: 15}


class TeacherTab:
    def __init__(self, socket):
        self.socket = socket
        self.plan = {"showing": "lobby", "rehearsal": False, "run": None, "polls": {}, "poll": None}
        self.send("hello", key=secrets.token_hex(16))
        self.code = self.hears("welcome")["code"]
        self.steer()
        self.hears("room")

    def send(self, kind, **fields):
        self.socket.send(json.dumps({"type": kind, **fields}))

    def hears(self, kind, **fields):
        """The next such message."""
        wanted = {"type": kind, **fields}
        while not wanted.items() <= (message := json.loads(self.socket.recv(30))).items():
            pass
        return message

    def steer(self, **changes):
        self.plan |= changes
        self.send("steer", plan=self.plan)

    def run(self, ago_s):
        """Begins a new run, and returns its start."""
        run = {"id": secrets.token_hex(4), "start": round(time.time() - ago_s, 3), "end": None}
        self.steer(showing="experiment", run=run)
        return run["start"]

    def give(self, evaluate, start, heart):
        """Begins a run in the past. A student's page gets this heart just as it hears of it."""
        add = f"() => heartdrumSeat.add({json.dumps(heart)})"
        evaluate(f"heartdrumSeat.line.addEventListener('state', {add}, {{ once: true }})")
        self.steer(showing="experiment", run={"id": "past", "start": start, "end": None})


@contextmanager
def teaching(address):
    url = f"{address.replace('http', 'ws')}/class/teacher"
    # With a full queue of unread messages, closing would wait for its time-out.
    with connect(url, proxy=None, max_queue=None) as socket:
        yield TeacherTab(socket)


def following_heart(start):
    """As a student's tab holds it: a pulse of 70 that swings as `SWINGS_BPM` says."""
    times_s, from_s = np.arange(-5, 202, 0.01), REST.seconds
    pulse = 70 + np.interp(times_s, np.arange(0, 202, 2), np.random.default_rng(0).normal(size=101))
    for step, swing in SWINGS_BPM.items():
        turns = (times_s - from_s) * step.paced_per_min / 60
        during = (turns >= 0) & (times_s < from_s + step.seconds)
        pulse += during * swing / 2 * np.sin(2 * np.pi * turns)
        from_s += step.seconds
    counted = np.cumsum(pulse) * 0.01 / 60
    beats = start + np.interp(np.arange(int(counted[-1])), counted, times_s)
    intervals = (1000 * np.diff(beats)).round()
    return {"times": beats[1:].round(3).tolist(), "intervals": intervals.tolist(), "frames": []}
