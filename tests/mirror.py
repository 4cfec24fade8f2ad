"""A stand-in for PhysioNet on loopback, which serves the test's `site` folder."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest


class Mirror(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.server.fault == "silent":
            self.server.over.wait(5)
        elif self.server.fault == "cut short":
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 999\r\n\r\nnsr001")
        elif self.server.fault == "login page":
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n<html>Please log in</html>")
        else:
            super().do_GET()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(Mirror, directory=tmp_path / "site")
    ) as server:
        server.asked, server.fault, server.over = [], None, threading.Event()
        monkeypatch.setenv("HEARTDRUM_PHYSIONET", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HEARTDRUM_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield server
        server.over.set()
        server.shutdown()
