"""The result as plain data, from which `ui/widgets/result/card.js` builds the card."""

import base64
from typing import Any

from heartdrum.experiment import words
from heartdrum.experiment.findings import Outcome, Paced, event_of, findings
from heartdrum.experiment.protocol import STEPS
from heartdrum.methods import swing
from heartdrum.methods.method import or_none, rounded
from heartdrum.methods.options import Options
from heartdrum.methods.swing.picture import drawn, looped
from heartdrum.methods.swing.words import figure
from heartdrum.text import file_stem
from rhythm.readers.session_file import SUFFIX, session_bytes
from rhythm.recording import Recording
from rhythm.session import Session
from rhythm.sway.overlay import Overlay

_NARROWEST_AXIS_BPM = 14  # or a tiny swing would be drawn as large as any other


def card_data(session: Session, options: Options) -> dict[str, Any]:
    """Of the whole recording, whatever is selected. It holds all that the card can save."""
    return on_screen(session.recording, options) | to_save(session)


def on_screen(recording: Recording, options: Options) -> dict[str, Any]:
    """The part of a card that is seen and heard."""
    found = findings(recording, options)
    overlays = [_overlay(one, found.options) for one in found.paced]
    return {
        "headline": words.headline(found),
        "simulated": recording.origin.simulated,
        "paces": list(map(_pace, found.paced, overlays)),
        "limits": _axis([bpm for shown in overlays if shown for bpm in shown.limits_bpm]),
        "answer": words.answer(found),
        "advice": words.advice(found),
        "rest": words.at_rest(found),
        "course": _course(recording),
        "footnote": words.NO_SCORE,
        "grounds": words.grounds(found),
    }


def to_save(session: Session) -> dict[str, Any]:
    """The part of a card that names and holds its files."""
    return {
        "stem": file_stem(session.recording.origin.label),
        "session": {"suffix": SUFFIX, "base64": base64.b64encode(session_bytes(session)).decode()},
    }


def _overlay(one: Paced, options: Options) -> Overlay | None:
    if (beats := one.beats) is None or one.outcome is Outcome.UNEVEN:
        return None
    shown: Overlay | None = or_none(lambda: swing.overlays(beats, options)[0])
    return shown


def _pace(one: Paced, shown: Overlay | None) -> dict[str, Any]:
    """Noise has a mean curve too, so only a swing that was found gets its mean and its loop."""
    return {
        "title": one.step.label,
        "figure": figure(one.swing) if one.swing else "",
        "verdict": words.VERDICTS[one.outcome],
        "overlay": shown and drawn(shown) | ({} if one.swing else {"mean": []}),
        "shareIn": one.swing.share_in if one.swing else 0.5,
        "average": one.swing and looped(one.swing),
    }


def _course(recording: Recording) -> dict[str, Any]:
    """The pulse through the steps. Places run from 0 to 1."""
    events = [event for step in STEPS if (event := event_of(recording, step))]
    start_s = min((event.time_s for event in events), default=0)
    end_s = max((event.time_s + event.duration_s for event in events), default=0)

    def place(time_s: Any) -> Any:
        return (time_s - start_s) / max(end_s - start_s, 1)

    valid = recording.valid & (recording.end_times_s > start_s) & (recording.end_times_s <= end_s)
    pulse_bpm = 60_000 / recording.intervals_ms[valid]
    return {
        "places": rounded(place(recording.end_times_s[valid]), 4),
        "pulse": rounded(pulse_bpm, 1),
        "joined": recording.joined[valid].tolist(),
        "limits": _axis(pulse_bpm.tolist()),
        "steps": [
            {
                "label": f"{step.paced_per_min:g} breaths" if step.paced_per_min else step.label,
                "from": float(place(event.time_s)),
                "until": float(place(event.time_s + event.duration_s)),
            }
            for step in STEPS
            if (event := event_of(recording, step))
        ],
    }


def _axis(values_bpm: list[float]) -> tuple[float, float]:
    low, high = min(values_bpm, default=0), max(values_bpm, default=0)
    spare = max(0, _NARROWEST_AXIS_BPM - (high - low)) / 2
    return low - spare, high + spare
