"""The ways on from the findings: the lesson, and the files."""

import weakref
from contextlib import suppress

import streamlit as st

from heartdrum.cache import CACHE
from heartdrum.classroom.classroom import Classroom
from heartdrum.classroom.findings.screen import Hearts, stem_of
from heartdrum.lessons.loading import lesson_files, load_lesson
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import download
from rhythm.errors import HeartdrumError

_DEMO = "together"
_CHAIN = (
    '<div class="hd-chain" role="img" aria-label="One pacer leads every breath, and each breath '
    'sways its own pulse. Nothing runs from one heart to another.">'
    '<p class="hd-pacer">One pacer</p>{}</div>'
).format(
    '<i>→</i><p class="hd-breath">a breath</p><i>→</i><p class="hd-pulse">its own pulse</p>' * 5
)


def to_the_lesson() -> None:
    st.html(_CHAIN)
    if (found := _lesson()) and st.button(
        f"Try it out in lesson {found}", key="findings_lesson", type="primary"
    ):
        state.set_setting("lesson", found)
        state.go_to("lessons")


def _lesson() -> int | None:
    """A teacher's own folder may have moved it, or lack it."""
    for number, file in enumerate(lesson_files(), 1):
        with suppress(HeartdrumError):
            if load_lesson(file).demo == _DEMO:
                return number
    return None


def zip_download(classroom: Classroom, hearts: Hearts) -> None:
    """It takes the hearts when it is pressed, so it lacks whoever has withdrawn by then."""
    options, class_if_open = state.options(), weakref.ref(classroom)

    def make() -> bytes:
        from heartdrum.classroom.findings.files import class_zip

        with CACHE.on_behalf_of(own := class_if_open()):
            return class_zip(own.hearts() if own else (), options)

    download("Download all", make, ".zip", kind="tertiary", stem=stem_of(hearts))
