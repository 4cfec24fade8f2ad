"""Starting the app."""

import errno
import os
import signal
import socket
import sys
from importlib import import_module

from heartdrum import room
from heartdrum.locations import APP
from rhythm.errors import HeartdrumError

LOOPBACK = "127.0.0.1"
_ROOM_MEGABYTES = 200


def launch(*, port: int | None, host: str, open_browser: bool, https: bool = False) -> None:
    """Serve until interrupted. Without a port, the first free one from 8501 is taken."""
    _check_address(host, port or 0)
    from streamlit.web import cli

    # Naming the address keeps Streamlit from asking a web service for this machine's public one.
    shown = socket.gethostname() if host in room.EVERYWHERE else host
    flags = [
        f"--server.address={host}",
        f"--browser.serverAddress={shown}",
        f"--server.headless={not open_browser}",
        *(_certificate_flags(host) if https else []),
    ]
    if not room.is_loopback(host):
        os.environ.setdefault("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", str(_ROOM_MEGABYTES))
        lacking = "" if https else ", and without --https no encryption and no camera"
        print(f"Anyone who can reach this machine can use the app. There is no password{lacking}.")
    # The server raises the signal again once it has shut down, which would look like a failure.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    # A thread that enters SciPy while another is still running its __init__ can break both imports.
    import_module("scipy")
    cli.main(
        ["run", str(APP), *flags, *([f"--server.port={port}"] if port else [])],
        prog_name="heartdrum",
    )


def _certificate_flags(host: str) -> list[str]:
    """None if the user has a certificate, which Streamlit then finds itself."""
    if os.environ.get("STREAMLIT_SERVER_SSL_CERT_FILE"):
        return []
    from platformdirs import user_data_path

    from heartdrum.cli.certificate import own_certificate

    folder = user_data_path("heartdrum", appauthor=False) / "https"
    certificate, key = own_certificate(folder, room.hosts_in_room(host))
    return [f"--server.sslCertFile={certificate}", f"--server.sslKeyFile={key}"]


def _check_address(host: str, port: int) -> None:
    if not 0 <= port <= 65_535:
        raise HeartdrumError(f"The port must be from 1 to 65535, not {port}.")
    try:
        # Bound but not listening, or a visitor could be let in and then dropped.
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name == "posix":  # on Windows this would allow a port that is in use
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OSError as error:
        way_out = (
            "Choose another --port."
            if error.errno in (errno.EADDRINUSE, errno.EACCES)
            else "Give --host one of this machine's addresses."
        )
        raise HeartdrumError(
            f"The app cannot listen on {host}, port {port} ({error.strerror}). {way_out}"
        ) from None
