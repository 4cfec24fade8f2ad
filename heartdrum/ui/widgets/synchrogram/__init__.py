"""The wheel of the breath and the synchrogram that unrolls it, under one playhead."""

from dataclasses import asdict, dataclass
from functools import partial

import streamlit as st

from heartdrum import derived
from heartdrum.methods import synchronisation
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.ui.widgets.feed import feed
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from heartdrum.ui.widgets.synchrogram.picture import Row, opening_beat, overview, picture, row
from rhythm.recording import Recording
from sonify.options import ScoreOptions
from sonify.timing import needs_summary

# The feed keeps two lines behind the playhead, and they must cover the browser's widest page.
_BEATS_PER_LINE = 120
_SPEEDS = (1.0, 2.0, 4.0)
_BY_CHANCE = {
    "free": "a made-up heart that this breath sways just as much, but that is free",
    "breath": "the same beats against breathing from another time",
    "shuffled": "the same beats, shuffled",
    "iaaft": "the same beats, reordered with their spectrum kept",
}


@dataclass(frozen=True, kw_only=True)
class Parts:
    """What is shown. `epochs` are the shading and "Next epoch", `speed` the buttons to play
    faster. The `overview` appears only if the recording is longer than the picture."""

    wheel: bool = True
    unrolled: bool = True
    surrogate: bool = True
    epochs: bool = True
    overview: bool = True
    speed: bool = True


_EVERYTHING = Parts()


def synchrogram(
    recording: Recording,
    options: Options,
    key: str,
    parts: Parts = _EVERYTHING,
    *,
    breaths: int | None = None,
    start_beat: int | None = None,
    title: str = "",
) -> None:
    """Without `breaths` a turn suits the nearest epoch; without `start_beat` it opens in the
    longest. Raises `NotEnoughDataError` if the beats have no breathing phase."""
    has_epochs = not synchronisation.is_too_weak(recording, options)
    window_s = options.window_s if has_epochs else None
    rows = {"own": row(synchronisation.synchrogram(recording, options), window_s)}
    if parts.surrogate and (twin := or_none(lambda: synchronisation.by_chance(recording, options))):
        rows["chance"] = row(twin, window_s)
    start_beat = opening_beat(rows["own"]) if start_beat is None else start_beat
    labels = {
        "title": title,
        "byChance": _BY_CHANCE[synchronisation.surrogate_kind(recording, options)],
        "estimated": rows["own"].gram.estimated,
        "breaths": breaths,
        "parts": asdict(parts) | {"surrogate": "chance" in rows},
    }
    _playing(recording, options, key, rows, start_beat, labels)


@st.fragment
def _playing(
    recording: Recording,
    options: Options,
    key: str,
    rows: dict[str, Row],
    start_beat: int,
    labels: dict[str, object],
) -> None:
    # A summary would leave out beats, and with them the drift.
    speeds = [speed for speed in _SPEEDS if not needs_summary(recording, speed)]
    wanted = (sent(key, "request") or {}).get("speed")
    sound = ScoreOptions(
        voices=("pulse", "breath"),
        speed=float(wanted) if wanted in speeds else speeds[0],
        skip_gaps=True,
        breath_method=options.breaths_of(recording),
    )
    score = derived.score(recording, sound, ())
    data = {
        "feed": feed(key, {"original": score}, partial(picture, rows), _BEATS_PER_LINE, start_beat),
        "overview": overview(rows["own"], score),
        "speeds": speeds,
        "speed": sound.speed,
    }
    mount_module("synchrogram", data | labels, key, request=ignore)
