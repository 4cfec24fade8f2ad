// Hearts whose beats come from the session's own clock: a replay, and a model.

/** @import { Sink } from "./session.js" */

class Clocked {
  delay = 0.15;
  /** @type {number | null} the time of the last beat */
  #last = null;

  /**
   * @param {Sink} sink
   * @param {(seconds: number) => number} interval in ms, once this much more time has passed
   */
  constructor(sink, interval) {
    this.sink = sink;
    this.interval = interval;
  }

  async start() {}

  /**
   * @param {number} seconds since the last call
   * @param {number} now
   */
  advance(seconds, now) {
    const { record } = this.sink;
    this.#last ??= Math.max(now, (record.times.at(-1) ?? -1) + 1);
    const interval = this.interval(seconds);
    if (now < this.#last + interval / 1000) return;
    this.#last += interval / 1000;
    record.intervals.push(interval);
    record.times.push(this.#last);
    this.sink.added(1);
  }

  interrupt() {
    this.#last = null;
  }

  stop() {}
}

/**
 * @param {Sink} sink
 * @param {number[]} intervals
 */
export const replay = (sink, intervals) =>
  new Clocked(sink, () => Number(intervals[sink.record.intervals.length % intervals.length]));

/**
 * The baroreflex as a damped oscillator that breathing drives. It rings at 5.5 breaths a minute.
 * @param {Sink} sink
 * @param {() => number} chest from 0 to 1
 */
export function modelHeart(sink, chest) {
  const own = (2 * Math.PI * 5.5) / 60;
  let [swing, speed, noise, beats] = [0, 0, 0, 0];
  return new Clocked(sink, (seconds) => {
    if (beats !== sink.record.times.length) noise = 14 * (Math.random() + Math.random() - 1);
    beats = sink.record.times.length;
    speed += seconds * (own * own * (2 * chest() - 1 - swing) - 0.36 * own * speed);
    swing += seconds * speed;
    return Math.round(900 - 42 * swing + noise);
  });
}
