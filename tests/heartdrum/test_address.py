import pytest
from hypothesis import given
from hypothesis import strategies as st

from heartdrum.ui.kit.address import PRIVATE, View, from_address, to_address
from heartdrum.ui.kit.settings import SETTINGS


@pytest.mark.parametrize(
    "address",
    [
        {
            "sample": "hour",
            "start": "60",
            "end": "90.5",
            "clean": "0",
            "kit": "woodblocks",
            "twelve": "1",
        },
        {"simulate": "7to2", "seed": "5", "speed": "0.5", "window": "45", "lesson": "3"},
        {
            "simulate": "custom",
            "seed": "1",
            "minutes": "2",
            "rate": "128",
            "coupling": "0.5",
            "ratio": "9:2",
        },
    ],
)
def test_an_address_comes_back_from_its_view(address):
    view = from_address(address)
    assert (to_address(view), view.notes) == (address, ())


@pytest.mark.parametrize(
    "address",
    [
        {"sample": "../x"},
        {"simulate": "custom", "ratio": "4"},
        {"simulate": "custom", "any_ratio": "0.5"},
        {"start": "9e9"},
        {"speed": "fast"},
        {"radius": "nan"},
    ],
)
def test_a_malformed_link_falls_back_with_a_note(address):
    view = from_address(address)
    assert to_address(view) == {"sample": "five-minutes"}
    assert "could not be understood" in view.notes[0]


@given(
    st.dictionaries(
        st.sampled_from([*SETTINGS, "sample", "simulate", "seed", "start", "end"]),
        st.text(max_size=5) | st.floats().map(str),
    )
)
def test_any_address_opens_some_beats(address):
    assert len(from_address(address).session.selected) > 0


def test_a_link_holds_nothing_of_ones_own_recording():
    view = from_address({"start": "10", "end": "50"})
    assert to_address(View(view.session, PRIVATE, view.settings)) == {"own": "1"}
