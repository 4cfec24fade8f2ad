// The sounds of a necklace.

import { SOUND } from "../shared/sounds.js";

const BEAD_S = 0.27;
const GAIN = { pulse: 0.45, stroke: 0.6, soft: 0.3 };

/**
 * The first bead has the pulse too, and the accent if it is a stroke.
 * @param {string} word
 * @returns {import("../shared/looper.js").Loop}
 */
export function loopOf(word) {
  const beads = [...word].map((bead, i) => ({
    place: i / word.length,
    ...(bead === "1"
      ? { sound: i ? SOUND.stroke : SOUND.accent, gain: GAIN.stroke }
      : { sound: SOUND.soft, gain: GAIN.soft }),
  }));
  const pulse = { place: 0, sound: SOUND.pulse, gain: GAIN.pulse };
  return { seconds: word.length * BEAD_S, hits: [...beads, pulse] };
}
