// All beats as soft strokes, mixed into one buffer: the browser would choke on a node for each.

import { clamp, countUpTo } from "../shared/numbers.js";

/** @import { Hearts } from "../teaching/hearts.js" */

/**
 * Beats come too late to sound at once, and a shorter delay would put the quick ones on the breath
 * out. This is a whole number of breaths at both of the pacer's rates.
 */
export const DELAY_S = 10;
const [STROKE_S, ATTACK_S, DECAY_S] = [0.08, 0.003, 0.014];
/** A pentatonic scale above the pacer's tone. Each heart keeps one pitch. */
const PITCHES_HZ = [659, 784, 880, 988, 1175, 1319];
/** Divided by the root of the number of hearts, so that a hall is as loud as a class. */
const LEVEL = 0.4;
const FEWEST_FOR_LEVEL = 12;
// No ear follows a tenth more strokes in a patter, so a quick beat is also louder than a slow one.
const DOUBLING_BPM = 8;
const MOST_DOUBLINGS = 1;

export class Patter {
  #sampleRate;
  #strokes;

  /** @param {number} sampleRate */
  constructor(sampleRate) {
    this.#sampleRate = sampleRate;
    this.#strokes = PITCHES_HZ.map((hz) =>
      Float32Array.from({ length: Math.round(STROKE_S * sampleRate) }, (_, i) => {
        const time = i / sampleRate;
        const envelope = Math.min(1, time / ATTACK_S) * Math.exp(-time / DECAY_S);
        return envelope * Math.sin(2 * Math.PI * hz * time);
      }),
    );
  }

  /**
   * The strokes that begin after `from` and up to `to`, in the run's seconds, with their tails.
   * @param {Hearts} hearts
   * @param {number} from
   * @param {number} to
   */
  mix(hearts, from, to) {
    const samples = new Float32Array(Math.ceil((to - from + STROKE_S) * this.#sampleRate) + 1);
    const level = LEVEL / Math.sqrt(Math.max(FEWEST_FOR_LEVEL, hearts.byLine.size));
    for (const [line, { ends, values }] of hearts.byLine) {
      const stroke = this.#strokes[line % PITCHES_HZ.length] ?? [];
      for (let i = countUpTo(ends, from - DELAY_S); Number(ends[i]) <= to - DELAY_S; i++) {
        const doublings = clamp(Number(values[i]) / DOUBLING_BPM, -MOST_DOUBLINGS, MOST_DOUBLINGS);
        const gain = level * 2 ** doublings;
        const start = Math.round((Number(ends[i]) + DELAY_S - from) * this.#sampleRate);
        for (let at = 0; at < stroke.length; at++) {
          samples[start + at] = Number(samples[start + at]) + gain * Number(stroke[at]);
        }
      }
    }
    return samples;
  }
}
