// Which seconds are in view. The rows stand still until the playhead is a third across, then move.

import { clamp } from "../numbers.js";

const RESTING_AT = 1 / 3;
const LONGEST_STEP = 0.1; // of the view; more is a jump
const CATCH_UP = 2.5;
const PAGE = { from: 0.06, to: 0.94 };

/**
 * The time at the left edge once the playhead has moved.
 * @param {{ left: number, time: number }} before
 * @param {number} time
 * @param {{ span: number, start: number, end: number }} limits
 * @param {"glide" | "page" | "hold"} manner
 */
export function leftEdge(before, time, { span, start, end }, manner) {
  const share = (time - before.left) / span;
  const within = (/** @type {number} */ left) => clamp(left, start, Math.max(start, end - span));
  if (manner === "hold" && Number.isFinite(share)) return before.left;
  if (manner === "page") {
    return within(share >= 0 && share <= PAGE.to ? before.left : time - PAGE.from * span);
  }
  const wanted = time - RESTING_AT * span;
  if (!(time >= start - span && share <= 1 && (share >= 0 || before.left <= start))) {
    return within(wanted);
  }
  const step = time - before.time;
  if (step <= 0 || step > LONGEST_STEP * span) return within(before.left);
  return within(clamp(wanted, before.left, before.left + CATCH_UP * step));
}
