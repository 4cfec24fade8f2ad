// Follows a camera's latest frames: is there a finger, is there a beat, and what should one do?

import { darknessOf, evened } from "./darkness.js";
import { pulseIn, RATE_HZ, sum, withoutDrift } from "./upstrokes.js";

/** @typedef {"cover" | "dark" | "still" | "looking" | "press" | "good"} Advice */

const WINDOW_S = 6;
// These four are as in `rhythm/camera/`.
const LONGEST_STEP_S = 0.7;
const WIDEST_HOLE_S = 0.15;
const [CUT_SHARE, CUT_S] = [0.35, 0.5];
// Shares of an interval: its two beats, and its middle, where a missed beat would be.
const MUST_BE_SEEN = [0, 0.45, 0.55, 1];
// Light this red has most likely passed through a finger. Paler light may have too, but may also
// be a room, so there a pulse is believed only once new beats have come for `PROOF_S`.
const RED_SHARE = 0.5;
const PROOF_S = 3;
const DARK = 20;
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
  /** @type {number[][]} time in s, red, green and blue, since the light last changed suddenly */
  #frames = [];
  #colour = 1;
  #lastBeat = Number.NEGATIVE_INFINITY;
  /** When the frames last showed no pulse. */
  #lastBlank = 0;
  /** A pulse that has been believed may falter until then, and need no new proof. */
  #trustedUntil = 0;

  /** @param {number[]} frame time in s, red, green, blue */
  add(frame) {
    const [time = 0] = frame;
    const earlier = this.#frames.find(([at = 0]) => time - at <= CUT_S) ?? this.#frames.at(-1);
    if (!earlier || time - Number(earlier[0]) > LONGEST_STEP_S || isCut(earlier, frame)) {
      [this.#frames, this.#lastBlank, this.#trustedUntil] = [[], time, 0];
    }
    this.#frames.push(frame);
    while (time - (this.#frames[0]?.[0] ?? time) > WINDOW_S) this.#frames.shift();
  }

  /**
   * The good intervals that have ended since the last look.
   * @returns {{ time: number, interval: number }[]}
   */
  look() {
    const latest = this.#frames.at(-1);
    if (!latest) return [];
    const [until = 0, ...colours] = latest;
    const red = Number(colours[0]) > RED_SHARE * sum(colours);
    const { darkness, found } = this.#read();
    if (!found) this.#lastBlank = until;
    const proven = (found?.at(-1)?.end ?? 0) - this.#lastBlank > PROOF_S;
    const believed = red || proven || until < this.#trustedUntil;
    if (found && believed) this.#trustedUntil = until + SEARCH_S;
    const beats = (found && believed ? found : [])
      .filter(({ start }) => start > this.#lastBeat - SAME_BEAT_S)
      .map(({ start, end }) => ({ time: end, interval: 1000 * (end - start) }));
    this.#lastBeat = beats.at(-1)?.time ?? this.#lastBeat;
    const covered = believed || Boolean(found);
    this.wave = covered ? withoutDrift(darkness) : [];
    this.advice = this.#advise(until, covered);
    return beats;
  }

  /** The best colour's wave and, if it shows a pulse, when its good intervals start and end. */
  #read() {
    const column = (/** @type {number} */ i) => this.#frames.map((frame) => Number(frame[i]));
    const times = evened(column(0));
    const waves = [1, 2, 3].map((colour) => darknessOf(times, column(colour)));
    const pulses = waves.map(pulseIn);
    const merits = pulses.map((pulse, i) =>
      pulse ? pulse.likeness + LOYALTY * Number(i + 1 === this.#colour) : 0,
    );
    if (pulses.some(Boolean)) this.#colour = 1 + merits.indexOf(Math.max(...merits));
    const timeOf = (/** @type {number} */ sample) => Number(times[0]) + sample / RATE_HZ;
    const seen = (/** @type {number} */ time) => {
      const next = times.findIndex((at) => at > time);
      return Number(times[next]) - Number(times[next - 1]) < WIDEST_HOLE_S;
    };
    const found = pulses[this.#colour - 1]?.good
      .map(({ start, end }) => ({ start: timeOf(start), end: timeOf(end) }))
      .filter(({ start, end }) => MUST_BE_SEEN.every((at) => seen(start + at * (end - start))));
    return { darkness: waves[this.#colour - 1] ?? [], found };
  }

  /**
   * @param {number} until
   * @param {boolean} covered
   * @returns {Advice}
   */
  #advise(until, covered) {
    const from = Number(this.#frames[0]?.[0]);
    const levels = this.#frames.flatMap(([time = 0, ...colours]) =>
      until - time < 1.5 ? [Math.max(...colours)] : [],
    );
    const [least, most] = [Math.min(...levels), Math.max(...levels)];
    if (covered && until - this.#lastBeat < BEAT_LASTS_S) return "good";
    if (most < DARK) return "dark";
    if (!covered) return "cover";
    if (this.#lastBlank < until) return "looking";
    if (until - from > 1.5 && most - least > SHAKEN_SHARE * most) return "still";
    return until - Math.max(from, this.#lastBeat) < SEARCH_S ? "looking" : "press";
  }
}

/**
 * Whether the light has changed as it does when a finger comes or goes.
 * @param {number[]} earlier
 * @param {number[]} later
 */
function isCut([, ...earlier], [, ...later]) {
  const change = sum(later.map((level, i) => Math.abs(level - Number(earlier[i]))));
  return change > CUT_SHARE * sum(later.map((level, i) => Math.max(level, Number(earlier[i]))));
}
