"""What the user should know of a recorded breathing signal."""

from collections import Counter
from collections.abc import Iterable

from heartdrum.cache import cached
from heartdrum.methods.method import Figure
from heartdrum.text import clock, duration
from rhythm.breathing import way_up
from rhythm.breathing.belt_faults import Fault
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.breathing.recorded import LeftOut, judged_belt
from rhythm.recording import Recording

WHY = {
    Fault.STILL: "lies still (a held breath, or a loose sensor)",
    Fault.NOISE: "is too disorderly (noise, movement or talking)",
    Fault.CLIPPED: "is stuck at the end of its range",
    Fault.JOLT: "is jolted",
    Fault.MISSING: "has no values",
}
UPSIDE_DOWN = (
    "The breathing signal may be upside down: it seems to fall as the lungs fill. "
    "Then breathing in and breathing out are swapped. "
    "To turn it, switch on 'Turn the breathing over' on Recordings, or use --turn-breathing."
)
_MOST_PLACES = 3
_SHORTEST_LOSS_S = 2.0

seems_upside_down = cached(way_up.seems_upside_down)


def cautions(recording: Recording) -> list[str]:
    """Tapped and paced breathing have a caution of their own."""
    belt = judged_belt(recording)
    if belt is None or way_of_breathing(recording):
        return []
    if belt.usable is None:
        why = WHY[_seconds_by_fault(belt.left_out).most_common(1)[0][0]]
        return [
            f"The breathing signal shows no breathing that can be counted: it {why}. "
            "So the breaths can only be estimated from the pulse."
        ]
    found = [_how_much(recording, lost)] if (lost := left_out(recording)) else []
    return [*found, UPSIDE_DOWN] if seems_upside_down(recording) else found


def figures(recording: Recording) -> list[Figure]:
    """The whole signal, if some of it is left out."""
    if way_of_breathing(recording) or not (lost := tuple(left_out(recording))):
        return []
    from heartdrum.methods.breaths.charts import left_out_of

    caption = "The breathing signal. The shaded stretches are left out."
    return [Figure("Breathing left out", left_out_of, (recording.breathing, lost), caption)]


def left_out(recording: Recording) -> list[LeftOut]:
    """The stretches during the beats, but for a few lost samples here and there."""
    belt = judged_belt(recording)
    within = (
        LeftOut(max(s.start_s, recording.start_s), min(s.end_s, recording.end_s), s.fault)
        for s in (belt.left_out if belt else ())
    )
    return [
        s for s in within if s.end_s - s.start_s > _SHORTEST_LOSS_S * (s.fault == Fault.MISSING)
    ]


def _how_much(recording: Recording, lost: list[LeftOut]) -> str:
    by_fault = _seconds_by_fault(lost).most_common()
    total_s = sum(seconds for _, seconds in by_fault)
    reasons = ", and ".join(
        f"{WHY[fault]} {_where([s for s in lost if s.fault == fault], seconds)}"
        for fault, seconds in by_fault
    )
    return (
        f"Of the breathing signal, {duration(total_s)} "
        f"({max(0.01, total_s / recording.duration_s):.0%}) is left out: it {reasons}. "
        "No breath is counted there."
    )


def _where(stretches: list[LeftOut], seconds: float) -> str:
    if len(stretches) > _MOST_PLACES:
        return f"in {len(stretches):,} places, for {duration(seconds)} in all"
    return "at " + ", ".join(f"{clock(s.start_s)}-{clock(s.end_s)}" for s in stretches)


def _seconds_by_fault(stretches: Iterable[LeftOut]) -> Counter[Fault]:
    seconds: Counter[Fault] = Counter()
    for stretch in stretches:
        seconds[stretch.fault] += max(1, round(stretch.end_s - stretch.start_s))
    return seconds
