"""The certificate, the room's address and its QR code."""

import base64
import io
import re
import ssl
import sys
from datetime import timedelta
from types import SimpleNamespace

import numpy as np
import pytest
import streamlit as st
import zxingcpp
from PIL import Image
from streamlit.testing.v1 import AppTest

from heartdrum import room
from heartdrum.cli import certificate
from heartdrum.cli.certificate import own_certificate
from heartdrum.ui.shell import server
from heartdrum.ui.views.classroom.invitation import invitation_to

ADDRESS = "https://192.168.1.20:8501/"


def scanned(pixels):
    (code,) = zxingcpp.read_barcodes(np.kron(pixels, np.ones((6, 6))).astype(np.uint8))
    return code.text


@pytest.fixture
def in_a_room(monkeypatch):
    adapters = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "en1": "169.254.3.4"}
    adapters |= {"wlan0": "192.168.1.20", "six": ("fe80::1", 0, 1)}
    found = [
        SimpleNamespace(nice_name=n, ips=[SimpleNamespace(ip=ip)]) for n, ip in adapters.items()
    ]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: found)
    options = {"server.address": "0.0.0.0", "server.sslCertFile": "a.pem", "server.port": 8501}
    usual = st.get_option
    monkeypatch.setattr(st, "get_option", lambda name: options.get(name) or usual(name))


def test_the_wifi_comes_before_a_container_and_loopback_is_no_room(in_a_room):
    assert room.hosts_in_room("0.0.0.0") == ["192.168.1.20", "172.17.0.1"]
    assert room.hosts_in_room("10.0.0.7") == ["10.0.0.7"]
    assert room.hosts_in_room("localhost") == room.hosts_in_room("::1") == []


def test_the_code_in_the_terminal_scans(in_a_room, capsys):
    server._announce()
    text = capsys.readouterr().out
    lines = [line for line in text.splitlines() if "█" in line]
    rows = [[255 * (c in lit) for c in line] for line in lines for lit in ("█▀", "█▄")]
    assert scanned(np.pad(rows, 4, constant_values=255)) == ADDRESS
    assert "not private" in text


def test_the_code_on_the_page_scans(in_a_room):
    page = AppTest.from_string("from pages.room import render; render()").run(timeout=60)
    html = "".join(element.proto.body for element in page.get("html"))
    image = Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', html)[1])))
    assert scanned(np.asarray(image.convert("L"))) == ADDRESS
    assert "not private" in html


def test_a_class_link_scans_and_nothing_stands_in_its_way(in_a_room):
    invited = invitation_to("KDM4TX")
    image = Image.open(io.BytesIO(base64.b64decode(invited.qr.partition(",")[2])))
    assert scanned(np.asarray(image.convert("L"))) == invited.link == f"{ADDRESS}join/KDM4TX"
    assert invited.note == room.WARNING


@pytest.mark.parametrize(
    ("page", "link", "note"),
    [
        ("http://localhost:8501/room", "http://localhost:8501/join/KDM4TX", "Only this machine"),
        ("http://class.test/room", "http://class.test/join/KDM4TX", "Cameras and straps need"),
        ("https://class.test/bio/room", "https://class.test/bio/join/KDM4TX", ""),
    ],
)
def test_a_server_on_loopback_is_reached_only_through_a_proxy(monkeypatch, page, link, note):
    usual = st.get_option
    options = {"server.address": "127.0.0.1"}
    monkeypatch.setattr(st, "get_option", lambda name: options.get(name) or usual(name))
    monkeypatch.setattr(st, "context", SimpleNamespace(url=page))
    invited = invitation_to("KDM4TX")
    assert (invited.link, invited.qr is None) == (link, "localhost" in page)
    assert invited.note.startswith(note) and bool(invited.note) == bool(note)


def names_in(pair):
    """Python's own TLS loads the pair, and reads the certificate."""
    ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(*pair)
    return {name for _, name in ssl._ssl._test_decode_cert(str(pair[0]))["subjectAltName"]}


def test_the_certificate_is_kept_until_it_lacks_an_address(tmp_path):
    pair = own_certificate(tmp_path, ["192.168.1.20", "école.local"])
    first = pair[0].read_bytes()
    assert {"localhost", "192.168.1.20", "xn--cole-9oa.local"} <= names_in(pair)
    assert own_certificate(tmp_path, [])[0].read_bytes() == first
    assert {"192.168.1.20", "10.0.0.7"} <= names_in(own_certificate(tmp_path, ["10.0.0.7"]))


@pytest.mark.parametrize("mishap", ["expired", "damaged", "another key"])
def test_an_unusable_certificate_is_replaced(tmp_path, monkeypatch, mishap):
    with monkeypatch.context() as patch:
        patch.setattr(certificate, "_LIFETIME", timedelta(days=1 if mishap == "expired" else 99))
        made, key = own_certificate(tmp_path, [])
    first = made.read_bytes()
    if mishap != "expired":
        other = own_certificate(tmp_path / "other", [])[1].read_bytes()
        key.write_bytes(other[: 50 if mishap == "damaged" else None])
    assert "localhost" in names_in(own_certificate(tmp_path, []))
    assert made.read_bytes() != first


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_only_its_owner_can_read_the_key(tmp_path):
    _, key = own_certificate(tmp_path / "https", [])
    assert (key.stat().st_mode & 0o777, key.parent.stat().st_mode & 0o777) == (0o600, 0o700)
    key.chmod(0o644)
    assert own_certificate(key.parent, [])[1].stat().st_mode & 0o777 == 0o600
