import shutil
import ssl
import threading
from datetime import timedelta
from http.server import HTTPServer

import numpy as np
import pytest
import wfdb
from platformdirs import macos, unix, windows

from heartdrum.cli import certificate
from rhythm import HeartdrumError, physionet, read
from tests.mirror import Mirror
from tests.support import ecg, intervals, real


@pytest.mark.parametrize(("database", "record"), [("nsr2db", "nsr001"), ("nsrdb", "16272")])
def test_a_record_is_fetched_once_with_progress_and_credit(mirror, tmp_path, database, record):
    (folder := tmp_path / "site" / database / "1.0.0").mkdir(parents=True)
    for path in real(f"nights/{record}.*"):
        shutil.copy(path, folder)
    shares = []
    recording = physionet.open_record(database, record, progress=shares.append)
    assert (recording.intervals_ms == read(folder / f"{record}.hea").intervals_ms).all()
    assert "Goldberger" in recording.origin.credit
    assert shares[-1] == 1
    assert physionet.open_record(database, record).digest == recording.digest
    assert len(mirror.asked) == 2


def test_fantasia_brings_its_breathing(mirror, tmp_path):
    (folder := tmp_path / "site/fantasia/1.0.0").mkdir(parents=True)
    wave, _ = ecg(intervals(60), 250)
    signals = np.c_[np.sin(np.arange(len(wave)) / 160), wave]
    wfdb.wrsamp(
        "f1y01",
        250,
        ["mV", "mV"],
        ["RESP", "ECG"],
        signals,
        fmt=["16", "16"],
        write_dir=str(folder),
    )
    recording = physionet.open_record("fantasia", "f1y01")
    assert recording.intervals_ms == pytest.approx(intervals(60), abs=1)
    assert recording.breathing is not None


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (None, "answered 404"),
        ("silent", "could not be reached"),
        ("cut short", "stopped answering"),
        ("login page", "could not be read"),
    ],
)
def test_a_failure_is_plain_and_leaves_nothing_in_the_cache(
    mirror, tmp_path, monkeypatch, fault, message
):
    if fault == "silent":
        monkeypatch.setattr(physionet, "TIMEOUT_S", 0.2)
    mirror.fault = fault
    with pytest.raises(HeartdrumError, match=message):
        physionet.open_record("nsr2db", "nsr001")
    assert not list((tmp_path / "cache/nsr2db").iterdir())


def test_only_catalogued_names_are_asked_for(mirror):
    with pytest.raises(HeartdrumError, match="not in the catalogue"):
        physionet.open_record("nsr2db", "../other")
    assert mirror.asked == []


# The system, its variables, the folder of release 0.1.0 and the system's own, all under the home.
SYSTEMS = {
    "Linux": (unix.Unix, {}, ".cache/heartdrum", ".cache/heartdrum"),
    "Linux with XDG": (unix.Unix, {"XDG_CACHE_HOME": "xdg"}, "xdg/heartdrum", "xdg/heartdrum"),
    "macOS": (macos.MacOS, {}, ".cache/heartdrum", "Library/Caches/heartdrum"),
    "Windows": (
        windows.Windows,
        {"LOCALAPPDATA": "Local"},
        "Local/heartdrum",
        "Local/heartdrum/Cache",
    ),
    "Windows with XDG": (
        windows.Windows,
        {"LOCALAPPDATA": "Local", "XDG_CACHE_HOME": "xdg"},
        "xdg/heartdrum",
        "Local/heartdrum/Cache",
    ),
}


def write_record(folder):
    folder.mkdir(parents=True)
    (folder / "nsr001.hea").write_text("nsr001 0 1000\n")
    beats = np.cumsum(intervals()).astype(int)
    wfdb.wrann("nsr001", "ecg", beats, ["N"] * len(beats), write_dir=str(folder))


