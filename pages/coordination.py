"""Does the breath sway this heart, does a rhythm repeat, do the beats lock?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from heartdrum.methods import breaths, pattern_chance, selection, swing, synchronisation
from heartdrum.methods.breaths import belt
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.methods.questions import LOCK, REPEAT, SWAY, Question
from heartdrum.turns import TURNS
from heartdrum.ui.kit import controls, opening, state, verdicts
from heartdrum.ui.kit.blocks import cautions, explained, lead_place, page_title
from heartdrum.ui.kit.chart import show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.coordination import grounds, synchrogram
from heartdrum.ui.views.coordination.breath_offers import breath_offers
from heartdrum.ui.views.coordination.cards import TESTING, cards
from heartdrum.ui.views.coordination.gamma import gamma_view
from heartdrum.ui.views.coordination.prq import prq_view
from heartdrum.ui.views.coordination.repeat import repeat_view
from heartdrum.ui.views.coordination.sway import sway_view
from rhythm.recording import Recording

_VIEWS = {
    SWAY: {"sway": "The swing"},
    REPEAT: {"repeat": "Strokes and necklace", "prq": "Beats per breath"},
    LOCK: {"synchrogram": "Synchrogram", "gamma": "Degree and epochs"},
}
_PICTURES: dict[str, Callable[[Recording, Options], None]] = {
    "sway": sway_view,
    "repeat": repeat_view,
    "prq": prq_view,
    "gamma": gamma_view,
}


def render() -> None:
    page_title("Coordination", "What does the breath do to this heart?")
    recording, view = state.selected(), opening.coordination_view()
    question = next(question for question, views in _VIEWS.items() if view in views)
    fill = cards({question: next(iter(views)) for question, views in _VIEWS.items()}, question)
    lead = lead_place()
    example = _controls(recording, question, view)
    options = state.options()
    fill(SWAY, swing.answer(recording, options))
    or_none(lambda: verdicts.tested(pattern_chance.test, recording, options))
    fill(REPEAT, pattern_chance.answer(recording, options))
    lead(*([TESTING] if question is LOCK else grounds.of_view(view, recording, options)))
    cautions(of_belt := belt.cautions(recording))
    with explained():
        _PICTURES.get(view, partial(synchrogram.synchrogram_view, example=example))(
            recording, options
        )
    cautions(selection.cautions(recording))
    of_breaths = or_none(lambda: breaths.cautions(recording, options)) or []
    cautions(caution for caution in of_breaths if caution not in of_belt)
    # The slowest test comes last, after everyone's pictures.
    is_tested = or_none(lambda: synchronisation.is_tested(recording, options))
    if is_tested:
        TURNS.step_back()
        is_tested = or_none(lambda: verdicts.tested(synchronisation.test, recording, options))
    fill(LOCK, synchronisation.answer(recording, options))
    if question is LOCK:
        lead(*grounds.of_lock(recording, options, shows_example=bool(example)))
        if is_tested and not example:
            _evidence(recording, options)


def _evidence(recording: Recording, options: Options) -> None:
    folder = st.expander("The test against chance", key="lock_evidence", on_change="rerun")
    if folder.open:
        with folder:
            show(synchronisation.evidence(recording, options))


def _controls(recording: Recording, question: Question, view: str) -> str | None:
    """Returns the simulated example that is asked for, if any."""
    example, lacks_breath = None, not swing.has_breathing(recording)
    if question is SWAY and not lacks_breath:
        return None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if question is not SWAY:
            controls.views("coordination_view", _VIEWS[question])
            with st.popover("Settings"):
                synchrogram.turn_control()
                controls.breathing()
                controls.twelve_pulses()
        if view == "synchrogram":
            example = synchrogram.example_switch(recording)
        if lacks_breath and question is not REPEAT:
            breath_offers()
    return example


if __name__ == "__main__":
    hand_over()
