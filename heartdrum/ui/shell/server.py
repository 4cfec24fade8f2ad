"""What the web server does besides running the pages."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.routing import Route

from heartdrum import room
from heartdrum.ui.kit import serving
from heartdrum.ui.shell.warm_up import warm_up
from heartdrum.ui.widgets.assets import assets


def routes() -> list[Route]:
    return [assets().route(st.get_option("server.baseUrlPath"))]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    """Say where the app is, and open the browser, which Streamlit does only without our routes."""
    _announce()
    threading.Thread(target=warm_up, daemon=True).start()
    if not st.get_option("server.headless"):
        # In a thread, because the call can last as long as the browser runs.
        opening = threading.Thread(target=webbrowser.open, args=(serving.own_address(),))
        opening.daemon = True
        opening.start()
    yield


def _announce() -> None:
    own = serving.own_address()
    print(f"Heartdrum is at {own}\nCtrl+C stops it.")
    if addresses := serving.room_addresses():
        print(f"\nIn the room: {' or '.join(addresses)}")
        room.print_qr(addresses[0])
        print(f"The same code for the projector: {own.rstrip('/')}/room")
    if serving.is_secure():
        print(room.WARNING)
    sys.stdout.flush()
