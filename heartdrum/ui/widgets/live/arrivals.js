// Puts a strap's intervals on the clock. They come in packets, about once a second, without times.

// The last beat of a packet is at most a second old. More than this, and beats have gone missing.
const LATE_S = 1.25;
const USUAL_AGE_S = 0.5;
// A radio that stalls sends what it held back in a burst, which is no gap.
const LATE_FOR_S = 0.7;
const PACKETS_REMEMBERED = 30;

export class Arrivals {
  /** @type {number[]} how long after its last beat each recent packet came */
  #lags = [];
  /** @type {{ index: number, since: number } | null} */
  #late = null;

  /** @param {{ intervals: number[], times: number[] }} beats are added to */
  constructor(beats) {
    this.beats = beats;
  }

  /** The next intervals do not follow on from the last. */
  break() {
    [this.#lags, this.#late] = [[], null];
  }

  /**
   * @param {number[]} intervals in ms
   * @param {number} now
   */
  add(intervals, now) {
    const { beats } = this;
    const span = intervals.reduce((sum, interval) => sum + interval, 0) / 1000;
    const [index, last] = [beats.times.length, beats.times.at(-1)];
    let time = last ?? Math.max(0, now - span);
    if (last !== undefined && !this.#lags.length) time = Math.max(last + 1, now - span);
    for (const interval of intervals) {
      time += interval / 1000;
      beats.intervals.push(interval);
      beats.times.push(time);
    }
    const excess = now - time - Math.min(...this.#lags);
    if (excess <= LATE_S) {
      this.#lags = [...this.#lags.slice(1 - PACKETS_REMEMBERED), now - time];
      this.#late = null;
      return;
    }
    this.#late ??= { index, since: now };
    if (now - this.#late.since < LATE_FOR_S) return;
    for (let i = this.#late.index; i < beats.times.length; i++) {
      beats.times[i] = Number(beats.times[i]) + excess - USUAL_AGE_S;
    }
    [this.#lags, this.#late] = [[now - Number(beats.times.at(-1))], null];
  }
}
