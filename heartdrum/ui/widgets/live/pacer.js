// The breath that is asked for, and the sweep through slower and slower rates.

export const SWEEP_RATES = [7, 6.5, 6, 5.5, 5, 4.5];

export class Pacer {
  rate = 6;
  /** Breaths since the start; the first half of each is in. */
  phase = 0;
  /** @type {{ done: number, seconds: number } | null} */
  sweep = null;
  /** @type {number | null} */
  #inSince = null;

  /** How full the chest should be, from 0 to 1, this many seconds on. */
  chest(ahead = 0) {
    return (1 - Math.cos(2 * Math.PI * (this.phase + (ahead * this.rate) / 60))) / 2;
  }

  get breathingIn() {
    return this.phase % 1 < 0.5;
  }

  /** After a pause the breath starts afresh. A sweep ends, as its stages would span the pause. */
  restart() {
    [this.phase, this.sweep, this.#inSince] = [0, null, null];
  }

  /**
   * Returns the start and end of a breath in, if one has just ended.
   * @param {number} seconds since the last call
   * @param {number} now
   * @param {import("./record.js").LiveRecord["stages"]} stages are kept up to date
   */
  advance(seconds, now, stages) {
    if (this.sweep) {
      const stage = Math.floor(this.sweep.done / this.sweep.seconds);
      this.sweep.done += seconds;
      this.rate = SWEEP_RATES[stage] ?? this.rate;
      if (stage >= SWEEP_RATES.length) this.sweep = null;
      else stages[stage] = { rate: this.rate, from: stages[stage]?.from ?? now, until: now };
    }
    this.phase += (seconds * this.rate) / 60;
    const since = this.#inSince;
    this.#inSince = this.breathingIn ? (since ?? now) : null;
    return since !== null && !this.breathingIn ? [since, now] : null;
  }
}
