"""Every command but `analyze` and `report`. Each returns the exit status."""

import json
import os
from argparse import Namespace
from typing import Any

import numpy as np

from heartdrum import __version__, derived
from heartdrum.cli import inputs
from heartdrum.cli.launcher import launch
from heartdrum.cli.messages import complain, complaint, printable, remarks
from heartdrum.cli.outcomes import Outcome, failure, show
from heartdrum.cli.outputs import check_output
from heartdrum.cli.walk import Walk
from heartdrum.lessons.loading import FOLDER_VARIABLE, prepare_folder
from heartdrum.methods import pattern_chance, selection
from heartdrum.methods.breaths import belt
from heartdrum.text import in_doubt
from rhythm import Recording, Session, clean, save_session, simulate_preset
from rhythm.cleaning import REASONS
from rhythm.errors import AmbiguousFileError, HeartdrumError
from rhythm.export import rr_csv, rr_text
from rhythm.faults import OwnFaultError
from rhythm.files import replacing
from rhythm.readers.many.choice import only_one
from rhythm.readers.many.reading import Reading
from sonify import Score, ScoreOptions, compose, export
from sonify import play as play_aloud


def serve(arguments: Namespace) -> int:
    if arguments.lessons:
        os.environ[FOLDER_VARIABLE] = folder = str(prepare_folder(arguments.lessons))
        print(f"The lessons are the .toml files in {folder}. Edit them, and reload the page.")
    launch(
        port=arguments.port,
        host=arguments.host,
        open_browser=not arguments.no_browser,
        https=arguments.https,
    )
    return 0


def inspect(arguments: Namespace) -> int:
    walk = Walk(arguments)
    return max(show(found, among_others=walk.count > 1) for found in walk.results(_inspect))


def render(arguments: Namespace) -> int:
    check_output(arguments.output, arguments)
    export(_score(arguments), arguments.output, kit=arguments.kit, view=arguments.notation)
    return 0


def play(arguments: Namespace) -> int:
    play_aloud(_score(arguments), arguments.kit)
    return 0


def simulate(arguments: Namespace) -> int:
    recording = simulate_preset(arguments.preset, seed=arguments.seed).recording
    return _save(Session(clean(recording), cleaned=True), arguments)


def convert(arguments: Namespace) -> int:
    check_output(arguments.output, arguments)
    return _save(_only_session(arguments), arguments)


def _only_session(arguments: Namespace) -> Session:
    try:
        found, refused = only_one(arguments.files[0], Walk(arguments).readings())
    except AmbiguousFileError as several:
        raise HeartdrumError(f"{printable(str(several))} Use --part N or --part NAME.") from None
    if not (found and found.session):
        kind = OwnFaultError if isinstance(refused[0].error, OwnFaultError) else HeartdrumError
        raise kind(complaint(refused[0]))
    if refused:
        complain(complaint(refused[0]))
    return found.session


def _save(session: Session, arguments: Namespace) -> int:
    if as_text := {".txt": rr_text, ".csv": rr_csv}.get(arguments.output.suffix.lower()):
        with replacing(arguments.output) as target:
            target.write(as_text(session.selected).encode())
    else:
        save_session(session, arguments.output)
    return 0


def _score(arguments: Namespace) -> Score:
    options = ScoreOptions(
        voices=tuple(voice.strip() for voice in arguments.voices.split(",")),
        timing=arguments.timing,
        speed=arguments.speed,
        inverted=arguments.invert,
        soft_strokes=not arguments.rests,
        skip_gaps=arguments.skip_gaps,
        max_pulses=arguments.max_pulses,
        breath_method=arguments.breath_method,
    )
    session = _only_session(arguments)
    recording = session.selected
    if arguments.shuffled is not None:
        recording, options = (
            derived.twin(recording, arguments.shuffled),
            derived.twin_sound(options),
        )
    named = pattern_chance.named(recording, inputs.options(arguments))
    from_s = session.selection[0] if session.selection else 0.0
    return compose(recording, options, from_s=from_s, named=named)


def _inspect(reading: Reading, arguments: Namespace) -> Outcome:
    if reading.session is None:
        return failure(reading, arguments)
    recording = reading.session.recording
    if arguments.json:
        settings = {"version": __version__, **inputs.circumstances(arguments)}
        found = {"file": reading.file, **_inspection(recording), "settings": settings}
        text = json.dumps(found, allow_nan=False)
    else:
        text = "\n".join(map(printable, [reading.file, *_description(recording)]))
    return Outcome(text, remarks=remarks(reading))


def _inspection(recording: Recording) -> dict[str, Any]:
    return {
        "format": recording.origin.format,
        "simulated": recording.origin.simulated,
        "details": dict(recording.origin.details),
        "start_time": recording.start_time and recording.start_time.isoformat(),
        "duration_s": recording.duration_s,
        "heart_rate_bpm": recording.heart_rate_bpm,
        "coverage": recording.coverage,
        "resolution_ms": recording.resolution_ms or None,
        "gaps": int(recording.after_gap.sum()),
        "signals": {name: signal.kind for name, signal in recording.signals.items()},
        "notes": [
            *recording.origin.notes,
            *selection.cautions(recording),
            *belt.cautions(recording),
        ],
        "doubts": recording.origin.doubts,
        "intervals_ms": recording.intervals_ms.tolist(),
        "end_times_s": np.round(recording.end_times_s, 6).tolist(),
        "valid": recording.valid.tolist(),
    }


def _description(recording: Recording) -> list[str]:
    simulated = " (simulated)" if recording.origin.simulated else ""
    lines = [
        in_doubt(recording.origin.doubts),
        f"Format: {recording.origin.format}{simulated}",
        *(f"{what}: {value}" for what, value in recording.origin.details),
        f"Beats: {selection.about(recording)}, from {recording.start_s:.1f} s; "
        f"coverage {recording.coverage:.1%}",
        *(
            f"Masked: {count:,} ({why})"
            for reason, why in REASONS.items()
            if (count := int(np.sum(recording.mask == reason)))
        ),
        *recording.origin.notes,
        *selection.cautions(recording),
        *belt.cautions(recording),
    ]
    return [f"  {line}" for line in lines if line]
