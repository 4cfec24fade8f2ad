// A row's range of values. It glides to a new range only when the old one no longer serves.

const MARGIN = 0.1;
const EMPTIEST = 0.5;
const GLIDE_S = 0.18;

export class Scale {
  low = 0;
  high = 1;
  /** @type {{ low: number, high: number } | null} */
  #goal = null;

  /** @param {number} narrowest so that a steady value is not blown up into noise */
  constructor(narrowest) {
    this.narrowest = narrowest;
  }

  /** @param {(number | null)[]} values those in and just ahead of the view */
  fit(values) {
    const known = values.filter((value) => value !== null);
    if (!known.length) return;
    const [least, most] = [Math.min(...known), Math.max(...known)];
    const width = Math.max(most - least, this.narrowest);
    const goal = this.#goal;
    const holds = goal && least >= goal.low && most <= goal.high;
    if (holds && width >= EMPTIEST * (goal.high - goal.low)) return;
    const [middle, half] = [(least + most) / 2, width * (0.5 + MARGIN)];
    this.#goal = { low: middle - half, high: middle + half };
  }

  /**
   * Returns whether the range has changed.
   * @param {number} seconds since the last call; Infinity arrives at once
   */
  glide(seconds) {
    const goal = this.#goal;
    if (!goal || (goal.low === this.low && goal.high === this.high)) return false;
    const left = Math.abs(goal.low - this.low) + Math.abs(goal.high - this.high);
    const kept = left < 0.01 * (goal.high - goal.low) ? 0 : Math.exp(-seconds / GLIDE_S);
    this.low = goal.low + kept * (this.low - goal.low);
    this.high = goal.high + kept * (this.high - goal.high);
    return true;
  }

  /**
   * From 0 at the bottom to 1 at the top.
   * @param {number} value
   */
  share(value) {
    return (value - this.low) / (this.high - this.low);
  }

  /** Two to four round values within the range. */
  ticks() {
    const rough = (this.high - this.low) / 3.5;
    const step = [1, 2, 5, 10, 20, 50, 100].find((round) => round >= rough) ?? 200;
    const first = Math.ceil(this.low / step);
    const count = Math.floor(this.high / step) - first + 1;
    return Array.from({ length: count }, (_, i) => (first + i) * step);
  }
}
