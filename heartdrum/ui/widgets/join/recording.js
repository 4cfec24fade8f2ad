// A student's run as live beats, of which the app makes a recording.

import { newRecord } from "../live/record.js";
import { asRecorded, endOf } from "./course.js";
import { partOf, TAIL_S } from "./holdings.js";

const BEFORE_S = 5; // of frames, so that the first beats can be told from noise

/**
 * Null if the run has no beat.
 * @param {import("./holdings.js").Holdings} held
 * @returns {import("../live/record.js").LiveRecord | null}
 */
export function recordOf(held) {
  const { run, steps, guess, offset } = held;
  if (!run) return null;
  const end = endOf(run, steps);
  const isOfRun = (/** @type {number} */ time) =>
    time > run.start - BEFORE_S && time < end + TAIL_S;
  const { times, intervals, frames } = partOf(held, isOfRun);
  if (!times.length) return null;
  const firstBeat = Number(times[0]) - Number(intervals[0]) / 1000;
  const zero = Math.min(firstBeat, (frames[0]?.[0] ?? Infinity) / 1000);
  const last = Math.max(Number(times.at(-1)), (frames.at(-1)?.[0] ?? 0) / 1000);
  return {
    ...newRecord("camera", false, Math.round(1000 * (zero - offset))),
    ...asRecorded(steps, run.start - zero, Math.min(end, last) - zero),
    intervals,
    times: times.map((time) => Math.round(1000 * (time - zero)) / 1000),
    frames: frames.map(([ms = 0, ...rest]) => [Math.round(10 * (ms - 1000 * zero)) / 10, ...rest]),
    experiment: { steps, index: steps.length, done: 0, guess },
  };
}
