// The breath that is asked for: at one rate, or through a course of steps.

/**
 * @typedef {{ rate: number | null, seconds: number }} Step a rate of null is free breathing
 * @typedef {{ steps: Step[], index: number, done: number }} Course `done` seconds into a step
 * @typedef {{ rate: number | null, from: number, until: number }} Stage a step as it took place
 */

export const SWEEP_RATES = [7, 6.5, 6, 5.5, 5, 4.5];
const ROUNDING = 1e-9; // so that a sum of ticks reaches its end on time

/**
 * How full the chest should be, from 0 to 1.
 * @param {number} phase breaths since the start; the first half of each is in
 */
export const chestAt = (phase) => (1 - Math.cos(2 * Math.PI * phase)) / 2;

export class Pacer {
  rate = 6;
  /** Breaths since the start; the first half of each is in. */
  phase = 0;
  /** @type {Course | null} null again once its last step is over */
  course = null;
  /** @type {number | null} */
  #inSince = null;

  /** The phase this many seconds on. */
  phaseIn(seconds = 0) {
    return this.phase + (seconds * this.rate) / 60;
  }

  get breathingIn() {
    return this.phase % 1 < 0.5;
  }

  /** Whether the present step asks for no breath. */
  get resting() {
    return this.course?.steps[this.course.index]?.rate === null;
  }

  /** After a pause the breath starts afresh, and a course must be taken up again. */
  restart() {
    [this.phase, this.course, this.#inSince] = [0, null, null];
  }

  /**
   * Begins a course, or takes it up at the start of the breath in which it was left.
   * @param {Course} course is kept up to date
   */
  follow(course) {
    this.restart();
    const step = course.steps[course.index];
    if (step?.rate) course.done -= course.done % (60 / step.rate);
    this.course = step ? course : null;
    this.rate = step?.rate ?? this.rate;
  }

  /** Leaves the rest of this step out. */
  skip() {
    if (!this.course) return;
    this.follow(Object.assign(this.course, { index: this.course.index + 1, done: 0 }));
  }

  /**
   * Returns the start and end of a breath in, if one has just ended.
   * @param {number} seconds since the last call
   * @param {number} now
   * @param {Stage[]} stages are kept up to date
   */
  advance(seconds, now, stages) {
    const since = this.#inSince;
    if (!this.resting) {
      this.#inSince = this.breathingIn ? (since ?? now - seconds) : null;
      this.phase = this.phaseIn(seconds) + ROUNDING;
    }
    if (this.course) this.#goOn(this.course, seconds, now, stages);
    return since !== null && this.#inSince === null ? [since, now - seconds] : null;
  }

  /**
   * @param {Course} course
   * @param {number} seconds
   * @param {number} now
   * @param {Stage[]} stages
   */
  #goOn(course, seconds, now, stages) {
    const [step, last] = [course.steps[course.index], stages.at(-1)];
    if (!step) return;
    if (last?.rate === step.rate) last.until = now;
    else stages.push({ rate: step.rate, from: now - seconds, until: now });
    course.done += seconds;
    if (course.done < step.seconds - ROUNDING) return;
    const next = course.steps[++course.index];
    [course.done, this.rate, this.course] = [0, next?.rate ?? this.rate, next ? course : null];
  }
}
