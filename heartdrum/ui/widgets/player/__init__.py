"""The player: one playhead for the sound, the plot, the notation and the necklace."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from heartdrum import derived
from heartdrum.methods import pattern_chance
from heartdrum.palette import pattern_legend
from heartdrum.ui.kit import state
from heartdrum.ui.kit.settings import SETTINGS
from heartdrum.ui.widgets.mount import ignore, mount, sent
from heartdrum.ui.widgets.player.passage import line_starts, overview, passage, place_of_beat
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.recording import Recording
from sonify.notation.lines import BEATS_PER_LINE
from sonify.notation.sheet import View
from sonify.options import VOICES, ScoreOptions, Voice

_SCRIPTS = ("dom", "necklace", "transport", "plots")
_NARROW_BEATS_PER_LINE = 14
_PLAIN = ScoreOptions(voices=("pulse", "timeline"), skip_gaps=True)


@dataclass(frozen=True, kw_only=True)
class Parts:
    """What a player shows. With `gram` its plot is that synchrogram over `breaths` breaths."""

    plot: bool = True
    necklace: bool = True
    notation: View | None = None
    twin: bool = False
    overview: bool = False
    mixer: bool = False
    gram: Synchrogram | None = None
    breaths: int = 1
    beats_per_line: int = BEATS_PER_LINE
    label: str = "Play"


def clip(
    recording: Recording,
    key: str,
    parts: Parts,
    voices: tuple[Voice, ...] = _PLAIN.voices,
    speed: float = 1.0,
) -> None:
    """A player with fixed sound settings, for pages other than Listen."""
    player(
        recording,
        replace(_PLAIN, voices=voices, speed=speed, max_pulses=state.options().max_pulses),
        key,
        parts,
    )


@st.fragment
def player(
    recording: Recording, options: ScoreOptions, key: str, parts: Parts, start_beat: int = 0
) -> None:
    analysis = state.options()
    scores = {"original": pattern_chance.score(recording, options, analysis)}
    seed = state.setting("shuffle_seed")
    if parts.twin:
        scores["shuffled"] = pattern_chance.score(
            derived.twin(recording, seed), derived.twin_sound(options), analysis
        )
    piece = f"{recording.digest}/{start_beat}"
    request = sent(key, "request") or {}
    per_line = (
        _NARROW_BEATS_PER_LINE if request.get("narrow") and parts.notation else parts.beats_per_line
    )
    request = request if request.get("piece") == piece else {}
    beat = int(request.get("beat", start_beat))
    if "share" in request:
        score = scores.get(request["version"], scores["original"])
        beat = int(
            score.beats[
                min(
                    np.searchsorted(score.times_s, request["share"] * score.duration_s),
                    len(score) - 1,
                )
            ]
        )
    versions = {}
    for name, score in scores.items():
        line = (
            int(
                np.searchsorted(
                    line_starts(score, per_line), place_of_beat(score, beat), side="right"
                )
            )
            - 1
        )
        versions[name] = passage(
            score, line, per_line, state.setting("kit"), parts.notation, parts.gram, parts.breaths
        )
        if parts.overview:
            versions[name] = versions[name] | {
                "overview": overview(score),
                "clearest": pattern_chance.clearest_beat(score.recording, analysis),
            }
    data = {
        "piece": piece,
        "timing": f"{options.timing}/{options.speed}/{options.skip_gaps}/{seed}",
        "answers": request.get("number", 0),
        "beat": beat,
        "narrow": per_line != parts.beats_per_line,
        "versions": versions,
        "levels": {v: state.setting(f"{v}_level") if parts.mixer else 1.0 for v in options.voices},
        "parts": {
            n: bool(getattr(parts, n))
            for n in ("plot", "necklace", "notation", "twin", "overview", "mixer")
        },
        "phase": parts.breaths if parts.gram else 0,
        "label": parts.label,
        "colours": pattern_legend(),
    }
    mount("player", _SCRIPTS, data, key, request=ignore, levels=partial(_keep_levels, key))


def _keep_levels(key: str) -> None:
    levels: dict[str, Any] = sent(key, "levels") or {}
    for voice in levels.keys() & set(VOICES):
        state.set_setting(f"{voice}_level", SETTINGS[f"{voice}_level"].parse(str(levels[voice])))
