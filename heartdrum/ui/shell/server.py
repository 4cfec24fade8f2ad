"""What the web server does besides running the pages."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

import streamlit as st
from starlette.requests import Request
from starlette.responses import HTMLResponse
from starlette.routing import BaseRoute, Route

from heartdrum import room
from heartdrum.classroom.classes import CLASSES
from heartdrum.classroom.routes import Sockets
from heartdrum.ui.kit import serving
from heartdrum.ui.shell.warm_up import warm_up
from heartdrum.ui.widgets.assets import assets

# Each with the way from it to the app's own address, which a proxy may have moved.
_JOIN_PAGES = {"join": "./", "join/": "../", "join/{code}": "../"}
# The page names the widgets' version, and its address holds the class's code.
_JOIN_HEADERS = {"Cache-Control": "no-cache", "Referrer-Policy": "same-origin"}


def routes() -> list[BaseRoute]:
    base_path = st.get_option("server.baseUrlPath").strip("/")
    base = f"/{base_path}/" if base_path else "/"
    return [
        assets().route(base_path),
        *Sockets(CLASSES).routes(base),
        *(Route(base + path, partial(_join_page, root)) for path, root in _JOIN_PAGES.items()),
    ]


def _join_page(root: str, _: Request) -> HTMLResponse:
    from heartdrum.ui.widgets.join import page_html

    return HTMLResponse(page_html(root), headers=_JOIN_HEADERS)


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
        print(f"To start a class on the projector: {own.rstrip('/')}/room")
    if serving.is_secure():
        print(room.WARNING)
    sys.stdout.flush()
