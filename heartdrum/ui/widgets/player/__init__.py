"""The player: one playhead for the sound, the rows of the stage and the necklace."""

from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, Literal

import streamlit as st

from heartdrum import derived
from heartdrum.methods import pattern_chance
from heartdrum.methods.options import Options
from heartdrum.ui.kit import state
from heartdrum.ui.widgets.feed import feed
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from heartdrum.ui.widgets.player import picture
from rhythm.recording import Recording
from sonify.notation.sheet import View
from sonify.options import ScoreOptions, Voice
from sonify.score import Score

Row = Literal["breath", "pulse", "drum", "notes"]

_NARROW_BEATS_PER_LINE = 14
_PLAIN = ScoreOptions(voices=("pulse", "timeline"), skip_gaps=True)


@dataclass(frozen=True, kw_only=True)
class Parts:
    """What a player shows.

    `beats` are in view at once. Without `bars` no pattern is marked or accented. A `sheet` is
    engraved beneath the rows. `twin` adds the shuffled version, and `both` starts with the two one
    above the other. A `tall` player fills the window. With `mixer` it obeys the mixer widget.
    `digits` writes 1 and 0 in the drum's boxes. The pulse's axis spans at least `least_swing` beats
    a minute. With `carry_on` a changed recording goes on from the same beat.
    """

    rows: tuple[Row, ...] = ("pulse", "drum")
    beats: int = 22
    bars: bool = True
    necklace: bool = True
    sheet: View | None = None
    twin: bool = False
    both: bool = False
    overview: bool = False
    loop: bool = True
    mixer: bool = False
    tall: bool = False
    label: str = "Play"
    digits: bool = False
    least_swing: float | None = None
    carry_on: bool = False


def clip(
    recording: Recording,
    key: str,
    parts: Parts,
    voices: tuple[Voice, ...] = _PLAIN.voices,
    speed: float = 1.0,
    analysis: Options | None = None,
) -> None:
    """A player with fixed sound settings, for pages other than Listen.

    Patterns are tested with `analysis`, or else with the visitor's settings.
    """
    max_pulses = (analysis or state.options()).max_pulses
    options = replace(_PLAIN, voices=voices, speed=speed, max_pulses=max_pulses)
    player(recording, options, key, parts, analysis=analysis)


@st.fragment
def player(
    recording: Recording,
    options: ScoreOptions,
    key: str,
    parts: Parts,
    start_beat: int = 0,
    analysis: Options | None = None,
) -> None:
    analysis = analysis or state.options()
    scores = {"original": _score(recording, options, parts, analysis)}
    request = sent(key, "request") or {}
    # Few ask for the twin, and it doubles the work before the first picture.
    if parts.twin and (parts.both or request.get("twin")):
        twin = derived.twin(recording, analysis.seed)
        scores["shuffled"] = _score(twin, derived.twin_sound(options), parts, analysis)
    narrow = bool(parts.sheet and request.get("narrow"))
    per_line = _NARROW_BEATS_PER_LINE if narrow else parts.beats
    data = feed(
        key, scores, partial(_picture, parts, analysis), per_line, start_beat, parts.carry_on
    )
    data["timing"] += f"/{analysis.seed}" if parts.twin else ""
    if parts.mixer:
        data["levels"] = {voice: state.setting(f"{voice}_level") for voice in options.voices}
    data |= {"narrow": narrow, "parts": asdict(parts), "simulated": recording.origin.simulated}
    mount_module("player", data, key, request=ignore)


def _score(recording: Recording, options: ScoreOptions, parts: Parts, analysis: Options) -> Score:
    if parts.bars:
        return pattern_chance.score(recording, options, analysis)
    return derived.score(recording, options, ())


def _picture(
    parts: Parts, analysis: Options, score: Score, edges: tuple[int, ...]
) -> dict[str, Any]:
    drawn = dict(picture.rows(score, edges[0], edges[-1]))
    if not parts.bars:
        drawn["bars"] = None
    elif pattern_chance.contradicts_breaths(score.recording, analysis):
        drawn["patterns"] = {
            number: pattern | {"about": "not the breath's pace"} if pattern["label"] else pattern
            for number, pattern in drawn["patterns"].items()
        }
    if "breath" in parts.rows:
        drawn["breath"] = picture.breath(score, edges[0], edges[-1])
    if parts.sheet:
        drawn["sheet"] = picture.engraved(score, edges, parts.sheet)
    if parts.overview:
        clearest = pattern_chance.clearest_beat(score.recording, state.options())
        drawn["overview"] = picture.overview(score) | {"clearest": clearest}
    return drawn
