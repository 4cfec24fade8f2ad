"""The playable picture of each lesson, with only the rows and controls that it needs.

Lesson files name these, and teachers' copies describe their controls: keep both.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from heartdrum import derived
from heartdrum.methods import correlogram, pattern_chance, patterns, synchronisation
from heartdrum.methods.options import Options
from heartdrum.methods.resonance import cycles as resonance_cycles
from heartdrum.samples import BREATHING_SAMPLE, DEFAULT_SAMPLE, load_sample
from heartdrum.text import number
from heartdrum.ui.kit import verdicts
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.views.likeness import likeness_bars
from heartdrum.ui.views.steps import steps
from heartdrum.ui.widgets.crowd import crowd
from heartdrum.ui.widgets.model import model_heart
from heartdrum.ui.widgets.model.options import QUIET_HEART, ModelOptions
from heartdrum.ui.widgets.player import Parts, Row, clip
from heartdrum.ui.widgets.swing import swing_picture
from heartdrum.ui.widgets.synchrogram import Parts as SynchrogramParts
from heartdrum.ui.widgets.synchrogram import synchrogram
from heartdrum.ui.widgets.workshop import workshop
from rhythm.recording import Recording
from rhythm.simulation.model import Heart, Stage
from sonify.options import Voice

# A lesson shows the same whatever the visitor has set on other pages.
_USUAL = Options()
_BARE = Parts(bars=False, necklace=False, loop=False, carry_on=True)
_WRITINGS: dict[str, Row] = {
    "Strokes": "drum",
    "Ones and zeros": "drum",
    "Kircher's notes": "notes",
}
_TESTS = ("Repeating", "Locking")
_LENGTHS_S = {"Half a minute": 30, "One minute": 60, "Three minutes": 180, "Ten minutes": 600}


def _model(heart: Heart, seconds: float = 300) -> Recording:
    return derived.simulate((Stage(seconds, heart),), seed=2, name="Lesson").recording


def _real() -> Recording:
    return derived.stretch(load_sample(DEFAULT_SAMPLE).recording, 20, 140)


def metronome() -> None:
    share = st.slider("Variation (1 is the real heart)", 0.0, 2.0, 1.0, 0.25)
    intervals = _real().intervals_ms[_real().valid]
    scaled = Recording.from_intervals(intervals.mean() + share * (intervals - intervals.mean()))
    clip(scaled, "metronome", replace(_BARE, rows=("pulse",), least_swing=36), ("pulse",))
    shortest, longest = scaled.intervals_ms.min() / 1000, scaled.intervals_ms.max() / 1000
    spread = f"{shortest:.2f} to {longest:.2f}" if share else f"always {longest:.2f}"
    aside(f"From one beat to the next: {spread} seconds.")


def symbols() -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        writing = st.segmented_control(
            "Write the same beats as",
            list(_WRITINGS),
            default="Strokes",
            required=True,
            label_visibility="collapsed",
        )
        with st.popover("Table"):
            steps(_real(), patterns.symbols(_real()), 8, with_classes=False)
    rows: tuple[Row, ...] = ("pulse", _WRITINGS[writing])
    clip(
        _real(), "symbols", replace(_BARE, rows=rows, beats=16, digits=writing == "Ones and zeros")
    )


def necklaces() -> None:
    workshop("necklaces")


def locking() -> None:
    # 4% too fast for 4:1, which takes a coupling of a half to catch.
    start = replace(QUIET_HEART, breathing_rate_per_min=15.6, coupling=0.2)
    model_heart(
        "locking",
        ModelOptions(
            sliders=(), rows=(), unrolled=True, start=start, speed=3.0, breathing_range=(13, 19)
        ),
    )
    aside("A simulated heart. Its coupling is 0 at the foot of the map, and 1 at the top.")


def four_to_one() -> None:
    model_heart(
        "four_to_one",
        ModelOptions(
            sliders=("heart_rate_bpm", "breathing_rate_per_min"),
            map=False,
            wheel=False,
            start=replace(QUIET_HEART, breathing_rate_per_min=15),
            speed=1.0,
            breathing_range=(9, 22),
        ),
    )


def chance() -> None:
    left, middle, right = st.columns([5, 4, 5], gap="medium")
    sway = left.slider("Sway (sinus arrhythmia)", 0, 80, 40, 10, format="%d ms")
    coupling = middle.slider("Pull (coupling)", 0, 100, 0, 25, format="%d%%") / 100
    test = right.segmented_control("Show the test for", _TESTS, default=_TESTS[0], required=True)
    heart = Heart(breathing_drift=0.05, slow_wave_ms=0, wander_ms=3)
    recording = _model(replace(heart, sinus_arrhythmia_ms=sway, coupling=coupling))
    # Held open, so that a progress bar does not move the picture and stop it.
    with st.container(key="lesson_verdicts"):
        _both_verdicts(recording)
    if test == _TESTS[0]:
        parts = replace(_BARE, rows=("drum",), bars=True, twin=True, both=True)
        clip(recording, "chance", parts, speed=2.0, analysis=_USUAL)
    else:
        strips = SynchrogramParts(wheel=False, epochs=False, overview=False, speed=False)
        synchrogram(recording, _USUAL, "chance_locking", strips, breaths=1, start_beat=0)


def _both_verdicts(recording: Recording) -> None:
    patterned = verdicts.tested(pattern_chance.test, recording, _USUAL).beyond_chance
    locked = verdicts.tested(synchronisation.test, recording, _USUAL).coupled
    with st.container(horizontal=True, gap="xsmall"):
        if patterned:
            notice("Does a rhythm repeat? Yes.", "good")
        else:
            notice("Does a rhythm repeat? Not that we can see.")
        if locked:
            notice("Do the beats lock? Yes, beyond sway.", "good")
        else:
            notice("Do the beats lock? Not beyond sway.")


def slow_waves() -> None:
    held = st.toggle("Hold the model's breath")
    heart = Heart(
        heart_rate_bpm=65,
        breathing_rate_per_min=13,
        breathing_drift=0.01,
        slow_wave_ms=30,
        slow_wave_hz=0.07,
        wander_ms=3,
        noise_ms=5,
    )
    recording = _model(replace(heart, breath_depth=0.0 if held else 1.0), 90)
    parts = replace(_BARE, rows=("pulse",), beats=46, least_swing=10)
    voices: tuple[Voice, ...] = ("pulse", "drone") if held else ("pulse", "drone", "breath")
    clip(recording, "slow_waves", parts, voices, speed=2.0)
    likeness_bars(correlogram.result(recording, _USUAL))


def resonance() -> None:
    heart = model_heart(
        "resonance",
        ModelOptions(
            sliders=("breathing_rate_per_min",),
            map=False,
            wheel=False,
            rows=("breath", "pulse"),
            verdict=False,
            start=replace(QUIET_HEART, heart_rate_bpm=68, breathing_rate_per_min=12),
            breathing_range=(3, 15),
            resonant=True,
            report=True,
        ),
    )
    swing = number(resonance_cycles(_model(heart)).mean_amplitude_ms, 0, "ms")
    aside(f"The swing, from the shortest interval to the longest: {swing}.")


def swing() -> None:
    whole = load_sample(BREATHING_SAMPLE).recording
    shown = st.segmented_control(
        "Breaths from",
        list(_LENGTHS_S),
        default=next(iter(_LENGTHS_S)),
        required=True,
        label_visibility="collapsed",
    )
    recording = derived.stretch(whole, whole.start_s, whole.start_s + _LENGTHS_S[shown])
    swing_picture(recording, _USUAL, "lesson_swing_picture", play="Play")


def together() -> None:
    crowd("crowd")


def _framed(demo: Callable[[], None]) -> None:
    """In a box by its own name, by which the style sheet sizes it."""
    with st.container(key=f"lesson_{demo.__name__}", gap="xsmall"):
        demo()


DEMOS: dict[str, Callable[[], None]] = {
    demo.__name__: partial(_framed, demo)
    for demo in (
        *(metronome, symbols, necklaces, locking, four_to_one),
        *(chance, slow_waves, resonance, swing, together),
    )
}