@pytest.fixture(params=SYSTEMS)
def folders(request, mirror, tmp_path, monkeypatch):
    """The earlier and the present folder of nsr2db on a pretended system."""
    system, variables, earlier, present = SYSTEMS[request.param]
    home = tmp_path / "home"
    for name in ("HEARTDRUM_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    for name, folder in {"HOME": "", "USERPROFILE": "", **variables}.items():
        monkeypatch.setenv(name, str(home / folder))
    monkeypatch.setattr("platformdirs.PlatformDirs", system)
    monkeypatch.setattr(windows, "get_win_folder", windows.get_win_folder_from_env_vars)
    write_record(tmp_path / "site/nsr2db/1.0.0")
    return home / earlier / "nsr2db", home / present / "nsr2db"


def test_a_new_record_goes_into_the_systems_cache_folder(folders, tmp_path):
    physionet.open_record("nsr2db", "nsr001")
    kept = set((tmp_path / "home").rglob("nsr001.*"))
    assert kept == {folders[1] / "nsr001.hea", folders[1] / "nsr001.ecg"}


def test_a_record_that_the_first_release_fetched_is_not_fetched_again(folders, mirror):
    write_record(folders[0])
    assert physionet.open_record("nsr2db", "nsr001").intervals_ms == pytest.approx(intervals()[1:])
    assert mirror.asked == []


def test_half_a_record_in_the_earlier_folder_does_not_count(folders):
    write_record(folders[0])
    (folders[0] / "nsr001.ecg").unlink()
    assert len(physionet.open_record("nsr2db", "nsr001")) == len(intervals()) - 1
    assert (folders[1] / "nsr001.ecg").exists()


def test_a_chosen_folder_is_the_only_one(folders, tmp_path, monkeypatch):
    write_record(folders[0])
    monkeypatch.setenv("HEARTDRUM_CACHE", str(tmp_path / "chosen"))
    physionet.open_record("nsr2db", "nsr001")
    assert (tmp_path / "chosen/nsr2db/nsr001.ecg").exists()


@pytest.fixture
def secure_mirror(mirror, tmp_path, monkeypatch):
    """Starts a mirror on loopback with a certificate that nobody trusts, and gives that file."""

    def start():
        files = certificate.own_certificate(tmp_path / "tls", [])
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(*files)
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        return str(files[0])

    with HTTPServer(("127.0.0.1", 0), mirror.RequestHandlerClass) as server:
        server.asked, server.fault = [], None
        monkeypatch.setenv("HEARTDRUM_PHYSIONET", f"https://127.0.0.1:{server.server_port}")
        # From Python 3.13 urllib keeps the certificates that it first loaded.
        monkeypatch.setattr("urllib.request._opener", None)
        yield start
        server.shutdown()


def refusal():
    with pytest.raises(physionet.UnreachableError) as caught:
        physionet.fetch_record("nsr2db", "nsr001")
    assert "online" not in str(caught.value)
    return str(caught.value)


def test_an_unknown_certificate_is_named_and_the_way_out_works(
    secure_mirror, tmp_path, monkeypatch
):
    write_record(tmp_path / "site/nsr2db/1.0.0")
    file = secure_mirror()
    said = refusal()
    assert all(word in said for word in ("signed", "Install Certificates", "SSL_CERT_FILE"))
    monkeypatch.setenv("SSL_CERT_FILE", file)
    monkeypatch.setattr("urllib.request._opener", None)
    assert len(physionet.fetch_record("nsr2db", "nsr001")) == len(intervals()) - 1


def test_a_certificate_out_of_date_points_to_the_clock(secure_mirror, monkeypatch):
    monkeypatch.setattr(certificate, "_LIFETIME", timedelta(hours=1))
    monkeypatch.setenv("SSL_CERT_FILE", secure_mirror())
    assert "has expired). Check this machine's date" in refusal()


def test_a_certificate_for_another_name_points_to_the_networks_login(secure_mirror, monkeypatch):
    monkeypatch.setattr(certificate, "_name", lambda _: certificate.x509.DNSName("login.test"))
    monkeypatch.setenv("SSL_CERT_FILE", secure_mirror())
    assert "log in to this network" in refusal()


def test_an_answer_without_encryption_points_to_a_filter(mirror, monkeypatch):
    def answer(handler):
        handler.request.recv(2**16)
        handler.wfile.write(b"HTTP/1.0 403 Blocked\r\n\r\n")

    monkeypatch.setattr(Mirror, "handle", answer)
    monkeypatch.setenv("HEARTDRUM_PHYSIONET", f"https://127.0.0.1:{mirror.server_port}")
    assert "No secure connection" in refusal()


def test_a_proxy_that_refuses_is_named(mirror, monkeypatch):
    monkeypatch.setattr(Mirror, "do_CONNECT", lambda self: self.send_error(407), raising=False)
    monkeypatch.setenv("HEARTDRUM_PHYSIONET", f"https://127.0.0.1:{mirror.server_port}")
    monkeypatch.setenv("https_proxy", f"http://127.0.0.1:{mirror.server_port}")
    monkeypatch.setenv("no_proxy", "localhost")
    monkeypatch.setattr("urllib.request._opener", None)
    assert "proxy refused the way to PhysioNet (407)" in refusal()
