"""Every command but `analyze`. Each returns the exit status."""

import json
import os
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from heartdrum import findings
from heartdrum.cli import inputs
from heartdrum.launcher import launch
from heartdrum.lessons.loading import FOLDER_VARIABLE, prepare_folder
from rhythm import Recording, Session, clean, save_session, simulate_preset, surrogate
from rhythm.cleaning import REASONS
from rhythm.errors import ParameterError
from rhythm.export import rr_csv, rr_text
from rhythm.files import replacing
from sonify import Score, ScoreOptions, compose, export
from sonify import play as play_aloud


def serve(arguments: Namespace) -> int:
    if arguments.lessons:
        os.environ[FOLDER_VARIABLE] = str(prepare_folder(arguments.lessons))
    launch(port=arguments.port, host=arguments.host, open_browser=not arguments.no_browser)
    return 0


def inspect(arguments: Namespace) -> int:
    status, paths = 0, inputs.paths(arguments.files)
    for reading in (found for path in paths for found in inputs.readings(path, arguments)):
        if reading.session is None:
            status = 2
            inputs.complain(inputs.complaint(reading))
            if arguments.json and len(paths) > 1:
                print(json.dumps({"file": reading.file, "error": str(reading.error)}))
        elif arguments.json:
            print(
                json.dumps(
                    {"file": reading.file, **_inspection(reading.session.recording)},
                    allow_nan=False,
                )
            )
        else:
            print(
                "\n".join(
                    map(inputs.printable, [reading.file, *_description(reading.session.recording)])
                )
            )
    return status


def render(arguments: Namespace) -> int:
    _keep_inputs(arguments)
    export(_score(arguments), arguments.output, kit=arguments.kit, view=arguments.notation)
    return 0


def play(arguments: Namespace) -> int:
    play_aloud(_score(arguments), arguments.kit)
    return 0


def simulate(arguments: Namespace) -> int:
    recording = simulate_preset(arguments.preset, seed=arguments.seed).recording
    return _save(Session(clean(recording), cleaned=True), arguments)


def convert(arguments: Namespace) -> int:
    _keep_inputs(arguments)
    return _save(inputs.only_session(arguments), arguments)


def report(arguments: Namespace) -> int:
    from heartdrum.report import report_html

    _keep_inputs(arguments)
    found = [
        reading
        for path in inputs.paths(arguments.files)
        for reading in inputs.readings(path, arguments)
    ]
    failures = [inputs.complaint(reading) for reading in found if reading.error]
    for failure in failures:
        inputs.complain(failure)
    if recordings := [reading.session.selected for reading in found if reading.session]:
        html = report_html(
            recordings, inputs.analysis_options(arguments), cleaned=not arguments.no_clean
        )
        with replacing(arguments.output) as target:
            target.write(html.encode("utf-8", "replace"))
    return 2 if failures else 0


def _keep_inputs(arguments: Namespace) -> None:
    if arguments.output.exists() and any(
        Path(f).exists() and arguments.output.samefile(f) for f in arguments.files
    ):
        raise ParameterError(
            f"{arguments.output} is the input too, and would be lost. Choose another name."
        )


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
        max_pulses=arguments.pulses,
        breath_method=arguments.breath_method,
    )
    session = inputs.only_session(arguments)
    recording = (
        session.selected
        if arguments.shuffled is None
        else surrogate(session.selected, seed=arguments.shuffled)
    )
    return compose(recording, options, from_s=session.selection[0] if session.selection else 0.0)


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
        "notes": [*recording.origin.notes, *findings.cautions(recording)],
        "intervals_ms": recording.intervals_ms.tolist(),
        "end_times_s": np.round(recording.end_times_s, 6).tolist(),
        "valid": recording.valid.tolist(),
    }


def _description(recording: Recording) -> list[str]:
    lines = [
        f"Format: {recording.origin.format}{' (simulated)' * recording.origin.simulated}",
        *(f"{what}: {value}" for what, value in recording.origin.details),
        f"Beats: {findings.about(recording)}, from {recording.start_s:.1f} s; "
        f"coverage {recording.coverage:.1%}",
        *(
            f"Masked: {count:,} ({why})"
            for reason, why in REASONS.items()
            if (count := int(np.sum(recording.mask == reason)))
        ),
        *recording.origin.notes,
        *findings.cautions(recording),
    ]
    return [f"  {line}" for line in lines]
