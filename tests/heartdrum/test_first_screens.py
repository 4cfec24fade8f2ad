"""What the analysis pages lead with, and what they offer when breathing is missing."""

import re

import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.methods import correlogram, resonance, slow_band, transinformation, wavelet
from heartdrum.methods.options import Options
from heartdrum.samples import load_sample
from heartdrum.ui.kit.address import from_address
from rhythm import simulate_preset, surrogate
from tests.heartdrum.test_one_result import one_page, text_of

OFFER = "Open a real recording with breathing"
JARGON = re.compile(r"\b(p [=<≤]|r =|Hz|RR|RMSSD|PCR|meanPRQ|bits|surrogates?|shuffles)|γ")


def run(page, **address):
    app = AppTest.from_function(one_page, args=(page,), default_timeout=120)
    app.session_state.view = from_address({"surrogates": "39", **address})
    assert not app.run().exception
    return app


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("slow_waves", {"slow_view": "band"}),
        ("slow_waves", {"slow_view": "information"}),
        ("chance", {"chance_view": "synchronisation"}),
    ],
)
def test_a_view_that_needs_breathing_opens_the_real_sample_in_one_press(page, view):
    app = run(page, **view)
    next(button for button in app.button if button.label == OFFER).click().run()
    assert app.session_state.view.link == {"sample": "breathing"}
    assert OFFER not in [button.label for button in app.button]
    assert not any('hd-caution"' in element.proto.body for element in app.get("html"))


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("patterns", {}),
        ("breathe", {"breathe_view": "recording"}),
        *(("chance", {"chance_view": view}) for view in ("patterns", "synchronisation", "prq")),
        *(
            ("slow_waves", {"slow_view": view})
            for view in ("correlogram", "map", "band", "information", "hrv")
        ),
    ],
)
def test_the_lead_is_plain_and_has_its_grounds(page, view):
    bodies = (element.proto.body for element in run(page, sample="breathing", **view).get("html"))
    lead, grounds = text_of(next(b for b in bodies if "hd-lead" in b and "<style" not in b)).split(
        "How do we know?"
    )
    assert lead.strip() and not JARGON.search(lead) and re.search(r"\d|chance", grounds)


@pytest.mark.parametrize("view", ["sway", "repeat", "prq", "synchrogram", "gamma"])
@pytest.mark.parametrize("address", [{"sample": "ectopic"}, {"sample": "4to1", "end": "12"}])
def test_coordination_ends_on_three_answers_however_little_there_is(view, address):
    app = run("coordination", coordination_view=view, **address)
    shown = [
        element.proto.body for element in app.get("html") if "<style" not in element.proto.body
    ]
    assert sum("hd-card" in body for body in shown) == 3
    assert not any("Testing against chance" in body for body in shown)
    assert len(set(shown)) == len(shown)


@pytest.mark.parametrize(
    ("method", "preset", "finding"),
    [
        (correlogram, "4to1", "rises and falls every"),
        (wavelet, "4to1", "A clear wave"),
        (slow_band, "relaxation", "runs through"),
        (resonance, "chanting", "it resonates"),
    ],
)
def test_a_plain_finding_goes_when_the_beats_are_shuffled(method, preset, finding):
    heart = simulate_preset(preset).recording
    assert finding in method.plain(heart, Options())
    assert finding not in method.plain(surrogate(heart.select(0, 600)), Options(channel="RR"))


def test_a_real_breath_tells_about_the_real_pulse():
    heart = load_sample("breathing").recording
    assert "tells you more about the pulse than" in transinformation.plain(
        heart, Options(channel="RR")
    )


def test_a_ratio_too_faint_to_judge_shows_no_p():
    shown = run("chance").dataframe[0]
    faint = shown.value["Verdict"] == "too faint to judge"
    assert (shown.value["p"][faint] <= 0.05).any() and "p" not in shown.proto.column_order
    assert (shown.value["p, if judged"].isna() == faint).all()


@pytest.mark.parametrize(("channel", "unit"), [("RR", "ms"), ("Pulse wave", "sensor's units")])
def test_the_slow_bands_axis_names_its_unit(channel, unit):
    (figure,) = slow_band.figures(load_sample("breathing").recording, Options(channel=channel))
    assert f"0.15 Hz band ({unit})" in str(figure.build(*figure.arguments).layer[1].encoding.y)
