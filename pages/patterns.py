"""Which necklaces does this heart play, and when?"""

import streamlit as st

from heartdrum.methods import pattern_chance, patterns, selection
from heartdrum.methods.options import Options
from heartdrum.text import counted, number
from heartdrum.ui.kit import controls, state, verdicts
from heartdrum.ui.kit.blocks import aside, cautions, figures, notice, page_top, table
from heartdrum.ui.kit.chart import show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.steps import steps
from heartdrum.ui.widgets.workshop import workshop
from rhythm.recording import Recording

_VIEWS = {"atlas": "Atlas and workshop", "hours": "Hour by hour", "steps": "Step by step"}


def render() -> None:
    lead = page_top("Patterns", "Which rhythms does this heart play, and when?")
    recording = state.selected()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        view = controls.views("patterns_view", _VIEWS)
        controls.twelve_pulses()
    options = state.options()
    exact = verdicts.on_patterns(recording, options)
    lead(pattern_chance.plain_of_all(recording, options), exact, pattern_chance.ABOUT)
    if limits := selection.cautions(recording):
        notice(" ".join(limits), "caution")
    if view == "atlas":
        _atlas(recording, options)
    elif view == "hours":
        _hours(recording, options)
    else:
        steps(recording, patterns.symbols(recording), options.max_pulses)


def _atlas(recording: Recording, options: Options) -> None:
    statistics = patterns.statistics(recording, options)
    if not statistics.counts.any():
        notice("There is no rhythm to count: that takes ups and downs among four beats in a row.")
        return
    aside(
        "Each ring is a rhythm and each bead a heartbeat, filled where the heart speeds up. "
        "Press a ring to hear it. 4:1 is what four beats to a breath would play."
    )
    found, named = patterns.playing(recording, options), pattern_chance.named(recording, options)
    if (beat := workshop("workshop", statistics, found, named)) is not None:
        st.session_state.listen_from = recording.digest, beat
        state.go_to("listen")
    aside(
        f"{patterns.TERMS} "
        "Named rhythms such as the tresillo are common in pure noise, "
        "so finding one proves nothing."
    )
    with st.expander("All classes as a table"):
        table(patterns.class_rows(recording, options), "Classes")


def _hours(recording: Recording, options: Options) -> None:
    found = patterns.hours(recording, options)
    named = pattern_chance.named(recording, options)
    hours = [
        (
            str(ratio),
            counted(count, "hour") if found.hourly else "yes",
            "predominant" if ratio in named else "predominant, but no finding",
        )
        for ratio, count in found.hours_by_ratio.items()
    ]
    figures(("PCR", number(found.pcr), "the mean predominant ratio, 2:1 aside"), *hours[:5])
    aside(
        f"{'Each row is an hour, and each' if found.hourly else 'Each'} column is a rhythm: "
        "the more yellow, the more often the heart plays it."
    )
    show(*patterns.figures(recording, options))
    cautions([*patterns.cautions(recording, options), *pattern_chance.cautions(recording, options)])


if __name__ == "__main__":
    hand_over()
