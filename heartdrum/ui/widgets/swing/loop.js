// The sounds of one average breath.

import { SOUND } from "../shared/sounds.js";

/**
 * @typedef {object} Average
 * @property {string} size the swing, in words
 * @property {number[]} places of the beats, from 0 to 1
 * @property {boolean[]} strokes
 * @property {number} seconds
 */

const GAIN = { pulse: 0.5, stroke: 0.6, soft: 0.3, breath: 0.4 };
const GRAIN_S = 0.22;
const QUIETEST = 0.12;

/**
 * How full the lungs are, from 0 to 1.
 * @param {number} place
 * @param {number} shareIn
 */
export function fullness(place, shareIn) {
  const half = place < shareIn ? place / shareIn : (1 - place) / (1 - shareIn);
  return Math.sin((Math.PI / 2) * half) ** 2;
}

/**
 * The beats as on Listen, and a shaker that swells to the top of the breath.
 * @param {Average} average
 * @param {number} shareIn
 * @returns {import("../shared/looper.js").Loop}
 */
export function loopOf({ places, strokes, seconds }, shareIn) {
  const beats = places.flatMap((place, i) => [
    { place, sound: SOUND.pulse, gain: GAIN.pulse },
    strokes[i]
      ? { place, sound: SOUND.stroke, gain: GAIN.stroke }
      : { place, sound: SOUND.soft, gain: GAIN.soft },
  ]);
  const count = Math.round(seconds / GRAIN_S);
  const grains = Array.from({ length: count }, (_, i) => i / count)
    .filter((place) => fullness(place, shareIn) > QUIETEST)
    .map((place) => ({ place, sound: SOUND.breath, gain: GAIN.breath * fullness(place, shareIn) }));
  return { seconds, hits: [...beats, ...grains] };
}
