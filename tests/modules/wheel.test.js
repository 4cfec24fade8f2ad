import assert from "node:assert/strict";
import { test } from "node:test";
import { markOf, TURNS_SHOWN } from "../../heartdrum/ui/widgets/shared/wheel.js";

/**
 * How many directions the marks of evenly spaced beats point in.
 * @param {number} perBreath
 * @param {number} breaths
 */
function spokes(perBreath, breaths) {
  const marks = Array.from({ length: 21 }, (_, i) => markOf(0.01 + i / perBreath, 6.5, breaths));
  return new Set(marks.map((mark) => mark && Math.atan2(mark.cx, mark.cy).toFixed(6))).size;
}

test("n beats to m breaths make n spokes, and drifting beats make none", () => {
  assert.equal(spokes(4, 1), 4);
  assert.equal(spokes(3.5, 2), 7);
  assert.equal(spokes(4.13, 1), 21);
});

test("a quarter of a turn is at three o'clock", () => {
  const mark = markOf(0.5, 0.5, 2);
  assert.ok(mark && mark.cx > 70 && Math.abs(mark.cy) < 1e-9);
});

test("a mark appears with its beat and fades away", () => {
  assert.equal(markOf(3, 2.9, 1), null);
  assert.equal(markOf(3, 3, 1)?.opacity, 1);
  assert.ok(Number(markOf(3, 6, 1)?.opacity) < 0.7);
  assert.equal(markOf(3, 3 + TURNS_SHOWN, 1), null);
});
