"""The projector's patter for 5, 30 and 300 hearts: level, swell with the breath, and cost."""

import json
import subprocess

import numpy as np

from benchmarks.common import print_table
from benchmarks.people import marsh_class
from heartdrum.experiment.protocol import FASTER, REST, SLOWER
from heartdrum.ui.widgets.assets import WIDGETS
from rhythm.arrays import FloatArray

_BIN_S, _DELAY_S = 0.1, 10
_MIX = """
import { readFileSync } from "node:fs";
const { Patter } = await import(`${process.argv[1]}/hall/patter.js`);
const { Hearts } = await import(`${process.argv[1]}/teaching/hearts.js`);
const [hearts, rate] = [new Hearts(), 48000];
hearts.take({ beats: JSON.parse(readFileSync(0, "utf8")) });
const started = performance.now(), samples = new Patter(rate).mix(hearts, 0, 200);
const result = { ms: performance.now() - started, peak: 0, power: Array(2000).fill(0) };
for (let i = 0; i < 200 * rate; i++) {
    result.peak = Math.max(result.peak, Math.abs(samples[i]));
    result.power[Math.floor((10 * i) / rate)] += (samples[i] ** 2 * 10) / rate;
}
console.log(JSON.stringify(result));
"""


def beats(count: int) -> list[tuple[int, float, float]]:
    """MARSH's subjects at our paces. Beyond them each comes again, up to 0.4 s earlier or later."""
    hearts, random = marsh_class(at_our_paces=True), np.random.default_rng(0)
    rows = []
    for line in range(count):
        heart, shift_s = hearts[line % len(hearts)], random.uniform(-0.4, 0.4)
        pairs = zip(heart.end_times_s[heart.valid], heart.intervals_ms[heart.valid], strict=True)
        rows += [(line, end_s + shift_s, ms) for end_s, ms in pairs]
    return rows


def swell_db(power: FloatArray, start_s: float, seconds: float, per_min: float) -> float:
    """The loudest fifth of a breath over the softest, in the mean of a step's breaths."""
    heard = power[round((start_s + _DELAY_S) / _BIN_S) : round((start_s + seconds) / _BIN_S)]
    fifths = heard.reshape(-1, 5, round(12 / per_min / _BIN_S)).mean(axis=(0, 2))
    return float(10 * np.log10(fifths.max() / fifths.min()))


def main() -> None:
    rows = []
    for count in (5, 30, 300):
        command = ["node", "--input-type=module", "-e", _MIX, WIDGETS.as_uri()]
        mixed = json.loads(
            subprocess.check_output(command, input=json.dumps(beats(count)).encode())
        )
        power = np.array(mixed["power"])
        swells = (
            swell_db(power, 0, REST.seconds, 6),
            swell_db(power, REST.seconds, FASTER.seconds, 12),
            swell_db(power, REST.seconds + FASTER.seconds, SLOWER.seconds, 6),
        )
        figures = (10 * np.log10(power.mean()), *swells, mixed["ms"] / 200)
        rows.append((count, f"{mixed['peak']:.2f}", *(f"{one:.1f}" for one in figures)))
    header = (
        "Hearts",
        "Peak",
        "Level (dBFS)",
        "Swell at rest (dB)",
        "at 12",
        "at 6",
        "ms a second",
    )
    print_table(header, rows)


if __name__ == "__main__":
    main()
