// Places in a passage. A place names a beat of the recording, so it is the same in any version.

import { countUpTo } from "./numbers.js";

/**
 * @typedef {import("./transport.js").Passage} Passage
 * @typedef {{ beat: number, share: number }} Place `share` is how far it is to the next beat
 */

/**
 * The index of the beat that sounded last.
 * @param {Passage} passage
 * @param {number} time
 */
export const indexAt = (passage, time) => Math.max(0, countUpTo(passage.time, time + 1e-6) - 1);

/**
 * The time of a beat; past the last one, the passage's end.
 * @param {Passage} passage
 * @param {number} index
 */
export const timeOf = (passage, index) => passage.time[Math.max(0, index)] ?? passage.until;

/**
 * @param {Passage} passage
 * @param {number} time
 * @returns {Place}
 */
export function placeAt(passage, time) {
  const index = indexAt(passage, time);
  const start = timeOf(passage, index);
  const share = Math.max(0, (time - start) / (timeOf(passage, index + 1) - start || 1));
  return { beat: Number(passage.beat[index]), share };
}

/**
 * The time of a place, or of the nearest one that this passage holds.
 * @param {Passage} passage
 * @param {Place} place
 */
export function timeAt(passage, { beat, share }) {
  const distances = passage.beat.map((held) => Math.abs(held - beat));
  const index = distances.indexOf(Math.min(...distances));
  const start = timeOf(passage, index);
  return start + share * (timeOf(passage, index + 1) - start);
}
