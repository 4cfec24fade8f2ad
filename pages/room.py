"""How does a class get here?"""

from html import escape

import streamlit as st

from heartdrum import room
from heartdrum.ui.kit import serving
from heartdrum.ui.kit.blocks import aside, notice, page_top
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.widgets.projector import projector

_COMMAND = "heartdrum --host 0.0.0.0 --https"


def render() -> None:
    lead = page_top("Invite a class")
    if not serving.serves_a_room():
        lead("Only this machine can reach Heartdrum now.")
        aside("To let phones in, stop it with Ctrl+C in its terminal, and start it there with:")
        st.code(_COMMAND, language=None, width="content")
        aside("This page then shows a QR code for the class to scan.")
        return
    if not (addresses := serving.room_addresses()):
        lead("This machine is on no network. Join the room's Wi-Fi, then reload this page.")
        return
    lead("Join the same Wi-Fi as this machine, then point your phone's camera at the code.")
    code = st.empty()
    if serving.is_secure():
        notice(room.WARNING)
    else:
        notice(f"Cameras and straps need HTTPS. For those, start with: {_COMMAND}", "caution")
    with st.container(horizontal=True, vertical_alignment="center"):
        projector()
        address = addresses[0]
        if len(addresses) > 1:
            aside("This machine is on several networks. If phones cannot connect, try another:")
            address = st.selectbox("Address", addresses, label_visibility="collapsed", width=280)
    code.html(
        f'<div class="hd-invitation"><img src="{room.qr_png(address)}" alt="The address as a QR '
        f'code"><p>or type<b>{escape(address.rstrip("/"))}</b></p></div>'
    )


if __name__ == "__main__":
    hand_over()
