// Where a class's run stands. It follows from the shared clock alone.

/**
 * @import { Course, Stage, Step } from "../live/pacer.js"
 * @typedef {{ id: string, start: number, end: number | null }} Run `end` if it was stopped early
 */

const ROUNDING_S = 0.001;

/**
 * @param {Run} run
 * @param {Step[]} steps
 */
export function endOf({ start, end }, steps) {
  const planned = steps.reduce((time, step) => time + step.seconds, start);
  return Math.min(planned, end ?? planned);
}

/**
 * The course so many seconds after its start, and the pacer's phase, which is null in a rest.
 * @param {Step[]} steps
 * @param {number} seconds
 * @returns {{ course: Course, phase: number | null }}
 */
export function courseAt(steps, seconds) {
  let [index, done] = [0, seconds];
  while (done >= (steps[index]?.seconds ?? Infinity)) done -= Number(steps[index++]?.seconds);
  const rate = steps[index]?.rate;
  return { course: { steps, index, done }, phase: rate ? (done * rate) / 60 : null };
}

/**
 * The stages and the breaths in of a course that began at `start`, as far as they lie between 0
 * and `until`.
 * @param {Step[]} steps
 * @param {number} start
 * @param {number} until
 */
export function asRecorded(steps, start, until) {
  /** @type {{ stages: Stage[], paced: number[][] }} */
  const { stages, paced } = { stages: [], paced: [] };
  let from = start;
  for (const [index, { rate, seconds }] of steps.entries()) {
    const stage = { rate, from: Math.max(0, from), until: Math.min(until, from + seconds) };
    if (stage.from < stage.until) stages.push(stage);
    // The breath that would have come after the last shows where that one ends.
    const breaths = ((rate ?? 0) * seconds) / 60 + Number(index === steps.length - 1);
    for (let breath = 0; rate && breath < breaths; breath++) {
      const at = from + (60 * breath) / rate;
      if (at >= 0 && at < until + ROUNDING_S) paced.push([at, at + 30 / rate]);
    }
    from += seconds;
  }
  return { stages, paced };
}
