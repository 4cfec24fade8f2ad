"""A stretch of a recording to hear beside its shuffled twin, and its notation."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from heartdrum import derived
from heartdrum.methods import pattern_chance
from heartdrum.methods.options import Options
from heartdrum.text import clock
from rhythm.recording import Recording
from sonify.files import exported_bytes
from sonify.notation.sheet import sheet_svg
from sonify.options import ScoreOptions

_EXCERPT_S = 40.0
_LEAD_IN_S = 0.1


@dataclass(frozen=True)
class Music:
    about: str
    sounds: Mapping[str, str]  # MP3 in Base64, by label
    sheets: Sequence[Markup]


def music(recording: Recording, options: Options, kit_name: str) -> Music:
    clearest = pattern_chance.clearest_beat(recording, options)
    wanted_s = float(recording.end_times_s[clearest or 0]) - _LEAD_IN_S
    start_s = max(recording.start_s, min(wanted_s, recording.end_s - _EXCERPT_S))
    sounding = ScoreOptions(
        voices=("pulse", "timeline"), skip_gaps=True, max_pulses=options.max_pulses
    )
    # The whole selection is shuffled and judged, as on the Listen page, and only then cut.
    original, shuffled = (
        derived.score(
            version.select(start_s, start_s + _EXCERPT_S),
            sounding,
            pattern_chance.named(version, options),
        )
        for version in (recording, derived.twin(recording, options.seed))
    )
    excerpt = original.recording
    why = "" if clearest is None else ", chosen because it has the clearest pattern beyond chance"
    return Music(
        f"The stretch from {clock(excerpt.start_s)} to {clock(excerpt.end_s)}{why}.",
        {
            label: b64encode(exported_bytes(score, "mp3", kit_name)).decode()
            for label, score in (("Original", original), ("Shuffled", shuffled))
        },
        [Markup(sheet_svg(original, view)) for view in ("kircher", "percussion")],
    )
