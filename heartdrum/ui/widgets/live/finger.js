// Follows a camera's latest frames: is there a finger, is there a beat, and what should one do?

import { pulseIn, RATE_HZ, withoutDrift } from "./upstrokes.js";

/** @typedef {"cover" | "dark" | "still" | "looking" | "press" | "good"} Advice */

const WINDOW_S = 6;
const LONGEST_STEP_S = 0.3;
const LEAST_RED_SHARE = 0.5; // as in `rhythm/camera/frames.py`
const DARK_RED = 20;
const SHAKEN_SHARE = 0.08;
const SEARCH_S = 5;
const BEAT_LASTS_S = 2.5;
const SAME_BEAT_S = 0.2;
const LOYALTY = 0.02;

/** @type {Record<Advice, string>} */
export const ADVICE = {
  cover: "Cover the lens with a fingertip.",
  dark: "Too dark. Cover the torch too, or face a bright lamp or window.",
  still: "Hold still.",
  looking: "Looking for your pulse…",
  press: "Press less: just rest the finger on the lens.",
  good: "That is your pulse. Keep still, and breathe calmly.",
};

export class Finger {
  /** @type {Advice} */
  advice = "cover";
  /** @type {number[]} the latest seconds, with more blood upwards; empty without a finger */
  wave = [];
  /** @type {number[][]} time in s, red, green and blue, since the finger last came */
  #frames = [];
  #colour = 1;
  #lastBeat = Number.NEGATIVE_INFINITY;

  /** @param {number[]} frame time in s, red, green, blue */
  add(frame) {
    const [time = 0, red = 0, green = 0, blue = 0] = frame;
    const covered = red > LEAST_RED_SHARE * (red + green + blue);
    if (!covered || time - (this.#frames.at(-1)?.[0] ?? time) > LONGEST_STEP_S) this.#frames = [];
    if (covered) this.#frames.push(frame);
    else this.advice = Math.max(red, green, blue) < DARK_RED ? "dark" : "cover";
    while (time - (this.#frames[0]?.[0] ?? time) > WINDOW_S) this.#frames.shift();
  }

  /**
   * The good intervals that have ended since the last look.
   * @returns {{ time: number, interval: number }[]}
   */
  look() {
    const [from, until] = [this.#frames[0]?.[0], this.#frames.at(-1)?.[0]];
    this.wave = [];
    if (from === undefined || until === undefined) return [];
    const darkness = [1, 2, 3].map((colour) => this.#darkness(colour, from, until));
    const pulses = darkness.map(pulseIn);
    const merits = pulses.map((pulse, i) =>
      pulse ? pulse.likeness + LOYALTY * Number(i + 1 === this.#colour) : 0,
    );
    if (pulses.some(Boolean)) this.#colour = 1 + merits.indexOf(Math.max(...merits));
    this.wave = withoutDrift(darkness[this.#colour - 1] ?? []);
    const beats = (pulses[this.#colour - 1]?.good ?? [])
      .filter(({ start }) => from + start / RATE_HZ > this.#lastBeat - SAME_BEAT_S)
      .map(({ start, end }) => ({
        time: from + end / RATE_HZ,
        interval: (1000 * (end - start)) / RATE_HZ,
      }));
    this.#lastBeat = beats.at(-1)?.time ?? this.#lastBeat;
    this.advice = this.#advise(from, until);
    return beats;
  }

  /**
   * @param {number} from
   * @param {number} until
   * @returns {Advice}
   */
  #advise(from, until) {
    const reds = this.#frames.flatMap(([time = 0, red = 0]) => (until - time < 1.5 ? [red] : []));
    const [least, most] = [Math.min(...reds), Math.max(...reds)];
    if (until - this.#lastBeat < BEAT_LASTS_S) return "good";
    if (most < DARK_RED) return "dark";
    if (until - from > 1.5 && most - least > SHAKEN_SHARE * most) return "still";
    return until - Math.max(from, this.#lastBeat) < SEARCH_S ? "looking" : "press";
  }

  /**
   * @param {number} colour
   * @param {number} from
   * @param {number} until
   */
  #darkness(colour, from, until) {
    const frames = this.#frames;
    const value = (/** @type {number} */ at, /** @type {number} */ column) =>
      Number(frames[at]?.[column]);
    let at = 0;
    return Array.from({ length: Math.floor((until - from) * RATE_HZ) }, (_, i) => {
      const time = from + i / RATE_HZ;
      while (value(at + 1, 0) <= time) at++;
      const share = (time - value(at, 0)) / (value(at + 1, 0) - value(at, 0));
      return -(value(at, colour) + share * (value(at + 1, colour) - value(at, colour)));
    });
  }
}
