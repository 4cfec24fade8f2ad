// Puts a strap's intervals on the clock. They come in packets, about once a second, without times.

// The last beat of a packet is at most a second old. More than this, and beats have gone missing.
const LATE_S = 1.25;
// Less would not show as a gap.
const SHORTEST_GAP_S = 0.5;
// A radio that stalls sends what it held back in a burst, which is no gap.
const LATE_FOR_S = 0.7;
const PACKETS_REMEMBERED = 30;

export class Arrivals {
  /** @type {number[]} how long after its last beat each recent packet came */
  #lags = [];
  /** @type {{ index: number, since: number } | null} */
  #late = null;
  /** The index of the first beat since the last gap. */
  #first = 0;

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
    let time = last ?? 0;
    if (!this.#lags.length) {
      this.#first = index;
      time = Math.max(this.#earliestStart(), now - span);
    }
    for (const interval of intervals) {
      time += interval / 1000;
      beats.intervals.push(interval);
      beats.times.push(time);
    }
    const lag = now - time;
    if (lag - Math.min(...this.#lags) <= LATE_S) {
      this.#lags = [...this.#lags.slice(1 - PACKETS_REMEMBERED), lag];
      this.#late = null;
      // No beat comes after its own packet, so the promptest packet sets the clock for them all.
      if (lag < 0) this.#move(Math.max(lag, this.#earliestStart() - this.#start()));
      return;
    }
    this.#late ??= { index, since: now };
    if (now - this.#late.since < LATE_FOR_S) return;
    [this.#first, this.#lags, this.#late] = [this.#late.index, [lag], null];
    this.#move(lag);
  }

  /** When the first interval since the last gap begins. */
  #start() {
    const { times, intervals } = this.beats;
    return Number(times[this.#first]) - Number(intervals[this.#first]) / 1000;
  }

  #earliestStart() {
    return this.#first ? Number(this.beats.times[this.#first - 1]) + SHORTEST_GAP_S : 0;
  }

  /** @param {number} seconds by which all beats since the last gap become later */
  #move(seconds) {
    const { times } = this.beats;
    for (let i = this.#first; i < times.length; i++) times[i] = Number(times[i]) + seconds;
    this.#lags = this.#lags.map((lag) => lag - seconds);
  }
}
