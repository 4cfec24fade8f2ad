"""One visitor's recording, selection and settings, which hold across pages and fill the address."""

from collections.abc import Mapping
from dataclasses import replace
from secrets import token_hex
from typing import Any, NamedTuple, NoReturn

import streamlit as st

from heartdrum.methods.options import Options
from heartdrum.ui.kit.address import PRIVATE, Link, View, from_address, linked_session, to_address
from rhythm.patterns.classes import MAX_PULSES, PAPER_PULSES
from rhythm.recording import Recording
from rhythm.session import Session
from sonify.options import VOICES, ScoreOptions


class Change(NamedTuple):
    """A new own recording, or an edit of one, for the tab to store."""

    view: View
    replaces: str | None = None  # the revision that was edited
    live_id: str | None = None  # that of the live beats that it was made of


def view() -> View:
    current: View | None = st.session_state.get("view")
    if current is None:
        address = st.query_params.to_dict()
        st.session_state.view = current = replace(from_address(address), restoring="own" in address)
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


def unstored() -> dict[str, Change]:
    """The changes that the tab has yet to confirm, oldest first, each under a random id."""
    changes: dict[str, Change] = st.session_state.setdefault("unstored", {})
    return changes


def open_session(new: Session, *, replaceable: bool = False, live_id: str | None = None) -> None:
    """Make a user's own recording the current one. The tab will store it."""
    open_revision(new, _revision(new), replaceable=replaceable)
    unstored()[token_hex(8)] = Change(view(), live_id=live_id)


def open_revision(new: Session, revision: str, *, replaceable: bool) -> None:
    """Open an own recording that the tab has under this revision."""
    _show(View(new, PRIVATE, view().settings, revision=revision, replaceable=replaceable))


def open_link(address: Mapping[str, str]) -> None:
    _show(View(*linked_session(address), view().settings))


def stop_restoring() -> None:
    _show(replace(view(), restoring=False))


def change_session(changed: Session, *, private: bool = False) -> None:
    """Replace the current recording by an edit of it; `private` if no link can repeat that."""
    before = view()
    after = replace(before, session=changed)
    if private:
        after = replace(after, link=PRIVATE, replaceable=False)
    is_edit = _revision(changed) != _revision(before.session)
    if after.link == PRIVATE and (is_edit or not before.revision):
        after = replace(after, revision=_revision(changed))
        unstored()[token_hex(8)] = Change(after, replaces=before.revision)
    _show(after)


def _revision(own: Session) -> str:
    """Changes with all that is in the stored file, which the selection is not."""
    return f"{own.recording.digest}/{own.cleaned:d}"


def _show(new: View) -> None:
    st.session_state.view = new
    write_address()


def select(selection: tuple[float, float] | None) -> None:
    """Raises if the selection holds no beat, and then changes nothing."""
    changed = replace(session(), selection=selection)
    recording = changed.recording
    whole = changed.selected is recording and (not selection or selection[0] <= recording.start_s)
    change_session(replace(changed, selection=None) if whole else changed)


def _address() -> Link:
    return to_address(replace(view(), link=PRIVATE) if view().restoring else view())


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
