import assert from "node:assert/strict";
import { test } from "node:test";
import { beatInWords } from "../../heartdrum/ui/widgets/shared/stage/names.js";
import { Scale } from "../../heartdrum/ui/widgets/shared/stage/scale.js";
import { leftEdge } from "../../heartdrum/ui/widgets/shared/stage/view.js";

const LIMITS = { span: 30, start: 0, end: 300 };

/**
 * The left edge on each frame of playing.
 * @param {{ left: number, time: number }} from
 * @param {number} seconds
 * @param {"glide" | "page" | "hold"} manner
 */
function played(from, seconds, manner) {
  let view = from;
  return Array.from({ length: 50 * seconds }, () => {
    const time = view.time + 0.02;
    view = { time, left: leftEdge(view, time, LIMITS, manner) };
    return view;
  });
}

test("the rows wait for the playhead, move with it, and stop at the end", () => {
  for (const { left, time } of played({ left: 0, time: 0 }, 299, "glide")) {
    assert.ok(Math.abs(left - Math.min(270, Math.max(0, time - 10))) < 1e-6);
  }
});

test("a click within the view moves only the playhead, and playing catches up smoothly", () => {
  assert.equal(leftEdge({ left: 100, time: 110 }, 127, LIMITS, "glide"), 100);
  const views = played({ left: 100, time: 127 }, 20, "glide");
  assert.ok(views.every(({ left }, i) => left - (views[i - 1]?.left ?? 100) <= 0.0501));
  assert.ok(Math.abs(Number(views.at(-1)?.left) - 137) < 1e-6);
});

test("a jump out of view, and the first picture, put the playhead a third across", () => {
  for (const left of [0, 250, Number.NaN]) {
    assert.equal(leftEdge({ left, time: left + 5 }, 200, LIMITS, "glide"), 190);
  }
});

test("pages turn seldom and keep the playhead in view, and a loop holds still", () => {
  const views = played({ left: 0, time: 0 }, 100, "page");
  assert.equal(new Set(views.map(({ left }) => left)).size, 4);
  assert.ok(views.every(({ left, time }) => time >= left && time < left + 30));
  assert.ok(played({ left: 50, time: 55 }, 20, "hold").every(({ left }) => left === 50));
});

test("a scale holds its values, stays while it serves, and does not magnify a steady pulse", () => {
  const scale = new Scale(4);
  const settled = (/** @type {(number | null)[]} */ values) => {
    scale.fit(values);
    return scale.glide(Number.POSITIVE_INFINITY);
  };
  assert.ok(settled([60, null, 80]));
  assert.deepEqual([scale.low, scale.high, scale.ticks()], [58, 82, [60, 70, 80]]);
  assert.ok(!settled([62, 81]));
  assert.ok(settled([70, 70.01]));
  assert.ok(scale.share(70.01) - scale.share(70) < 0.01);
});

test("a beat in words follows the pulse, whichever way the strokes mean", () => {
  const beats = { pace: 1, time: [1, 2], clock: [1, 2], rate: [null, 61.4] };
  const faster = "61 beats a minute, faster than the beat before";
  assert.equal(beatInWords({ ...beats, stroke: [null, true] }, 1), faster);
  assert.equal(beatInWords({ ...beats, stroke: [null, false], inverted: true }, 1), faster);
  assert.equal(beatInWords({ ...beats, stroke: [null, true] }, 0), "a beat that is left out");
});
