"""The live part of each lesson: a control, a picture and a sound, on the real analysis code."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from heartdrum import derived
from heartdrum.methods import breaths, correlogram, patterns, synchronisation
from heartdrum.methods.options import Options
from heartdrum.methods.resonance import cycles as resonance_cycles
from heartdrum.samples import DEFAULT_SAMPLE, load_sample
from heartdrum.text import number
from heartdrum.ui.kit import verdicts
from heartdrum.ui.kit.blocks import aside, figures
from heartdrum.ui.kit.chart import show
from heartdrum.ui.kit.subject import Subject
from heartdrum.ui.views.steps import steps
from heartdrum.ui.widgets.player import Parts, clip
from heartdrum.ui.widgets.tongue import tongue
from heartdrum.ui.widgets.workshop import workshop
from rhythm.recording import Recording
from rhythm.simulation.model import Heart, Stage, resonant_swing_ms
from sonify.notation.sheet import View

_KEY = "lesson_player"
# A lesson shows the same whatever the visitor has set on other pages.
_USUAL = Options()
_LESSON = Subject("lesson", _USUAL, {})


def _model(heart: Heart, seconds: float = 300) -> Recording:
    return derived.simulate((Stage(seconds, heart),), seed=2, name="Lesson").recording


def _real() -> Recording:
    return derived.stretch(load_sample(DEFAULT_SAMPLE).recording, 20, 140)


def metronome() -> None:
    share = st.slider("Variation, as a share of the real one", 0.0, 2.0, 1.0, 0.25, width=420)
    intervals = _real().intervals_ms[_real().valid]
    scaled = Recording.from_intervals(intervals.mean() + share * (intervals - intervals.mean()))
    clip(scaled, _KEY, Parts(necklace=False), ("pulse",))
    aside(
        f"A real heart{'' if share == 1 else ', with its variation rescaled'}: "
        f"intervals from {scaled.intervals_ms.min():.0f} to {scaled.intervals_ms.max():.0f} ms."
    )


def symbols() -> None:
    views: dict[View, str] = {
        "kircher": "Kircher's notes",
        "percussion": "Strokes",
        "boxes": "Ones and zeros as boxes",
    }
    view = st.segmented_control(
        "Write the same beats as",
        list(views),
        default="kircher",
        format_func=views.__getitem__,
        required=True,
    )
    clip(_real(), _KEY, Parts(sheet=view, necklace=False))
    steps(_real(), patterns.symbols(_real()), 8, with_classes=False)


def necklaces() -> None:
    workshop("lesson_workshop")


def locking() -> None:
    left, right = st.columns([2, 3])
    with left:
        detuning, coupling = tongue("tongue")
    heart = Heart(
        breathing_rate_per_min=15 * (1 + detuning),
        breathing_drift=0.002,
        coupling=coupling,
        slow_wave_ms=0,
        wander_ms=0,
        noise_ms=3,
    )
    recording = _model(heart)
    with right:
        clip(
            recording,
            _KEY,
            Parts(necklace=False),
            ("pulse", "timeline", "breath"),
            speed=3.0,
        )
    aside(
        "A simulated heart, at three times the speed: "
        f"{synchronisation.result(recording, _USUAL).frequency_ratio:.2f} beats to a breath."
    )


def four_to_one() -> None:
    left, right = st.columns(2)
    pulse = left.slider("Pulse (per minute)", 45, 90, 60)
    breathing = right.slider("Breaths per minute", 9.0, 22.0, 15.0, 0.5)
    recording = _model(
        Heart(
            heart_rate_bpm=pulse,
            breathing_rate_per_min=breathing,
            breathing_drift=0.02,
            slow_wave_ms=5,
            noise_ms=4,
        )
    )
    clip(recording, _KEY, Parts(), ("pulse", "timeline", "breath"), speed=2.0)
    aside(
        "A simulated heart with no coupling at all. "
        f"{breaths.sentence(recording, _USUAL)} "
        f"{verdicts.on_patterns(recording, _USUAL)}"
    )


def chance() -> None:
    left, right = st.columns(2)
    sway = left.slider("Sinus arrhythmia (ms)", 0, 80, 40, 10)
    coupling = right.slider("Coupling", 0.0, 1.0, 0.0, 0.25)
    recording = _model(
        Heart(
            sinus_arrhythmia_ms=sway,
            coupling=coupling,
            breathing_drift=0.05,
            slow_wave_ms=0,
            wander_ms=3,
        )
    )
    aside(
        "A simulated heart. "
        f"{verdicts.on_patterns(recording, _USUAL)} "
        f"{verdicts.on_synchronisation(recording, _USUAL)}"
    )
    clip(recording, _KEY, Parts(twin=True), speed=2.0)
    show(replace(synchronisation.figures(recording, _USUAL)[0], caption=""), of=_LESSON)


def slow_waves() -> None:
    held = st.toggle("Hold the breath")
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
    clip(recording, _KEY, Parts(necklace=False), ("pulse", "timeline", "drone"), speed=2.0)
    aside(f"A simulated heart. {correlogram.sentence(recording, _USUAL)}")
    show(replace(correlogram.figures(recording, _USUAL)[0], caption=""), of=_LESSON)


def resonance() -> None:
    rate = st.slider("Breaths per minute", 3.0, 15.0, 12.0, 0.5, width=420)
    recording = _model(
        Heart(
            heart_rate_bpm=68,
            breathing_rate_per_min=rate,
            sinus_arrhythmia_ms=resonant_swing_ms(rate),
            slow_wave_ms=4,
            noise_ms=4,
        )
    )
    cycles = resonance_cycles(recording)
    figures(
        (
            "Swing",
            number(cycles.mean_amplitude_ms, 0, "ms"),
            "from the shortest interval to the longest",
        ),
        ("Period", number(cycles.mean_period_s, 1, "s"), "of a simulated heart's wave"),
    )
    clip(recording, _KEY, Parts(necklace=False), ("pulse", "breath", "drone"), speed=2.0)


DEMOS: dict[str, Callable[[], None]] = {
    demo.__name__: demo
    for demo in (metronome, symbols, necklaces, locking, four_to_one, chance, slow_waves, resonance)
}
