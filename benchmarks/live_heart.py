"""How often the live model heart is called locked, inside and outside the map's regions.

It runs the browser's own modules in Node.
"""

import json
import subprocess
from collections import Counter
from typing import Any

from benchmarks.common import print_table
from heartdrum.ui.widgets.assets import WIDGETS
from heartdrum.ui.widgets.model import setting
from heartdrum.ui.widgets.model.options import ModelOptions

_PRELUDE = """
import { readFileSync } from "node:fs";
import { lockingRates } from "./geometry.js";
import { Model, resonantSwingMs, seededChance } from "./heart.js";
import { judge } from "./locking.js";
import { Run } from "./run.js";
const { setting, given } = JSON.parse(readFileSync(0, "utf8"));
const { regions } = setting;
const answer = (value) => console.log(JSON.stringify(value));
"""
# Hearts from all over the sliders' ranges, judged at each beat of their second minute.
_SURVEY = """
const found = [];
for (let seed = given.first; seed < given.first + given.count; seed++) {
  const chance = seededChance(seed);
  const heart = { ...setting.start };
  for (const [name, { low, high }] of Object.entries(setting.controls)) {
    heart[name] = low + (high - low) * chance.uniform(name);
  }
  if (!given.slow) heart.slow_wave_ms = 0;
  if (given.uncoupled) {
    const { beats, breaths } = regions[2 + (seed % 5)];
    heart.coupling = 0;
    heart.breathing_rate_per_min = (heart.heart_rate_bpm * breaths) / beats;
  }
  const rate = heart.breathing_rate_per_min;
  const around = (firmly, margin = 0) => regions.find((region) => {
    const rates = lockingRates(region, heart, firmly);
    return rates && rates[0] * (1 - margin) < rate && rate < rates[1] * (1 + margin);
  });
  const near = around(false, 1.5 * heart.breathing_drift);
  const place = given.uncoupled ? "uncoupled" : around(true) ? "inside" : near ? "edge" : "outside";
  const run = new Run(new Model(regions, chance), heart);
  for (let time = 60; time < 120; time += 60 / heart.heart_rate_bpm) {
    run.extendTo(time);
    const { state, ratio } = judge(run.beats, regions);
    const other = state === "locked" && ratio !== (around(true) ?? ratio);
    found.push([place, other ? "other ratio" : state]);
  }
}
answer(found);
"""


def in_node(script: str, given: object = None) -> Any:
    """What a script passes to `answer`. It sees the model's modules, `setting` and `given`."""
    every = ModelOptions(sliders=("sinus_arrhythmia_ms", "heart_rate_bpm", "slow_wave_ms"))
    ran = subprocess.run(
        ["node", "--input-type=module", "--eval", _PRELUDE + script],
        input=json.dumps({"setting": setting(every), "given": given}),
        cwd=WIDGETS / "model",
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(ran.stdout)


def survey(count: int, first: int, **kind: bool) -> dict[str, dict[str, float]]:
    """For each place on the map, the share of beats that get each verdict."""
    found = in_node(_SURVEY, {"count": count, "first": first, **kind})
    pairs, places = Counter(map(tuple, found)), Counter(place for place, _ in found)
    verdicts = ("locked", "near", "slipping", "other ratio")
    return {p: {v: pairs[p, v] / places[p] for v in verdicts} for p in sorted(places)}


def main() -> None:
    rows = [
        (place, "up to 60 ms" if slow else "none", *(f"{share:.1%}" for share in shares.values()))
        for slow in (False, True)
        for uncoupled in (False, True)
        for place, shares in survey(1000, 10_000, slow=slow, uncoupled=uncoupled).items()
    ]
    print_table(
        ("Heart", "Slow wave", "Locked", "Near", "Slipping", "Locked at another ratio"), rows
    )


if __name__ == "__main__":
    main()
