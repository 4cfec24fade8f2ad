"""The class over real websockets, on a server of the test's own on loopback."""

import asyncio
import json
import socket
import threading
import time
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest
import uvicorn
from starlette.applications import Starlette
from websockets.exceptions import ConnectionClosed, InvalidStatus

from benchmarks.phones import Crowd, socket_to
from heartdrum.classroom import limits
from heartdrum.classroom.classes import Classes
from heartdrum.classroom.routes import Sockets
from heartdrum.experiment.simulated import simulated_experiment
from heartdrum.ui.shell import server as shell

POLL = {"question": "Which?", "answers": ["This", "That"]}
ME = {"type": "me", "consent": True, "pulse": True, "guess": None, "votes": {}}


@contextmanager
def served(routes, port=0):
    with socket.create_server(("127.0.0.1", port)) as listening:
        listening.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 8192)  # soon full
        config = uvicorn.Config(
            Starlette(routes=routes),
            log_config=None,
            ws="websockets-sansio",
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=2,
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listening],), daemon=True)
        thread.start()
        try:
            yield f"http://127.0.0.1:{listening.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()


def port_of(url):
    return int(url.rpartition(":")[2])


@pytest.fixture(autouse=True)
def no_fault_is_logged(caplog):
    yield
    assert not [record for record in caplog.get_records("call") if record.levelname == "ERROR"]


@pytest.fixture(scope="module")
def hearts():
    return [simulated_experiment(seed) for seed in range(6)]


@pytest.fixture(scope="module")
def classes():
    return Classes()


@pytest.fixture(scope="module")
def url(classes):
    with served(Sockets(classes).routes("/")) as url:
        yield url


@pytest.fixture
def crowd():
    with Crowd() as crowd:
        yield crowd


@pytest.fixture(scope="module")
def code(url):
    with Crowd() as crowd:
        yield crowd.teach(url).code


def exchange(url, side, *messages, **options):
    """All that the server sends until it closes."""

    async def talk():
        heard = []
        async with await socket_to(url, side, **options) as line, asyncio.timeout(30):
            try:
                for one in messages:
                    await line.send(one if isinstance(one, str | bytes) else json.dumps(one))
            except ConnectionClosed:
                pass
            async for text in line:
                heard.append(json.loads(text))
        return heard

    return asyncio.run(talk())


def hello(code, token="token"):
    return {"type": "hello", "code": code, "token": token}


def test_a_restart_loses_no_beat_and_no_vote(crowd, hearts):
    with served(Sockets(first := Classes()).routes("/")) as url:
        teacher = crowd.teach(url)
        phones = crowd.join(url, code := teacher.code, [*hearts[:5], None])
        crowd.call(teacher.start(ago_s=210))
        crowd.call(teacher.steer(polls={"q": POLL}, poll="q"))
        crowd.all(phone.tell(votes={"q": n % 2}) for n, phone in enumerate(phones))
        crowd.call(teacher.steer(polls={"q": POLL | {"closed": True}}))
        crowd.call(teacher.until(lambda: len(teacher.lines) == 5 and teacher.room["votes"]))
        before = sorted(heart.end_times_s.tolist() for heart in first.of_key(teacher.key).hearts())
    teacher.lines, teacher.room = {}, {"phones": 0}
    with served(Sockets(second := Classes()).routes("/"), port_of(url)):
        crowd.call(teacher.until(lambda: len(teacher.lines) == 5 and teacher.room["phones"] == 6))
        crowd.all(phone.arrived() for phone in phones)
        crowd.call(teacher.until(lambda: teacher.room["votes"]["counts"] == [3, 3]))
        after = sorted(heart.end_times_s.tolist() for heart in second.of_key(teacher.key).hearts())
    assert (teacher.code, len(after), after) == (code, 5, before)
    assert all(state["run"] for phone in phones for state in phone.heard["state"][1:])


