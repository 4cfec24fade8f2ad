"""One visitor's recording, selection and settings, which hold across pages and fill the address."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import PRIVATE, Link, View, from_address, linked_session, to_address
from heartdrum.ui.kit.keeping import keeping
from heartdrum.ui.kit.parcels import Own
from rhythm.patterns.classes import MAX_PULSES, PAPER_PULSES
from rhythm.recording import Recording
from rhythm.session import Session
from sonify.options import VOICES, ScoreOptions


def view() -> View:
    current: View | None = st.session_state.get("view")
    if current is None:
        st.session_state.view = current = from_address(st.query_params.to_dict())
        keeping().wanted = "own" in st.query_params
    return current


def session() -> Session:
    return view().session


def selected() -> Recording:
    return session().selected


def setting(name: str) -> Any:
    return view().settings[name]


def set_setting(name: str, value: Any) -> None:
    view().settings[name] = value
    write_address()


def set_notes(*notes: str) -> None:
    """Shown on every page until another recording is opened."""
    st.session_state.view = replace(view(), notes=notes)


def open_session(new: Session, *, passing: bool = False) -> None:
    """Make a user's own recording the current one. The tab will hold it."""
    open_own(Own.new(new, passing=passing))


def open_own(own: Own) -> None:
    _open(own.session, PRIVATE, own)


def open_link(address: Mapping[str, str]) -> None:
    _open(*linked_session(address), None)


def _open(new: Session, link: Link, own: Own | None) -> None:
    st.session_state.view = replace(view(), session=new, link=link, notes=())
    keeping().show(own)
    write_address()


def change_session(changed: Session, *, private: bool = False) -> None:
    """Replace the current recording by an edit of it; `private` if no link can repeat that."""
    link, own = PRIVATE if private else view().link, keeping().current
    st.session_state.view = replace(view(), session=changed, link=link)
    if own:
        keeping().show(replace(own, session=changed, passing=own.passing and not private))
    elif link == PRIVATE:
        keeping().show(Own.new(changed))
    write_address()


def select(selection: tuple[float, float] | None) -> None:
    """Raises if the selection holds no beat, and then changes nothing."""
    changed = replace(session(), selection=selection)
    recording = changed.recording
    whole = changed.selected is recording and (not selection or selection[0] <= recording.start_s)
    change_session(replace(changed, selection=None) if whole else changed)


def _address() -> Link:
    return to_address(replace(view(), link=PRIVATE) if keeping().wanted else view())


def write_address() -> None:
    if (address := _address()) != st.query_params.to_dict():
        st.query_params.from_dict(address)


def go_to(page: str) -> NoReturn:
    st.switch_page(st.session_state.pages[page], query_params=_address())


def options() -> Options:
    settings = view().settings
    return Options(
        breath_method=settings["breathing"],
        max_pulses=MAX_PULSES if settings["twelve"] else PAPER_PULSES,
        surrogates=settings["surrogates"],
        surrogate=settings["surrogate"],
        sync_surrogate=settings["sync_surrogate"],
        seed=settings["shuffle_seed"],
        window_s=float(settings["window"]),
        formula=settings["formula"],
        q_window_s=float(settings["q_window"]),
        channel=settings["channel"],
        radius=settings["radius"],
        detrend=settings["detrend"],
    )


def circumstances(*, of_data_set: bool = False) -> dict[str, Any]:
    """How the beats of the open recording, or those of Compare's data set, were chosen."""
    if of_data_set:
        return {"night": setting("compare_night")}
    start_s, end_s = session().selection or (None, None)
    return {"cleaned": session().cleaned, "start_s": start_s, "end_s": end_s}


def score_options() -> ScoreOptions:
    settings, analysis = view().settings, options()
    return ScoreOptions(
        voices=VOICES,
        timing=settings["timing"],
        speed=settings["speed"],
        inverted=settings["invert"],
        soft_strokes=settings["soft"],
        skip_gaps=settings["skip_gaps"],
        max_pulses=analysis.max_pulses,
        breath_method=analysis.breaths_of(selected()),
    )
