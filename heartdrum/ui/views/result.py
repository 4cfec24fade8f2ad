"""What the three minutes showed."""

from heartdrum.methods import swing
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import Lead


def show_result(lead: Lead) -> None:
    recording = state.session().recording
    lead(
        " ".join(
            f"At {step.label}: "
            + swing.plain(
                recording.select(step.time_s, step.time_s + step.duration_s), state.options()
            )
            for step in recording.events
            if step.is_step and step.paced_per_min
        )
    )