def test_two_classes_never_see_each_other(url, crowd, hearts):
    ours, theirs = crowd.teach(url), crowd.teach(url)
    phones, [other] = crowd.join(url, ours.code, hearts), crowd.join(url, theirs.code, [None])
    crowd.call(ours.start(ago_s=30))
    crowd.call(ours.until(lambda: len(ours.lines) == 6))
    crowd.call(phones[0].tell(consent=False))
    crowd.call(ours.until(lambda: len(ours.lines) == 5))
    crowd.call(ours.send("end"))
    assert crowd.call(phones[1].until(lambda: phones[1].heard["refused"]))[0]["reason"] == "ended"
    crowd.call(theirs.until(lambda: theirs.room.get("phones") == 1))
    assert (theirs.lines, other.heard["refused"], other.heard["state"][-1]["run"]) == ({}, [], None)


def test_a_result_asked_for_early_comes_at_the_end_and_to_its_owner_alone(url, crowd, hearts):
    teacher = crowd.teach(url)
    crowd.call(teacher.start(ago_s=199.5))
    own, other = crowd.join(url, teacher.code, hearts[:2])
    crowd.call(own.tell(guess="slower"))
    assert "You guessed it" in crowd.call(own.result())["card"]["answer"]
    assert time.time() >= teacher.plan["run"]["start"] + 200
    assert not (other.heard["result"] or teacher.heard["result"])
    crowd.call(own.tell(consent=False))
    assert crowd.call(own.result())["card"] is None


def test_the_same_token_replaces_the_older_socket(url, crowd):
    teacher = crowd.teach(url)
    [phone] = crowd.join(url, teacher.code, [None])
    assert exchange(url, "phone", hello(teacher.code, phone.token), "")[0]["type"] == "welcome"
    assert crowd.call(phone.until(lambda: phone.heard["refused"]))[0]["reason"] == "replaced"


def beats(*rows):
    return {"type": "beats", "beats": list(rows)}


ABSURD = {
    "no JSON": lambda _: "{",
    "bytes": lambda _: b"{}",
    "a list": lambda _: [],
    "deeply nested": lambda _: "[" * 9000,
    "too large": lambda _: ME | {"more": "x" * limits.PHONE_MESSAGE_BYTES},
    "no type": lambda _: {"type": ["me"]},
    "the teacher's": lambda _: {"type": "end"},
    "NaN": lambda now: beats([now, float("nan")]),
    "a NaN to be echoed": lambda _: {"type": "ping", "sent": float("nan")},
    "a huge integer": lambda _: beats([10**400, 800]),
    "far ahead": lambda now: beats([now + 3600, 800]),
    "far back": lambda _: beats([0, 800]),
    "a negative interval": lambda now: beats([now, -800]),
    "a long interval": lambda now: beats([now, limits.LONGEST_INTERVAL_MS + 1]),
    "text for a number": lambda now: beats([now, "800"]),
    "half a beat": lambda now: beats([now]),
    "too many beats": lambda now: beats(*[[now, 800]] * (limits.MOST_BEATS_A_MESSAGE + 1)),
    "text for consent": lambda _: ME | {"consent": "no"},
    "free text for a guess": lambda _: ME | {"guess": "Alex"},
    "a vote for no answer": lambda _: ME | {"votes": {"q": -1}},
}


@pytest.mark.parametrize("name", ABSURD)
def test_an_absurd_message_is_refused(url, code, name):
    heard = exchange(url, "phone", hello(code), ME, ABSURD[name](time.time()))
    assert [message["type"] for message in heard] == ["welcome", "state", "refused"]
    assert heard[-1]["reason"] == "invalid"


@pytest.mark.parametrize(
    "change",
    [
        {"showing": "anything"},
        {"rehearsal": 1},
        {"run": {"id": "a", "start": float("inf"), "end": None}},
        {"run": {"id": "", "start": 0}},
        {"polls": {"q": {}}},
        {"poll": []},
        {"more": "x" * limits.TEACHER_MESSAGE_BYTES},
    ],
    ids=lambda change: next(iter(change)),
)
def test_an_absurd_plan_is_refused(url, change):
    plan = {"showing": "lobby", "rehearsal": False, "run": None, "polls": {}} | change
    sent = {"type": "hello", "key": "0" * 32}, {"type": "steer", "plan": plan}
    assert exchange(url, "teacher", *sent)[-1]["reason"] == "invalid"


