// A model's recent past and near future. The future can be taken back when a control moves.

import { TICKS_PER_S } from "./heart.js";

/** @import { Heart, Model, Moment } from "./heart.js" */

const KEPT_TICKS = 90 * TICKS_PER_S;

export class Run {
  /**
   * @param {Model} model
   * @param {Heart} heart
   */
  constructor(model, heart) {
    this.model = model;
    this.heart = heart;
    this.latest = model.start(heart);
    /** @type {Moment[]} */
    this.moments = [this.latest];
  }

  get beats() {
    return this.moments.flatMap(({ beat }) => beat ?? []);
  }

  /** @param {number} time */
  extendTo(time) {
    while (this.latest.tick < time * TICKS_PER_S) {
      this.latest = this.model.step(this.latest, this.heart);
      this.moments.push(this.latest);
    }
    this.moments.splice(0, this.moments.length - KEPT_TICKS);
  }

  /**
   * Forgets what follows the first tick from `time` on, and returns that tick's time.
   * @param {number} time
   */
  cutAt(time) {
    this.moments = this.moments.filter(({ tick }) => tick - 1 < time * TICKS_PER_S);
    this.latest = this.moments.at(-1) ?? this.latest;
    return this.latest.tick / TICKS_PER_S;
  }

  /**
   * The breath's phase in turns, held at the ends of what is known.
   * @param {number} time
   */
  breathAt(time) {
    const place = Math.max(0, time * TICKS_PER_S - (this.moments[0]?.tick ?? 0));
    const from = this.moments[Math.floor(place)] ?? this.latest;
    const to = this.moments[Math.floor(place) + 1] ?? this.latest;
    return from.breath + (place % 1) * (to.breath - from.breath);
  }
}
