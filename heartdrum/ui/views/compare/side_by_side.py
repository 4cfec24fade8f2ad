"""Two recordings, or two stretches of one, in picture and sound."""

import math
from contextlib import suppress

import streamlit as st

from heartdrum import derived
from heartdrum.charts import beats
from heartdrum.cohort.members import Member
from heartdrum.methods import breaths, selection
from heartdrum.ui.kit import state, verdicts
from heartdrum.ui.kit.blocks import aside, explained
from heartdrum.ui.kit.chart import chart
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.widgets.player import Parts, clip
from rhythm.errors import NotEnoughDataError


def side_by_side(members: list[Member], night: bool) -> None:
    choices = [*(member.part(night) for member in members), state.selected()]
    names = [
        *(f"{i}. {member.name}" for i, member in enumerate(members, 1)),
        f"The open recording: {state.selected().origin.label}",
    ]
    for side, column in zip("AB", st.columns(2), strict=True):
        with column, explained():
            whole = choices[
                st.selectbox(
                    f"Recording {side}",
                    range(len(names)),
                    index="AB".index(side),
                    format_func=names.__getitem__,
                )
            ]
            low, high = math.floor(whole.start_s / 6) / 10, math.ceil(whole.end_s / 6) / 10
            start, end = st.slider(
                f"Stretch {side} (minutes)",
                low,
                high,
                (low, high),
                0.1,
                format="%.1f",
                key=f"stretch_{side}_{whole.digest}",
            )
            recording = derived.stretch(whole, 60 * start, 60 * end)
            clip(recording, f"side_{side}", Parts(label=f"Play {side}", beats=16))
            chart(f"Intervals of {side}", beats.tachogram, recording, of=Subject.data_set())
            with suppress(NotEnoughDataError):
                aside(
                    f"{selection.about(recording)}. "
                    f"{breaths.sentence(recording, state.options())} "
                    f"{verdicts.on_patterns(recording, state.options())}"
                )
