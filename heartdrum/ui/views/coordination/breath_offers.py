"""The ways to a recording that has its breath."""

import streamlit as st

from heartdrum.samples import BREATHING_SAMPLE
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import offer_sample


def breath_offers() -> None:
    offer_sample(BREATHING_SAMPLE)
    if st.button(
        "Record my pulse and breath",
        icon=":material/favorite:",
        help="Three minutes with a phone's camera or a strap, breathing with a pacer.",
    ):
        state.go_to("my_heart")
