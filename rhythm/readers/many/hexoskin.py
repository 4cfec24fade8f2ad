"""A Hexoskin export: a folder with a file for each signal, all counting from one start."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.draft import with_origin
from rhythm.readers.formats.recognition import read_file
from rhythm.readers.formats.text_table import pairs_in
from rhythm.readers.many.breathing import with_breathing
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.recording import Mask, Recording
from rhythm.session import Session

# Each in order of preference.
_HEARTS = ("rr_interval.csv", "ecg_i.wav", "nn_interval.csv")
_BELTS = ("respiration_thoracic.wav", "respiration_abdominal.wav", "inspiration.csv")
_MEMBER = re.compile(
    r"((rr|nn)_interval|ecg_i+|respiration_(thoracic|abdominal)|acceleration_[xyz]|heart_rate"
    r"|breathing_rate|minute_ventilation|tidal_volume|inspiration|expiration|activity|cadence|step"
    r"|sleep_(position|phase)|device_position|energy_mifflin_keytel|hrv_\w+|annotations?"
    r"|statistics|info|ppg|spo2|ptt|(systolic|diastolic|blood)_pressure|(skin_)?temperature|batt)"
    r"(_adjusted|_quality|_realigned|_cl|_celcius|_celsius|_raw)*\.(csv|wav|json)"
)
_SIGNATURE = re.compile(r".*(s/256|/api/datatype/)")  # in the header of a CSV
_QUALITY = "rr_interval_quality.csv"
_UNRELIABLE = 0x80  # 0x01 says that the ECG was noisy, though the beat was found
_SAME_BEAT_S = 0.1


def export_in(folder: Sequence[Source]) -> list[Source]:
    """Pick the files of a Hexoskin export from a folder, the heart's first; empty if none."""
    named = {source.basename.casefold(): source for source in folder}
    hearts = [named[name] for name in _HEARTS if name in named]
    is_signed = any(_SIGNATURE.match(heart.opening) for heart in hearts)
    if not (hearts and (is_signed or _BELTS[0] in named or _QUALITY in named)):
        return []
    return hearts + [s for s in named.values() if _is_member(s) and s not in hearts]


def _is_member(source: Source) -> bool:
    """A CSV is named after its second column, unlike another export's that was renamed."""
    own_header = source.opening.casefold().startswith(f"time [s],{source.stem.casefold()} [")
    return own_header or _MEMBER.fullmatch(source.basename.casefold()) is not None


def read_export(sources: Sequence[Source], options: ReadOptions) -> tuple[Source, Recording]:
    """Read an export as one recording, and say which file gave its beats."""
    members = {source.basename.casefold(): source for source in sources}
    wanted = ("ecg_i.wav", *_HEARTS) if options.content == "ecg" else _HEARTS
    heart, recording = _first_heart([members[name] for name in wanted if name in members], options)
    notes = [f"Of this Hexoskin export, {heart.basename} gives the beats."]
    if heart is members.get(_HEARTS[0]) and _QUALITY in members:
        recording, note = _with_quality(recording, heart, members[_QUALITY])
        notes += filter(None, [note])
    belt = next((members[name] for name in _BELTS if name in members), None)
    if belt and options.breathing_column != NO_COLUMN:
        try:
            recording = _with_belt(recording, belt)
        except ReadError as error:
            notes.append(f"{belt.basename} is left out. {error}")
    return heart, with_origin(recording, notes=(*notes, *recording.origin.notes))


def _first_heart(hearts: list[Source], options: ReadOptions) -> tuple[Source, Recording]:
    failures = []
    for heart in hearts:
        try:
            return heart, read_file(heart, options)[0]
        except ReadError as error:
            failures.append(error)
    raise failures[0]


def _with_quality(recording: Recording, heart: Source, quality: Source) -> tuple[Recording, str]:
    """Mask the intervals that end at a beat that the shirt calls unreliable."""
    (times_s, flags), (own_s, _) = pairs_in(quality), pairs_in(heart)
    if not (np.isfinite(times_s + flags).any() and np.isfinite(own_s).any()):
        return recording, f"{quality.basename} is empty or damaged, and is left out."
    # The recording's clock may start later than the files'.
    ends_s = recording.end_times_s + np.nanmax(own_s) - recording.end_times_s[-1]
    flagged_s = np.sort(times_s[flags // _UNRELIABLE % 2 == 1])
    before, after = (np.searchsorted(flagged_s, ends_s + s) for s in (-_SAME_BEAT_S, _SAME_BEAT_S))
    if not (flagged := after > before).any():
        return recording, ""
    return (
        replace(recording, mask=np.where(flagged, np.uint8(Mask.SOURCE), recording.mask)),
        f"{quality.basename} marks {flagged.sum():,} intervals as unreliable; they are masked.",
    )


def _with_belt(recording: Recording, belt: Source) -> Recording:
    try:
        read_file(belt, ReadOptions(content="breathing"))
    except BreathingOnlyError as found:
        joined = with_breathing(Session(recording), found.signal, None, belt.basename, found.note)
        return joined.recording
    raise ReadError("It holds no breathing signal.")
