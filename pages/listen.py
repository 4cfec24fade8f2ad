"""What does this heartbeat sound and look like?"""

from contextlib import suppress

import streamlit as st

from heartdrum.experiment import is_experiment
from heartdrum.experiment.findings import Outcome, findings
from heartdrum.experiment.words import headline
from heartdrum.methods import pattern_chance, selection
from heartdrum.methods.breaths import belt
from heartdrum.methods.options import Options
from heartdrum.samples import DEFAULT_SAMPLE, load_sample
from heartdrum.text import duration
from heartdrum.ui.kit import controls, state, verdicts
from heartdrum.ui.kit.blocks import aside, cautions, page_top
from heartdrum.ui.kit.settings import SETTINGS, sheet_of
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.downloads import music_downloads
from heartdrum.ui.widgets.mixer import mixer
from heartdrum.ui.widgets.player import Parts, player
from heartdrum.ui.widgets.projector import projector
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from sonify.kits import KITS

_BEATS = 19
_SAMPLE = "to a sample heartbeat, played as drums"
_LONGEST_NAME = 32
_NOTATIONS = {
    "kircher": "On the stage",
    "mensural": "Kircher's sheet",
    "percussion": "Drum staff",
    "boxes": "Boxes",
}
_TIMINGS = {"true": "True", "even": "Evened", "exaggerated": "Exaggerated"}
_METHOD = (
    "The breath sways the pulse: a heart tends to speed up as you breathe in, and to slow as you "
    "breathe out. If the same run of speeding and slowing comes again and again, a rhythm repeats. "
    "We name it only if it repeats more than in the same beats shuffled, and more than a slow wave "
    "in the pulse would explain. Press Shuffled to hear a shuffle."
)
_LIMIT = (
    "A rhythm can repeat without the beats being locked to the breath, and mostly does. "
    "Coordination asks all three questions: sway, repeat and lock."
)
_HEAR_THE_SWING = "The drum strikes while it speeds up. After the rest, hear it follow the pacer."


def render() -> None:
    recording, options, is_own = state.selected(), state.score_options(), state.view().revision
    if st.button(
        "My recordings" if is_own else "Use my heartbeat",
        key="my_heartbeat",
        icon=":material/favorite:",
    ):
        state.go_to("my_heart")
    lead = page_top("Listen", _whose(recording) if is_own else _SAMPLE)
    sheet = None if state.setting("notation") == "kircher" else sheet_of(state.setting("notation"))
    parts = Parts(
        rows=("breath", "pulse") if sheet else ("breath", "pulse", "drum", "notes"),
        beats=_BEATS,
        sheet=sheet,
        twin=True,
        overview=True,
        mixer=True,
        tall=True,
    )
    lead(*_story(recording, state.options()))
    player(recording, options, "player", parts, _start_beat(recording))
    _controls()
    cautions([*selection.cautions(recording), *belt.cautions(recording)])
    if is_own:
        aside("This tab holds your recording until you close it. My recordings can keep it longer.")
    score = pattern_chance.score(recording, options, state.options())
    if score.summarised:
        aside(
            f"At this speed the selection takes {duration(score.duration_s)}. "
            "Single beats would blur, "
            "so you hear a few bars of the pattern that leads in each stretch."
        )


def _whose(recording: Recording) -> str:
    """On a phone the sidebar, which names the recording, is out of sight."""
    name = recording.origin.label
    name = name if len(name) <= _LONGEST_NAME else f"…{name[-_LONGEST_NAME:]}"
    pulse = recording.heart_rate_bpm
    return f"to {name}: {pulse:.0f} beats a minute" if pulse else f"to {name}"


def _start_beat(recording: Recording) -> int:
    """The sample that greets a newcomer opens where the sentence can be seen to be true."""
    digest, beat = st.session_state.get("listen_from", ("", 0))
    if digest == recording.digest:
        return int(beat)
    if recording.digest != load_sample(DEFAULT_SAMPLE).recording.digest:
        return 0
    clearest = pattern_chance.clearest_beat(recording, Options())
    return 0 if clearest is None else clearest + 2


def _story(recording: Recording, options: Options) -> list[str]:
    """The plain sentence, then its grounds."""
    try:
        grounds = [verdicts.on_patterns(recording, options)]
    except NotEnoughDataError:
        return ["This selection is too short to say more than what you hear."]
    with suppress(NotEnoughDataError):
        grounds.append(pattern_chance.beside_breaths(recording, options))
    sentence = pattern_chance.plain(recording, options)
    if recording.origin.sensor == "camera":
        sentence += " From a camera, that is only indicative."
    if is_experiment(recording) and recording is state.session().recording:
        found = findings(recording, options)
        if found.outcome is Outcome.FOUND:
            return [f"{headline(found)} {_HEAR_THE_SWING}", sentence, _METHOD, _LIMIT]
    return [sentence, _METHOD, _LIMIT, *grounds]


def _controls() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.popover("Sound"):
            controls.menu("kit", "Instruments", {name: entry[0] for name, entry in KITS.items()})
            mixer()
            controls.switch("invert", "Strike where the heart slowed")
            controls.switch("soft", "Soft strokes in place of rests")
        with st.popover("Notation"):
            controls.buttons("notation", "Notes", _NOTATIONS)
            aside(
                "In 1650 Athanasius Kircher wrote pulses down as music. Here a beat's note is "
                "shorter and higher the quicker it is than the 15 beats around it: "
                "from a square, by a diamond, a stem and a black head, to a flag."
            )
            controls.twelve_pulses()
        with st.popover("Speed"):
            speeds = {speed: f"{speed:g}×" for speed in SETTINGS["speed"].choices}
            controls.buttons("speed", "Speed", speeds)
            controls.buttons(
                "timing",
                "Timing",
                _TIMINGS,
                "Evened puts every beat on a grid. Exaggerated triples the variation.",
            )
            controls.switch("skip_gaps", "Skip long gaps")
        with st.popover("Download"):
            music_downloads()
        projector()


if __name__ == "__main__":
    hand_over()
