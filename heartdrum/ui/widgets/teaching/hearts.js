// The beats of a run, each heart's pulse about its own mean, and the mean of the class.

import { countUpTo } from "../shared/numbers.js";

/**
 * @typedef {[line: number, end_s: number, interval_ms: number]} Beat
 * @typedef {{ reset?: boolean, beats: Beat[], gone?: number[] }} Lines
 */

export const FEWEST_HEARTS = 5;
export const GRID_S = 0.25;
/** A heart's own mean looks back this far: whole breaths at both rates, so it holds no wave. */
export const OWN_MEAN_S = 30;
/** An interval that starts further than this from the last one's end follows a gap. */
const GAP_S = 0.2;

/** One heart's beats in the order of time. A later beat changes nothing before it. */
export class Heart {
  /** @type {number[]} seconds from the run's start */
  ends = [];
  /** @type {number[]} in seconds */
  intervals = [];
  /** @type {number[]} beats a minute above the heart's own mean */
  values = [];

  /**
   * @param {number} end
   * @param {number} interval
   */
  append(end, interval) {
    this.ends.push(end);
    this.intervals.push(interval);
    const recent = this.intervals.slice(countUpTo(this.ends, end - OWN_MEAN_S));
    const mean = (60 * recent.length) / recent.reduce((sum, one) => sum + one);
    this.values.push(60 / interval - mean);
  }

  /** The middle of an interval, where its pulse is drawn. */
  time(/** @type {number} */ i) {
    return Number(this.ends[i]) - Number(this.intervals[i]) / 2;
  }

  /** Whether no beat is missing between this interval and the one before. */
  joins(/** @type {number} */ i) {
    const start = Number(this.ends[i]) - Number(this.intervals[i]);
    return i > 0 && Math.abs(start - Number(this.ends[i - 1])) < GAP_S;
  }
}

export class Hearts {
  /** @type {Map<number, Heart>} */
  byLine = new Map();
  /** Goes up when something was taken away or changed, so that what is drawn must be drawn anew. */
  edition = 0;
  /** @type {number[]} of the hearts' values, every `GRID_S` from the run's start */
  #sums = [];
  /** @type {number[]} how many hearts are in each sum */
  counts = [];

  clear() {
    this.byLine.clear();
    this.#recount();
  }

  /** @param {Lines} lines */
  take({ reset, beats, gone = [] }) {
    if (reset) this.clear();
    const removed = gone.filter((line) => this.byLine.delete(line));
    /** @type {Map<number, Beat[]>} those that belong before a heart's last beat */
    const late = new Map();
    for (const beat of beats) {
      const [line, end, interval_ms] = beat;
      const heart = this.byLine.get(line) ?? new Heart();
      this.byLine.set(line, heart);
      if (end > (heart.ends.at(-1) ?? -Infinity)) {
        heart.append(end, interval_ms / 1000);
        this.#count(heart, heart.ends.length - 1);
      } else late.set(line, [...(late.get(line) ?? []), beat]);
    }
    for (const [line, more] of late) this.#merge(line, more);
    if (late.size || removed.length) this.#recount();
  }

  /** The class's mean every `GRID_S`; null where too few hearts have a value. */
  mean() {
    return Array.from(this.counts, (count = 0, i) =>
      count >= FEWEST_HEARTS ? Number(this.#sums[i]) / count : null,
    );
  }

  /**
   * @param {number} line
   * @param {Beat[]} more
   */
  #merge(line, more) {
    const { ends, intervals } = this.byLine.get(line) ?? new Heart();
    const all = new Map(ends.map((end, i) => [end, Number(intervals[i])]));
    for (const [, end, interval_ms] of more) all.set(end, interval_ms / 1000);
    const heart = new Heart();
    for (const [end, interval] of [...all].sort(([a], [b]) => a - b)) heart.append(end, interval);
    this.byLine.set(line, heart);
  }

  #recount() {
    [this.#sums, this.counts] = [[], []];
    this.edition++;
    for (const heart of this.byLine.values()) {
      for (const i of heart.ends.keys()) this.#count(heart, i);
    }
  }

  /**
   * Adds the straight piece that leads to a beat.
   * @param {Heart} heart
   * @param {number} i
   */
  #count(heart, i) {
    if (!heart.joins(i)) return;
    const [from, to] = [heart.time(i - 1), heart.time(i)];
    const [before, after] = [Number(heart.values[i - 1]), Number(heart.values[i])];
    for (let at = Math.max(0, Math.ceil(from / GRID_S)); at * GRID_S < to; at++) {
      const value = before + ((after - before) * (at * GRID_S - from)) / (to - from);
      this.#sums[at] = (this.#sums[at] ?? 0) + value;
      this.counts[at] = (this.counts[at] ?? 0) + 1;
    }
  }
}
