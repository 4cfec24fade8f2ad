import assert from "node:assert/strict";
import { test } from "node:test";
import { instruction, pulseLine } from "../../heartdrum/ui/widgets/experiment/guide.js";
import { Pacer } from "../../heartdrum/ui/widgets/live/pacer.js";

const STEPS = [
  { rate: null, seconds: 60 },
  { rate: 12, seconds: 20 },
  { rate: 6, seconds: 30 },
];
const rounded = (/** @type {unknown} */ value) =>
  JSON.parse(JSON.stringify(value, (_, n) => (typeof n === "number" ? Number(n.toFixed(2)) : n)));

function followed() {
  const [pacer, course] = [new Pacer(), { steps: STEPS, index: 0, done: 0 }];
  /** @type {import("../../heartdrum/ui/widgets/live/pacer.js").Stage[]} */
  const stages = [];
  /** @type {number[][]} */
  const breaths = [];
  pacer.follow(course);
  const run = (/** @type {number} */ from, /** @type {number} */ until) => {
    for (let tick = 20 * from + 1; tick <= 20 * until; tick++) {
      const breath = pacer.advance(0.05, tick / 20, stages);
      if (breath) breaths.push(breath);
    }
    const spans = stages.map((stage) => [stage.rate, stage.from, stage.until]);
    return rounded({ spans, starts: breaths.map(([start]) => start), breaths });
  };
  return { pacer, course, run };
}

test("a course asks for no breath at rest, then for whole breaths, half of each in", () => {
  const { pacer, run } = followed();
  const { spans, starts, breaths } = run(0, 110);
  assert.deepEqual(spans.flat(), [null, 0, 60, 12, 60, 80, 6, 80, 110]);
  assert.deepEqual(starts, [60, 65, 70, 75, 80, 90, 100]);
  assert.deepEqual([breaths[0][1], breaths[6][1]], [62.5, 105]);
  assert.equal(pacer.course, null);
});

test("a skipped step ends there, and the next begins with a breath in", () => {
  const { pacer, run } = followed();
  run(0, 7);
  pacer.skip();
  run(7, 16);
  pacer.skip();
  const { spans, starts } = run(16, 46);
  assert.deepEqual(spans.flat(), [null, 0, 7, 12, 7, 16, 6, 16, 46]);
  assert.deepEqual(starts, [7, 12, 16, 26, 36]);
});

test("after a break the step goes on with the breath that was broken off", () => {
  const { pacer, course, run } = followed();
  run(0, 92);
  pacer.restart();
  pacer.follow(JSON.parse(JSON.stringify(course)));
  const { spans, starts } = run(200, 220);
  assert.deepEqual(spans.at(-1), [6, 80, 220]);
  assert.deepEqual(starts.slice(-3), [80, 200, 210]);
});

test("each step is announced in the seconds before it", () => {
  const at = (/** @type {number} */ index, /** @type {number} */ done) =>
    instruction({ steps: STEPS, index, done });
  assert.match(at(0, 54), /as you always do/);
  assert.match(at(0, 56), /In a moment, follow/);
  assert.match(at(1, 16), /slows down/);
  assert.match(at(2, 29), /Slower now/);
});

test("the pulse is drawn at the middle of each interval, and broken at a gap", () => {
  const beats = { times: [5, 27, 27.5, 40], intervals: [1000, 1000, 500, 1000] };
  const path = "M165.0 98.4h0L172.5 1.6M295.0 98.4h0";
  assert.deepEqual(pulseLine(beats, 40), { path, low: 59, high: 121 });
});
