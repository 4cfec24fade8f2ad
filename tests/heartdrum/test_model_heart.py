"""The live model heart: its browser modules against Python, and what it sends back."""

from dataclasses import asdict, replace

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.live_heart import in_node, survey
from heartdrum.methods import synchronisation
from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import custom_link, from_address, linked_heart, to_address
from heartdrum.ui.widgets.model.options import QUIET_HEART, ModelOptions
from rhythm import Heart, Ratio, Stage, simulate
from rhythm.errors import ParameterError
from rhythm.simulation.model import resonant_swing_ms
from tests.support import program

VALUES = {"breathing_rate_per_min": 17.15, "coupling": 0.8, "sinus_arrhythmia_ms": 40}
RESTLESS = Heart(any_ratio=True, coupling=0.6, breathing_drift=0.1)
REPLAY = """
const chance = {
  uniform: (stream) => given.uniform[stream],
  normal: (stream, index) => given.normal[stream][index],
};
const run = new Run(new Model(regions, chance), given.stages[0].heart);
const beats = new Map();
let end = 0;
for (const { heart, duration_s } of given.stages) {
  // As in the page: the old heart has run ahead, and that future is taken back.
  run.extendTo(end + 2);
  run.cutAt(Math.max(0, end - 0.15));
  run.heart = heart;
  run.extendTo((end += duration_s) - 0.15);
  for (const { tick, beat } of run.moments) if (beat) beats.set(tick, [beat.time, beat.breath]);
}
answer([...beats.values()]);
"""


@pytest.fixture
def node():
    program("node")


def quiet(**controls):
    return replace(QUIET_HEART, **controls)


def draws(seed, seconds):
    """The random numbers that `simulate` takes, in its order, by the browser's names."""
    rng, uniform, normal = np.random.default_rng(seed), {}, {"beats": []}
    for source in (20, 4, "breath", 40, "slow", 45):
        name = source if isinstance(source, str) else f"{source} s"
        uniform[name] = rng.uniform()
        if name != source:
            knots = np.arange(0, seconds + 2 * source, source)
            normal[name] = rng.standard_normal(len(knots)).tolist()
    for _ in range(4 * seconds):
        normal["beats"].append(rng.standard_normal())
        rng.random()
    return {"uniform": uniform, "normal": normal}


