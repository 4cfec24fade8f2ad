"""Buttons that take the music, and the report, away."""

from dataclasses import replace
from functools import partial

import streamlit as st

from heartdrum import derived
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member
from heartdrum.methods import pattern_chance
from heartdrum.text import duration
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, download
from heartdrum.ui.kit.settings import sheet_of
from heartdrum.ui.kit.subject import Subject
from rhythm.recording import Recording
from sonify.audio import AUDIO_FORMATS
from sonify.files import exported_bytes
from sonify.notation.sheet import MOST_SHEET_BEATS
from sonify.options import VOICES

_TITLES = {
    "mid": "MIDI",
    "wav": "WAV",
    "flac": "FLAC",
    "mp3": "MP3",
    "svg": "Notation (SVG)",
    "musicxml": "MusicXML",
}
# A download is held in the server's memory; an hour of WAV is 635 MB.
_LONGEST_AUDIO_S = {"wav": 1260, "flac": 3660, "mp3": 3660}


def music_downloads() -> None:
    recording, options, settings = state.selected(), state.score_options(), state.view().settings
    named = pattern_chance.named(recording, state.options())
    score = derived.score(recording, options, named)

    def make(suffix: str) -> bytes:
        # The mixer can have moved since this page was drawn, so its levels are read now.
        levels = {voice: settings[f"{voice}_level"] for voice in VOICES}
        heard = tuple(voice for voice in VOICES if levels[voice] > 0) or ("pulse",)
        return exported_bytes(
            derived.score(recording, replace(options, voices=heard), named),
            suffix,
            settings["kit"],
            sheet_of(settings["notation"]),
            levels,
        )

    too_long = [suffix for suffix in AUDIO_FORMATS if score.duration_s > _LONGEST_AUDIO_S[suffix]]
    if len(score) > MOST_SHEET_BEATS:
        too_long.append("svg")
    with st.container(horizontal=True):
        for suffix, title in _TITLES.items():
            download(title, partial(make, suffix), f".{suffix}", disabled=suffix in too_long)
        own = Member(state.session(), Labels(recording.origin.label, "all", ""))
        report_download([recording], labelled=ByLabel([own], lambda m: m.session.selection))
    if too_long:
        aside(
            f"{duration(score.duration_s)} is too long for the greyed formats here. "
            "Select less, raise the speed, or use the command heartdrum render, "
            "which streams audio of any length."
        )


def report_download(
    recordings: list[Recording], of: Subject | None = None, labelled: ByLabel | None = None
) -> None:
    subject, kit_name = of or Subject.open_recording(), state.setting("kit")

    def make() -> str:
        from heartdrum.report import report_html

        return report_html(
            recordings, subject.options, subject.circumstances, kit_name, labelled=labelled
        )

    download("Report (HTML)", make, "report.html", stem=subject.stem)
