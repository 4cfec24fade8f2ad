// The model of `rhythm/simulation/model.py`, a tenth of a second at a time. A test holds the two
// equal, for hearts with full breaths, no premature beats, `any_ratio` and one beat a step
// at most.

/**
 * The controls, named as in Python's `Heart`.
 * @typedef {Record<"heart_rate_bpm" | "breathing_rate_per_min" | "breathing_drift"
 *   | "sinus_arrhythmia_ms" | "coupling" | "slow_wave_ms" | "slow_wave_hz" | "wander_ms"
 *   | "noise_ms", number>} Heart
 * @typedef {Record<"beats" | "breaths" | "reach" | "lag" | "fewest" | "most", number>} Region
 * @typedef {{ time: number, breath: number, slow: number }} Beat in seconds, and in turns
 */

/**
 * Random numbers by name. The same question always gets the same answer, so steps can be retaken.
 * @typedef {object} Chance
 * @property {(stream: string) => number} uniform
 * @property {(stream: string, index: number) => number} normal
 */

/**
 * @typedef {object} Moment
 * @property {number} tick
 * @property {Heart} heart the controls that led here
 * @property {number} breath in turns, from the top of a breath
 * @property {number} slow the slow wave, in turns
 * @property {number} progress the integral of the heart's rate
 * @property {number} due the progress at which the next beat falls
 * @property {number} count beats so far
 * @property {Beat | null} beat the one that fell since the moment before
 */

export const TICKS_PER_S = 10;
const TURN = 2 * Math.PI;
const LEAST_SHARE = 0.3;

/**
 * The beats a breath that a heart would make if nothing pulled it.
 * @param {Heart} heart
 */
export const ownPace = (heart) => heart.heart_rate_bpm / heart.breathing_rate_per_min;

/**
 * As Python's `resonant_swing_ms`.
 * @param {number} breathsPerMinute
 */
export function resonantSwingMs(breathsPerMinute) {
  const relative = breathsPerMinute / 5.5;
  return 15 + (42 * relative) / Math.hypot(1 - relative ** 2, 0.36 * relative);
}

/**
 * @param {number} seed
 * @returns {Chance}
 */
export function seededChance(seed) {
  /** @type {(state: number, value: number) => number} */
  const stir = (state, value) => {
    const once = Math.imul(state ^ value ^ (state >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) + 0x9e3779b9;
  };
  /** @type {(stream: string, index?: number) => number} */
  const uniform = (stream, index = 0) => {
    const named = [...stream].reduce((state, letter) => stir(state, letter.charCodeAt(0)), seed);
    return ((stir(stir(named, index), 0) >>> 0) + 0.5) / 2 ** 32;
  };
  return {
    uniform,
    normal: (stream, index) =>
      Math.sqrt(-2 * Math.log(uniform(stream, 2 * index + 1))) *
      Math.cos(TURN * uniform(stream, 2 * index + 2)),
  };
}

export class Model {
  /**
   * @param {Region[]} regions
   * @param {Chance} chance
   */
  constructor(regions, chance) {
    this.regions = regions;
    this.chance = chance;
  }

  /**
   * Time 0, on which the first beat falls.
   * @param {Heart} heart
   * @returns {Moment}
   */
  start(heart) {
    const [breath, slow] = [this.chance.uniform("breath"), this.chance.uniform("slow")];
    const first = this.#turned({ tick: -1, breath, slow, progress: 0 }, heart);
    const due = first.progress + this.#wait(heart, first.breath, 0);
    return {
      ...first,
      heart,
      due,
      count: 1,
      beat: { time: 0, breath: first.breath, slow: first.slow },
    };
  }

  /**
   * @param {Moment} before
   * @param {Heart} heart
   * @returns {Moment}
   */
  step(before, heart) {
    const now = { ...before, ...this.#turned(before, heart), heart, beat: null };
    if (now.progress < now.due) return now;
    const share = (now.due - before.progress) / (now.progress - before.progress);
    const breath = before.breath + share * (now.breath - before.breath);
    const slow = before.slow + share * (now.slow - before.slow);
    return {
      ...now,
      due: now.due + this.#wait(before.heart, breath, now.count),
      count: now.count + 1,
      beat: { time: (before.tick + share) / TICKS_PER_S, breath, slow },
    };
  }

  /**
   * @param {Pick<Moment, "tick" | "breath" | "slow" | "progress">} before
   * @param {Heart} heart
   */
  #turned(before, heart) {
    const tick = before.tick + 1;
    const wandering = (/** @type {number} */ memory) => this.#wandering(memory, tick / TICKS_PER_S);
    const drifted = (/** @type {number} */ by) =>
      Math.exp(heart.breathing_drift * by) / TICKS_PER_S;
    const unsteady = (wandering(20) + wandering(4)) / Math.SQRT2;
    const breath = before.breath + (heart.breathing_rate_per_min / 60) * drifted(unsteady);
    const slow = before.slow + heart.slow_wave_hz * drifted(wandering(40));
    const restingMs = 60_000 / heart.heart_rate_bpm;
    const changeMs =
      heart.slow_wave_ms * Math.sin(TURN * slow) -
      heart.sinus_arrhythmia_ms * Math.cos(TURN * breath) +
      heart.wander_ms * wandering(45);
    const rateHz = (1000 / restingMs) * Math.max(1 - changeMs / restingMs, LEAST_SHARE);
    return { tick, breath, slow, progress: before.progress + rateHz / TICKS_PER_S };
  }

  /**
   * The progress from a beat to the next: one, less the push of the coupling.
   * @param {Heart} heart
   * @param {number} breath
   * @param {number} index
   */
  #wait(heart, breath, index) {
    const region = this.regions.find(({ most }) => ownPace(heart) < most);
    const pull = region
      ? region.reach * Math.sin(TURN * ((breath * region.beats) / region.breaths - region.lag))
      : 0;
    const noise = (heart.noise_ms * heart.heart_rate_bpm) / 60_000;
    const wait = 1 - heart.coupling * pull + noise * this.chance.normal("beats", index);
    return Math.max(LEAST_SHARE, wait);
  }

  /**
   * Straight lines between random heights, with a standard deviation of one.
   * @param {number} memory seconds between the heights
   * @param {number} time
   */
  #wandering(memory, time) {
    const stream = `${memory} s`;
    const place = time / memory + this.chance.uniform(stream);
    const knot = Math.floor(place);
    const [from, to] = [this.chance.normal(stream, knot), this.chance.normal(stream, knot + 1)];
    return (from + (place - knot) * (to - from)) * Math.sqrt(1.5);
  }
}