@pytest.mark.parametrize(
    "hearts",
    [
        [quiet()],
        [quiet(coupling=1, breathing_rate_per_min=17.3, sinus_arrhythmia_ms=120)],
        [quiet(coupling=0.5, heart_rate_bpm=90, breathing_rate_per_min=3, slow_wave_ms=60)],
        [RESTLESS],
        [
            replace(
                RESTLESS,
                heart_rate_bpm=100,
                sinus_arrhythmia_ms=400,
                slow_wave_ms=150,
                noise_ms=200,
            )
        ],
        [quiet(coupling=0.7, breathing_rate_per_min=rate) for rate in (15.5, 16.3, 17.15, 12)],
        [RESTLESS, quiet(heart_rate_bpm=45, coupling=1), quiet(heart_rate_bpm=90, coupling=0.3)]
        * 4,
    ],
)
def test_the_browser_and_python_make_the_same_beats(node, hearts):
    seconds = 72
    stages = [Stage(seconds // len(hearts), heart) for heart in hearts]
    python = simulate(stages, seed=7, sampling_rate_hz=1e6)
    given = {"stages": [asdict(stage) for stage in stages], **draws(7, seconds)}
    times_s, breaths = np.transpose(in_node(REPLAY, given)[1:])
    # Python leaves out a beat in the last tenth of a second.
    count = len(python.recording)
    assert count > 50 and len(times_s) - count in (0, 1)
    assert times_s[:count] == pytest.approx(python.recording.end_times_s, abs=1e-6)
    assert 2 * np.pi * breaths[:count] == pytest.approx(python.breathing_phase, abs=1e-5)


def test_the_browser_and_python_agree_on_resonance(node):
    rates = [3, 5.5, 9, 22]
    found = in_node("answer(given.map((rate) => resonantSwingMs(rate)))", rates)
    assert found == pytest.approx([resonant_swing_ms(rate) for rate in rates])


def test_the_browsers_random_numbers_are_standard_and_independent(node):
    script = """const { normal } = seededChance(0);
        const many = (name) => Array.from({ length: 1e4 }, (_, i) => normal(name, i));
        answer([many("beats"), many("4 s")])"""
    one, other = np.array(in_node(script))
    # Four standard errors.
    moments = [one.mean(), one.std() - 1, (one * other).mean(), (one[1:] * one[:-1]).mean()]
    assert moments == pytest.approx([0] * 4, abs=0.04)


def test_hearts_inside_a_region_are_called_locked_and_those_outside_are_not(node):
    shares = survey(120, 0)
    assert shares["inside"]["locked"] > 0.9 and shares["inside"]["other ratio"] == 0
    assert shares["outside"]["locked"] < 0.01


@pytest.mark.parametrize("slow", [False, True])
def test_an_uncoupled_heart_set_exactly_to_a_ratio_keeps_step_but_is_not_called_locked(node, slow):
    shares = survey(60, 0, uncoupled=True, slow=slow)["uncoupled"]
    assert shares["near"] > 0.8 and shares["locked"] < 0.002


def test_the_map_shows_where_the_python_heart_locks(node):
    script = "answer(regions.map((r) => [r.beats / r.breaths, lockingRates(r, given, false)]))"
    even = quiet(coupling=0.7, breathing_drift=0, noise_ms=0)
    regions = in_node(script, asdict(even))
    assert len(regions) == 10
    for pace, (slowest, fastest) in regions:
        for rate, locks in (
            (slowest * 0.995, False),
            (slowest * 1.005, True),
            (fastest * 0.995, True),
            (fastest * 1.005, False),
        ):
            phase = simulate(
                [Stage(400, replace(even, breathing_rate_per_min=rate))]
            ).breathing_phase
            lag = (pace * phase / (2 * np.pi) - np.arange(len(phase)))[100:]
            assert (np.ptp(lag) < 0.5) == locks, (pace, rate)


@pytest.mark.parametrize(
    ("rate", "coupling", "ratio"),
    [(15.5, 0.7, Ratio(4, 1)), (17.15, 0.7, Ratio(7, 2)), (15, 0, None)],
)
def test_a_kept_heart_has_a_link_and_is_found_locked_as_the_live_one_was(rate, coupling, ratio):
    heart = ModelOptions().heart(VALUES | {"breathing_rate_per_min": rate, "coupling": coupling})
    view = from_address(link := custom_link(heart, 10, 1000, 0))
    assert (to_address(view), linked_heart(link), view.notes) == (link, heart, ())
    recording = view.session.recording
    assert "(simulated)" in recording.origin.label and recording.breathing is not None
    test = synchronisation.test(recording, Options())
    assert (test.ratio if test.coupled else None) == ratio


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (None, "needs just"),
        ({"coupling": 1}, "needs just"),
        (VALUES | {"noise_ms": 5}, "needs just"),
        *((VALUES | {"coupling": bad}, "coupling must") for bad in ("1", True, None, np.nan, 1.01)),
        (VALUES | {"breathing_rate_per_min": 10**400}, "from 11 to 22"),
    ],
)
def test_what_no_slider_could_send_is_refused(values, cause):
    with pytest.raises(ParameterError, match=cause):
        ModelOptions().heart(values)


@pytest.mark.parametrize(
    "options",
    [
        {"start": Heart()},
        {"speed": 0},
        {"start": quiet(heart_rate_bpm=300)},
        {"resonant": True},
        {"start": quiet(breathing_rate_per_min=6)},
    ],
)
def test_options_that_the_browser_could_not_follow_are_refused(options):
    with pytest.raises(ParameterError):
        ModelOptions(**options)


def test_a_resonant_heart_swings_most_near_six_breaths_a_minute():
    options = ModelOptions(
        sliders=("breathing_rate_per_min",), map=False, resonant=True, breathing_range=(3, 18)
    )
    swings = [
        options.heart({"breathing_rate_per_min": r}).sinus_arrhythmia_ms for r in (3, 5.5, 12)
    ]
    assert swings[1] == pytest.approx(15 + 42 / 0.36) and swings[1] > 2 * max(swings[::2])


def test_a_bad_message_keeps_nothing_and_says_why():
    def page():
        import streamlit as st

        from heartdrum.ui.widgets import model

        options = model.ModelOptions(sliders=("coupling",), map=False, keep=True)
        st.session_state.sender = {"keep": {"values": {"coupling": 7}}}
        model._keep("sender", options)
        del st.session_state.sender
        model.model_heart("sender", options)

    app = AppTest.from_function(page, default_timeout=60)
    app.session_state.view = before = from_address({})
    assert "Nothing was kept. The coupling must be" in app.run().get("html")[0].proto.body
    assert app.session_state.view is before


def test_the_simulator_opens_each_change_at_once_and_keeps_the_rest_of_a_link():
    def page():
        from heartdrum.ui.views.recordings.simulator import simulator

        simulator()

    link = custom_link(quiet(heart_rate_bpm=300, coupling=0.83), 0.5, 77, 4)
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state.view = from_address(link)
    assert not app.run().exception and app.session_state.view.link == link
    app.slider(key="simulator_noise_ms").set_value(20).run()
    assert app.session_state.view.link == link | {"noise_ms": "20"}
    app.selectbox(key="simulator_simulate").select("7to2").run()
    app.number_input(key="simulator_seed").set_value(9).run()
    assert app.session_state.view.link == {"simulate": "7to2", "seed": "9"}
