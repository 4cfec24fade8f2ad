import assert from "node:assert/strict";
import { test } from "node:test";
import {
  between,
  cutBetweenLines,
  heightOf,
  nearestEpoch,
  pageFor,
  ticks,
} from "../../heartdrum/ui/widgets/synchrogram/layout.js";
import { beatAfterKey } from "../../heartdrum/ui/widgets/synchrogram/overview.js";

test("the picture stands still until the playhead leaves it, and always holds the playhead", () => {
  let [page, turned] = [pageFor(null, 0, 100, 1000), 0];
  for (let beat = 0; beat < 1000; beat++) {
    const next = pageFor(page, beat, 100, 1000);
    turned += Number(next !== page);
    page = next;
    assert.ok(page.first <= beat && beat <= page.last && page.last - page.first === 99);
  }
  assert.equal(turned, Math.ceil(900 / 79));
  assert.deepEqual(pageFor(null, 20, 100, 30), { first: 0, last: 29 });
});

test("wherever seven lines lie, the cut leaves half a gap above and below them", () => {
  for (const offset of [0, 0.03, 0.14, 0.27, 51.99]) {
    const phases = Array.from({ length: 70 }, (_, i) => offset + i / 3.5);
    const turn = { breaths: 2, cut: cutBetweenLines([null, ...phases], 3.5) };
    const heights = phases.map((phase) => heightOf(phase, turn));
    assert.ok(Math.abs(Math.min(...heights) - 1 / 14) < 1e-6);
    assert.ok(Math.abs(Math.max(...heights) - 13 / 14) < 1e-6);
  }
});

test("the hand glides between beats, but not into an unknown phase", () => {
  const at = (/** @type {number} */ time) => between([1, 2, 3, 4], [0, 0.5, null, 1], time);
  assert.deepEqual([0, 1.5, 2, 2.5, 3.5, 9].map(at), [0, 0.25, 0.5, null, null, 1]);
});

test("the turn suits the epoch under the playhead, or else the nearest in view", () => {
  const epoch = (/** @type {number} */ first, /** @type {number} */ last) => {
    return { first, last, beats: 4, breaths: 1, isNamed: true, length: "" };
  };
  const epochs = [epoch(0, 40), epoch(40, 60), epoch(101, 300)];
  const near = (/** @type {number} */ beat) => nearestEpoch(epochs, { first: 0, last: 99 }, beat);
  assert.deepEqual([39, 40, 98].map(near), [epochs[0], epochs[1], epochs[1]]);
});

test("a gap gets no ticks", () => {
  const clock = Array.from({ length: 120 }, (_, i) => i + 0.5 + (i < 60 ? 0 : 3600));
  assert.deepEqual(ticks(clock, 4), [30, 3690]);
});

test("keys stay inside the recording", () => {
  const keys = ["ArrowLeft", "ArrowRight", "PageUp", "Home", "End", "a"];
  const beats = keys.map((key) => beatAfterKey(key, 50, 100, 5000));
  assert.deepEqual(beats, [0, 150, 550, 0, 4999, null]);
});
