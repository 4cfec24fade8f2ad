"""A screen, a loudspeaker and a home of a test's own, with no way out to the network."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager

import numpy as np

from tests.support import program

RATE_HZ = 8000


def until(condition, what, seconds=120):
    """The first true value of `condition()`. Only a failure takes this long."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)
    return value


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def screen():
    """Yields its name for `DISPLAY`."""
    command = (program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0")
    with running(*command, "1400x1000x24", stdout=subprocess.PIPE, text=True) as xvfb:
        yield f":{int(xvfb.stdout.readline())}"


@contextmanager
def loudspeaker(folder):
    """Yields a name for `PULSE_SERVER`, and a function that returns all it has played so far."""
    plug, tape = folder / "plug", folder / "tape"
    server = (
        *(program("pulseaudio"), "-n", "--exit-idle-time=-1", "--use-pid-file=no"),
        *("--realtime=no", "--high-priority=no", "--log-level=error"),
        "--load=module-null-sink sink_name=speaker",
        f"--load=module-native-protocol-unix socket={plug} auth-anonymous=1",
    )
    recorder = (
        *(program("parec"), f"--server=unix:{plug}", "--device=speaker.monitor"),
        *("--format=float32le", "--channels=1", f"--rate={RATE_HZ}", "--latency-msec=100"),
    )
    with running(*server), tape.open("wb") as output:
        until(plug.exists, "PulseAudio")
        with running(*recorder, stdout=output):
            until(lambda: tape.stat().st_size, "the recorder")
            yield f"unix:{plug}", lambda: np.fromfile(tape, "<f4")


@contextmanager
def dead_end():
    """Yields a loopback port that is ours and refuses every connection, to serve as a proxy."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def private_environment(home):
    """Nothing of the user's desktop: no settings, session bus, display, sound server or proxy."""
    kept = {name: os.environ[name] for name in ("PATH", "LANG") if name in os.environ}
    buses = dict.fromkeys(("DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"), "disabled:")
    return {**kept, **buses, "HOME": str(home), "XDG_RUNTIME_DIR": str(home), "NO_AT_BRIDGE": "1"}
