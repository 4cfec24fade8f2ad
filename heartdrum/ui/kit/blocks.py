"""Headings, notes, figures and tables. Text goes in as text, never as Markdown or HTML."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from typing import Any, Literal, Protocol

import streamlit as st

from heartdrum.samples import BREATHING_SAMPLE, SAMPLES
from heartdrum.text import file_stem
from heartdrum.ui.kit import state
from heartdrum.ui.kit.subject import Subject
from rhythm.chance.comparison import Progress
from rhythm.errors import HeartdrumError, NoBreathingError

_PATIENCE_S = 0.4


class Lead(Protocol):
    """Fills in a page's plain sentence. `grounds` are paragraphs under "How do we know?"."""

    def __call__(self, sentence: str, *grounds: str) -> object: ...


def page_top(title: str, about: str = "") -> Lead:
    """The title, a few words beside it, and a place for the sentence that leads the page."""
    page_title(title, about)
    return lead_place()


def page_title(title: str, about: str = "") -> None:
    beside = f"<p>{escape(about)}</p>" if about else ""
    st.html(f'<div class="hd-top"><h1 class="hd-title">{escape(title)}</h1>{beside}</div>')


def lead_place() -> Lead:
    place = st.empty()

    def lead(sentence: str, *grounds: str) -> object:
        st.session_state.unfilled_lead = None if sentence else lead
        paragraphs = "".join(f"<p>{escape(ground)}</p>" for ground in grounds if ground)
        how = f" <details><summary>How do we know?</summary><div>{paragraphs}</div></details>"
        return place.html(
            f'<div class="hd-answer"><p class="hd-lead" role="status">{escape(sentence)}</p>'
            f"{how if paragraphs else ''}</div>"
        )

    lead("")
    return lead


def notice(text: str, kind: Literal["info", "caution", "error", "good"] = "info") -> None:
    role = "alert" if kind == "error" else "status"
    st.html(f'<p class="hd-notice hd-{kind}" role="{role}">{escape(text)}</p>')


def cautions(texts: Iterable[str]) -> None:
    for text in texts:
        notice(text, "caution")


def aside(text: str) -> None:
    st.html(f'<p class="hd-aside">{escape(text)}</p>')


def figures(*items: tuple[str, str, str]) -> None:
    """A row of (label, value, what it means)."""
    cells = "".join(
        f"<div><dt>{escape(label)}</dt><dd><b>{escape(value)}</b>{escape(meaning)}</dd></div>"
        for label, value, meaning in items
    )
    st.html(f'<dl class="hd-figures">{cells}</dl>')


def table(
    rows: Sequence[Mapping[str, object]],
    name: str,
    of: Subject | None = None,
    last: Sequence[str] = (),
    **options: Any,
) -> Any:
    """A sortable table with its download, which ends with the columns in `last`."""
    import pandas as pd

    if not rows:
        return None
    shown = st.dataframe(
        pd.DataFrame(rows).round(3), hide_index=True, placeholder="–", alt=name, **options
    )
    of = of or Subject.open_recording()
    download("CSV", partial(of.csv, rows, last), f"{name}.csv", kind="tertiary", stem=of.stem)
    return shown


def download(
    label: str,
    make: Callable[[], str | bytes],
    name: str,
    *,
    kind: Any = "secondary",
    stem: str | None = None,
    disabled: bool = False,
) -> None:
    """A button whose file, named after the recording, is made only when it is pressed."""
    what, _, suffix = name.rpartition(".")
    stem = file_stem(state.selected().origin.label) if stem is None else stem
    file_name = "-".join(filter(None, (stem, what and file_stem(what).lower()))) + f".{suffix}"
    st.download_button(
        label,
        make,
        file_name,
        key=f"download_{name}",
        on_click="ignore",
        type=kind,
        icon=":material/download:",
        disabled=disabled,
    )


@contextmanager
def progress(label: str) -> Iterator[Progress]:
    """A bar that appears only once the work has taken a moment."""
    place, shown_at = st.empty(), time.monotonic() + _PATIENCE_S

    def report(share: float) -> None:
        nonlocal shown_at
        if time.monotonic() > shown_at:
            shown_at = time.monotonic() + 0.15
            place.progress(min(share, 1.0), label)

    try:
        yield report
    finally:
        place.empty()


@contextmanager
def explained(offer: str = "4to1") -> Iterator[None]:
    """Turn an expected failure into its message, and offer a recording with what is missing."""
    try:
        yield
    except HeartdrumError as error:
        no_breathing = isinstance(error, NoBreathingError)
        if lead := st.session_state.get("unfilled_lead"):
            lead(
                "This view needs the breath itself, and this recording has only heartbeats."
                if no_breathing
                else "This recording lacks something that this view needs."
            )
        notice(str(error), "caution")
        st.session_state.offers = number = st.session_state.get("offers", 0) + 1
        with st.container(horizontal=True):
            if no_breathing:
                offer_sample(BREATHING_SAMPLE, key=f"offer_sample_{number}")
            offer_preset(offer, "Open a simulation that shows this", f"offer_{number}")


def offer_sample(
    name: str, label: str = "Open a real recording with breathing", key: str | None = None
) -> None:
    """A button that opens a sample, unless the whole of it is open already."""
    link = {"sample": name}
    if state.view().link != link or state.session().selection:
        st.button(
            label,
            key=key or f"offer_sample_{name}",
            help=f"{SAMPLES[name].title}. {SAMPLES[name].shows}",
            on_click=state.open_link,
            args=(link,),
        )


def offer_preset(preset: str, label: str, key: str | None = None) -> None:
    st.button(
        label, key=key or f"preset_{preset}", on_click=state.open_link, args=({"simulate": preset},)
    )