def test_nobody_gets_in_without_the_right_hello(url, code):
    for side, first, reason in (
        ("phone", hello("WRONG"), "unknown"),
        ("phone", hello(code, ""), "invalid"),
        ("phone", ME, "invalid"),
        ("teacher", {"type": "hello", "key": code}, "invalid"),
    ):
        assert [message["reason"] for message in exchange(url, side, first)] == [reason]


def test_a_flood_is_refused_and_a_refill_is_none(url, code):
    refill = [ME, *[beats([time.time(), 800])] * (limits.MOST_BEATS // 200 + 1), *[ME] * 30]
    assert exchange(url, "phone", hello(code), *refill, "")[-1]["reason"] == "invalid"
    assert exchange(url, "phone", hello(code), *[ME] * 1000)[-1]["reason"] == "flood"


def test_a_silent_socket_is_closed(url, code, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(limits, "HELLO_WITHIN_S", 0.05)
        assert exchange(url, "phone") == []
    monkeypatch.setattr(limits, "SILENT_S", 0.05)
    assert len(exchange(url, "phone", hello(code))) == 2


def test_a_phone_that_does_not_read_is_dropped_and_holds_up_nobody(url, crowd):
    teacher = crowd.teach(url)
    [reader] = crowd.join(url, teacher.code, [None])

    async def stalled():
        line = await socket_to(url, "phone")
        line.transport.get_extra_info("socket").setsockopt(
            socket.SOL_SOCKET, socket.SO_RCVBUF, 4096
        )
        await line.send(json.dumps(hello(teacher.code)))
        line.transport.pause_reading()
        return line

    line = crowd.call(stalled())
    crowd.call(teacher.until(lambda: teacher.room.get("phones") == 2))
    for number in range(60):
        poll = {"question": str(number), "answers": ["é" * 600] * 12}
        crowd.call(teacher.send("steer", plan=teacher.plan | {"polls": {"q": poll}, "poll": "q"}))
        crowd.call(reader.until(lambda sent=number + 2: len(reader.heard["state"]) == sent))
    crowd.call(teacher.until(lambda: teacher.room["phones"] == 1))
    crowd.call(line.close())
    assert len(reader.heard["welcome"]) == 1


def test_another_sites_page_is_refused(url):
    for origin in ("https://elsewhere.example", "null", "http://127.0.0.1", "http://["):
        with pytest.raises(InvalidStatus, match="403"):
            exchange(url, "teacher", origin=origin)
    assert exchange(url, "phone", hello("WRONG"), origin=url)[0]["reason"] == "unknown"


def test_an_idle_class_is_forgotten(crowd, monkeypatch):
    with served(Sockets(classes := Classes()).routes("/")) as url:
        teacher = crowd.teach(url)
        [phone] = crowd.join(url, teacher.code, [None])
        monkeypatch.setattr(limits, "TEACHER_AWAY_S", 0)
        crowd.call(teacher.close())
        assert crowd.call(phone.until(lambda: phone.heard["refused"]))[0]["reason"] == "ended"
    assert classes.of_key(teacher.key) is None


@pytest.mark.parametrize("base", ["", "/school/heart"])
def test_the_pages_and_sockets_lie_under_the_apps_path(base, monkeypatch):
    monkeypatch.setattr(shell.st, "get_option", {"server.baseUrlPath": base}.get)
    monkeypatch.setattr("heartdrum.ui.widgets.join.page_html", lambda root: root)
    with served(shell.routes()) as url:
        for path, root in (("join", b"./"), ("join/", b"../"), ("join/ACDEFH", b"../")):
            connection = HTTPConnection("127.0.0.1", port_of(url))
            connection.request("GET", f"{base}/{path}")
            assert connection.getresponse().read() == root
            connection.close()
        assert exchange(url + base, "phone", hello("WRONG"))[0]["reason"] == "unknown"
