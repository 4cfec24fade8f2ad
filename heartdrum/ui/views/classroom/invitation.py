"""How phones reach this machine: a class on it, or the plain app."""

from html import escape
from urllib.parse import urljoin, urlsplit

import streamlit as st

from heartdrum import room
from heartdrum.ui.kit import serving
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.widgets.hall import Invitation

_COMMAND = "heartdrum --host 0.0.0.0 --https"
_CHOSEN = "room_address"
_ALONE = (
    "Only this machine can reach Heartdrum now. To let phones in, stop it with Ctrl+C in its "
    f"terminal, and start it there with:\n{_COMMAND}"
)
_NO_NETWORK = "This machine is on no network. Join the room's Wi-Fi, then reload this page."
_NO_HTTPS = f"Cameras and straps need HTTPS. For those, start with:\n{_COMMAND}"


def invitation_to(code: str) -> Invitation:
    address = _chosen()
    link = f"{(address or _browsers_address()).rstrip('/')}/join/{code}"
    note = _obstacle() or (room.WARNING if serving.is_secure() else "")
    return Invitation(code, link, room.qr_png(link) if address else None, note)


def advice() -> None:
    """What stands between the phones and this machine, and the invitation to the plain app."""
    if obstacle := _obstacle():
        said, _, command = obstacle.partition("\n")
        notice(said, "caution")
        if command:
            st.code(command, language=None, width="content")
    if not (address := _chosen()):
        return
    aside("Phones must be on the same Wi-Fi as this machine.")
    if serving.is_secure():
        aside(room.WARNING)
    with st.expander("Invite phones to the whole app, without a class"):
        st.html(
            f'<div class="hd-invitation"><img src="{room.qr_png(address)}" alt="The address as a '
            f'QR code"><p>or type<b>{escape(address.rstrip("/"))}</b></p></div>'
        )


def choose_address() -> None:
    """Shows nothing unless there is a choice."""
    if len(addresses := _addresses()) > 1:
        st.selectbox(
            "This machine has several addresses. If phones cannot connect, try another:",
            addresses,
            index=addresses.index(_chosen() or addresses[0]),
            key="address_menu",
            # Kept apart from the menu's own value, which is dropped on other pages.
            on_change=lambda: st.session_state.update({_CHOSEN: st.session_state.address_menu}),
            width=520,
        )


def _obstacle() -> str:
    if not (address := _chosen()):
        return _NO_NETWORK if serving.serves_a_room() else _ALONE
    return "" if address.startswith("https:") else _NO_HTTPS


def _chosen() -> str | None:
    addresses, chosen = _addresses(), st.session_state.get(_CHOSEN)
    return chosen if chosen in addresses else next(iter(addresses), None)


def _addresses() -> list[str]:
    """The teacher's own comes first if it is not loopback: behind a proxy, no other works."""
    own = _browsers_address()
    is_local = room.is_loopback(urlsplit(own).hostname or "localhost")
    shared = [] if is_local or urlsplit(own).hostname in room.EVERYWHERE else [own]
    return list({one.rstrip("/"): one for one in (*shared, *serving.room_addresses())}.values())


def _browsers_address() -> str:
    return urljoin(st.context.url, ".") if st.context.url else serving.own_address()
