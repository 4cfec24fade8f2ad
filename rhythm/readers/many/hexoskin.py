"""A Hexoskin export: a folder with a file for each signal, all counting from one start."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rhythm.errors import ReadError
from rhythm.readers.formats.recognition import read_file
from rhythm.readers.many.breathing import with_breathing
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.recording import Recording
from rhythm.session import Session

# Each in order of preference.
_HEARTS = ("rr_interval.csv", "ecg_i.wav", "nn_interval.csv")
_BELTS = ("respiration_thoracic.wav", "respiration_abdominal.wav", "inspiration.csv")
_MEMBER = re.compile(
    r"((rr|nn)_interval|ecg_i+|respiration_(thoracic|abdominal)|acceleration_[xyz]|heart_rate"
    r"|breathing_rate|minute_ventilation|tidal_volume|inspiration|expiration|activity|cadence|step"
    r"|sleep_(position|phase)|device_position|energy_mifflin_keytel|hrv_\w+|annotations?"
    r"|statistics|info)(_adjusted|_quality|_realigned|_cl)*\.(csv|wav|json)"
)


def export_in(folder: Sequence[Source]) -> list[Source]:
    """Those of a folder's files that make an export, the heart's first; none if there is none."""
    members = {s.basename.casefold(): s for s in folder if _MEMBER.fullmatch(s.basename.casefold())}
    hearts = [members[name] for name in _HEARTS if name in members]
    certain = any("s/256" in heart.opening for heart in hearts) or _BELTS[0] in members
    return (
        [*hearts, *(s for s in members.values() if s not in hearts)] if hearts and certain else []
    )


def read_export(sources: Sequence[Source], options: ReadOptions) -> tuple[Source, Recording]:
    """The export as one recording, and the file that gave its beats."""
    members = {source.basename.casefold(): source for source in sources}
    wanted = ("ecg_i.wav", *_HEARTS) if options.content == "ecg" else _HEARTS
    heart, recording = _first_heart([members[name] for name in wanted if name in members], options)
    notes = [f"Of this Hexoskin export, {heart.basename} gives the beats."]
    belt = next((members[name] for name in _BELTS if name in members), None)
    if belt and options.breathing_column != NO_COLUMN:
        try:
            recording = _with_belt(recording, belt)
        except ReadError as error:
            notes.append(f"{belt.basename} is left out. {error}")
    origin = replace(recording.origin, notes=(*notes, *recording.origin.notes))
    return heart, replace(recording, origin=origin)


def _first_heart(hearts: list[Source], options: ReadOptions) -> tuple[Source, Recording]:
    failures = []
    for heart in hearts:
        try:
            return heart, read_file(heart, options)[0]
        except ReadError as error:
            failures.append(error)
    raise failures[0]


def _with_belt(recording: Recording, belt: Source) -> Recording:
    try:
        read_file(belt, ReadOptions(content="breathing"))
    except BreathingOnlyError as found:
        return with_breathing(
            Session(recording), found.signal, file=belt.basename, how=found.note
        ).recording
    raise ReadError("It holds no breathing signal.")
