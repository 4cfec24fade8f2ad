"""The steps of the experiment: a rest, then the pacer at two rates."""

from dataclasses import dataclass

from rhythm.recording import Event


@dataclass(frozen=True)
class Step:
    """`paced_per_min` is None where one breathes freely. A paced step holds whole breaths."""

    label: str
    paced_per_min: float | None
    seconds: float

    def event(self, start_s: float, end_s: float | None = None) -> Event:
        """The step as a labelled stretch. It lasts as planned unless `end_s` is given."""
        seconds = self.seconds if end_s is None else end_s - start_s
        return Event(start_s, self.label, seconds, self.paced_per_min, is_step=True)


REST = Step("rest", None, 60)
FASTER = Step("12 breaths a minute", 12, 60)
SLOWER = Step("6 breaths a minute", 6, 80)
STEPS = (REST, FASTER, SLOWER)


def steps_for_browser() -> list[dict[str, float | None]]:
    return [{"rate": step.paced_per_min, "seconds": step.seconds} for step in STEPS]
