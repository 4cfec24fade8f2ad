"""A recording as plain text that other programs read."""

import numpy as np

from rhythm.recording import ARTEFACT_MARK, Recording


def rr_text(recording: Recording) -> str:
    """Write one interval in ms on each line. 9999 stands for a masked interval, and for a gap."""
    values = np.where(recording.valid, recording.intervals_ms, ARTEFACT_MARK)
    values = np.insert(values, np.flatnonzero(recording.after_gap), ARTEFACT_MARK)
    return _label(recording) + "".join(f"{value:.10g}\n" for value in values.tolist())


def rr_csv(recording: Recording) -> str:
    """Write the end time, interval and validity of every beat as CSV."""
    rows = zip(
        recording.end_times_s.tolist(),
        recording.intervals_ms.tolist(),
        recording.valid.tolist(),
        strict=True,
    )
    lines = (f"{time_s:.6f},{interval:.10g},{valid:d}\n" for time_s, interval, valid in rows)
    return _label(recording) + "time_s,rr_ms,valid\n" + "".join(lines)


def _label(recording: Recording) -> str:
    return "# Simulated RR intervals in ms\n" if recording.origin.simulated else ""
