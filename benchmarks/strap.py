"""How well a chest strap's beats, which come late and without times, can be set against a pacer.

python -m benchmarks.strap
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.camera import in_node
from benchmarks.common import print_table
from benchmarks.people import marsh
from rhythm import Recording, swing
from rhythm.arrays import FloatArray

# Three minutes that end with MARSH's paced breathing at 8 a minute.
_WORN_S, _PACED_S = (300.0, 480.0), (425.0, 480.0)
_RADIO_S = (0.02, 0.12)  # assumed, not measured
_TICK_MS = 1000 / 1024
_PLACE = """
import { Arrivals } from "./arrivals.js";
const answer = (packets) => {
  const arrivals = new Arrivals({ intervals: [], times: [] });
  for (const [now, intervals] of packets) arrivals.add(intervals, now);
  return arrivals.beats.times;
};
"""

Packets = list[tuple[float, list[float]]]


def packets_of(heart: Recording, rng: np.random.Generator) -> Packets:
    """When each packet arrives, and its intervals: once a second, those since the last."""
    first_s = heart.end_times_s[0] - rng.random()
    seconds = np.ceil(heart.end_times_s - first_s)
    sent_ms = np.round(heart.intervals_ms / _TICK_MS) * _TICK_MS
    return [
        (first_s + second + rng.uniform(*_RADIO_S), sent_ms[seconds == second].tolist())
        for second in np.unique(seconds)
    ]


def as_placed(sessions: list[Packets]) -> list[FloatArray]:
    return list(map(np.array, in_node(_PLACE, sessions)))


def by_the_first_packet(sessions: list[Packets]) -> list[FloatArray]:
    """The plain way, to compare: the first packet's last beat is taken to come with it."""
    return [
        packets[0][0]
        + (np.cumsum([i for _, each in packets for i in each]) - sum(packets[0][1])) / 1000
        for packets in sessions
    ]


def _effects(heart: Recording, times_s: FloatArray) -> tuple[float, float, float]:
    """Lateness in ms, and the change in the swing and in its peak's place, both in percent."""
    paced = heart.select(*_PACED_S)
    moved_s = np.interp(paced.end_times_s, heart.end_times_s, times_s)
    true, found = swing(paced), swing(replace(paced, end_times_s=moved_s))
    return (
        1000 * float(np.mean(times_s - heart.end_times_s)),
        100 * (found.beats_per_min / true.beats_per_min - 1),
        100 * ((found.peak_share - true.peak_share + 0.5) % 1 - 0.5),
    )


def _rows() -> Iterator[tuple[object, ...]]:
    hearts = [person.recording.select(*_WORN_S) for person in marsh()] * 10
    rng = np.random.default_rng(0)
    sessions = [packets_of(heart, rng) for heart in hearts]
    for name, place in {"first packet": by_the_first_packet, "promptest": as_placed}.items():
        effects = np.array(list(map(_effects, hearts, place(sessions))))
        yield name, *(f"{e.mean():.1f} ± {e.std():.1f}; {np.abs(e).max():.1f}" for e in effects.T)


def main() -> None:
    print("Mean ± SD; the worst of 150.")
    print_table(("Clock set by", "Late (ms)", "Swing (%)", "Peak (% of a breath)"), _rows())


if __name__ == "__main__":
    main()
