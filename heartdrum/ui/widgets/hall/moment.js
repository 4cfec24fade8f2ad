// Where a run is at some time, and what the projector says then.

import { instruction } from "../experiment/guide.js";
import { courseAt, endOf } from "../join/course.js";
import { FEWEST_HEARTS } from "../teaching/hearts.js";

/**
 * @import { Course, Step } from "../live/pacer.js"
 * @import { Run } from "../teaching/teacher.js"
 *
 * @typedef {object} Moment
 * @property {number} seconds since the start: negative in the countdown, and never past the end
 * @property {boolean} over
 * @property {Course} course its index is -1 in the countdown, and past the steps once it is over
 * @property {number | null} phase the pacer's, in breaths; null while breathing is free
 */

/** @param {Step[]} steps */
export const lengthOf = (steps) => steps.reduce((sum, step) => sum + step.seconds, 0);

/**
 * @param {Step[]} steps
 * @param {Run} run
 * @param {number} now on the server's clock
 * @returns {Moment}
 */
export function momentOf(steps, run, now) {
  const end = endOf(run, steps);
  const [seconds, over] = [Math.min(now, end) - run.start, now >= end];
  if (seconds >= 0 && !over) return { seconds, over, ...courseAt(steps, seconds) };
  return {
    seconds,
    over,
    course: { steps, index: over ? steps.length : -1, done: 0 },
    phase: null,
  };
}

/**
 * What to do, and what to look at. It asks, and leaves the answers to the tests afterwards.
 * @param {Moment} moment
 * @param {number} hearts how many are drawn
 * @returns {[string, string]}
 */
export function wordsFor({ seconds, over, course }, hearts) {
  const few = hearts < FEWEST_HEARTS;
  if (over) {
    return [
      "That is all. Breathe as you like.",
      few
        ? "Nothing is drawn for fewer than five hearts. Each phone shows its own result."
        : "Did we move together, or could chance have drawn this?",
    ];
  }
  if (seconds < 0) return ["Get ready.", "Rest your hand, with a fingertip on the camera."];
  const [before, step] = [course.steps[course.index - 1], course.steps[course.index]];
  if (few) return [instruction(course), "Lines appear once five hearts have a steady signal."];
  if (!step?.rate) return [instruction(course), "Everyone breathes at their own pace."];
  return [
    instruction(course),
    before?.rate
      ? "Does a slower breath make a larger wave?"
      : "One breath for the whole room. Does the thick line follow it?",
  ];
}
