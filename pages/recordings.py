"""Open a recording. Was it read correctly?"""

import streamlit as st

from heartdrum.methods import selection
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, page_top
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.recordings import catalogue, inspection
from heartdrum.ui.views.recordings.simulator import simulator
from heartdrum.ui.views.recordings.upload import own_files
from heartdrum.ui.widgets.storage.listing import own_recordings


def render() -> None:
    recording = state.selected()
    page_top("Recordings")(f"{recording.origin.label} is open: {selection.about(recording)}.")
    sources = {
        "Your file": own_files,
        "Samples": catalogue.samples,
        "Simulate": simulator,
        "PhysioNet": catalogue.physionet,
    }
    for tab, show in zip(st.tabs(list(sources)), sources.values(), strict=True):
        with tab:
            show()
    own_recordings("own_recordings")
    st.header("Was it read correctly?", anchor=False)
    aside(f"All below is about the open recording, {recording.origin.label}.")
    inspection.understood()
    st.header("Keep it", anchor=False)
    inspection.saving()


if __name__ == "__main__":
    hand_over()
