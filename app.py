"""Heartdrum's navigation and sidebar. Start it with the `heartdrum` command."""

from functools import partial
from importlib import import_module

import streamlit as st

from heartdrum.locations import PACKAGE
from heartdrum.turns import TURNS
from heartdrum.ui.kit import opening, state
from heartdrum.ui.shell import frame, server, sidebar

PAGES = {
    "listen": ("Listen", "headphones"),
    "my_heart": ("My heart", "favorite"),
    "recordings": ("Recordings", "folder_open"),
    "patterns": ("Patterns", "donut_large"),
    "coordination": ("Coordination", "sync_alt"),
    "model": ("Model heart", "tune"),
    "chance": ("Real or chance", "casino"),
    "slow_waves": ("Slow waves", "waves"),
    "breathe": ("Breathe", "air"),
    "compare": ("Compare", "compare_arrows"),
    "lessons": ("Lessons", "school"),
    "room": ("Class", "groups"),
}
# The sidebar, by what people came for.
GROUPS = {
    "Hear": ("listen", "my_heart", "breathe"),
    "Learn and teach": ("lessons", "room", "model"),
    "Explore": ("recordings", "patterns", "coordination", "chance", "slow_waves", "compare"),
}
ABOUT_THE_RECORDING = ("listen", "patterns", "coordination", "chance", "slow_waves", "breathe")


def show(name: str) -> None:
    # Imported on first use, so that the first page does not wait for the others' libraries.
    render = import_module(f"pages.{name}").render
    frame.frame(render, concludes=name in ABOUT_THE_RECORDING, is_class=name == "room")


def main() -> None:
    icon = str(PACKAGE / "ui" / "shell" / "icon.svg")
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=250)
    st.logo(str(PACKAGE / "ui" / "shell" / "logo.svg"), size="large", icon_image=icon)
    st.session_state.pages = {
        name: st.Page(
            partial(show, name),
            title=title,
            icon=f":material/{symbol}:",
            url_path=name if name != "listen" else "home",
            default=name == "listen",
        )
        for name, (title, symbol) in PAGES.items()
    }
    state.view()
    # The default page lives at "/" only, so /listen needs a page of its own.
    alias = st.Page(partial(show, "listen"), title="Listen", url_path="listen", visibility="hidden")
    listed = [st.session_state.pages[name] for names in GROUPS.values() for name in names]
    page = st.navigation([*listed, alias], expanded=True)
    opening.note_arrival(page.url_path)
    with st.sidebar, frame.own_faults():
        sidebar.head_groups(GROUPS)
        sidebar.show()
    page.run()


if __name__ == "__main__":
    with TURNS.turn():
        main()
else:
    # `streamlit run` finds this assignment, imports the file once, and serves it as the script.
    app = st.App(__file__, routes=server.routes(), lifespan=server.lifespan)
