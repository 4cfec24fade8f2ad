// The whole recording as a strip: where its epochs are, and which part is in view.

import { find, setAttributes } from "../shared/dom.js";
import { clamp, clockText } from "../shared/numbers.js";
import { percent } from "./unrolled.js";

/** @typedef {{ shares: number[], duration: number, beats: number, clock: [number, number] }} Whole */

export class Overview {
  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.holder = holder;
    this.strip = find(holder, "[role=slider]", HTMLElement);
    this.window = find(holder, ".window", HTMLElement);
  }

  /**
   * @param {Whole} whole
   * @param {number} from the playing time at the left of the picture
   * @param {number} until
   */
  draw({ shares, duration, clock }, from, until) {
    const outline = shares.map((share, i) => `V${1 - share}H${(i + 1) / shares.length}`);
    find(this.holder, "path", SVGPathElement).setAttribute("d", `M0,1${outline.join("")}V1Z`);
    find(this.holder, ".from", HTMLElement).textContent = clockText(clock[0]);
    find(this.holder, ".until", HTMLElement).textContent = clockText(clock[1]);
    setAttributes(this.strip, {
      "aria-valuemin": Math.floor(clock[0]),
      "aria-valuemax": Math.ceil(clock[1]),
    });
    this.window.style.left = percent((from + until) / 2 / duration);
    this.window.style.width = percent((until - from) / duration);
  }

  /** @param {MouseEvent} event */
  shareUnder({ clientX }) {
    const { left, width } = this.strip.getBoundingClientRect();
    return clamp((clientX - left) / width, 0, 1);
  }
}

/**
 * The beat that a key leads to, or null if it is no key of a slider.
 * @param {string} key
 * @param {number} beat
 * @param {number} step beats for an arrow
 * @param {number} count beats in the recording
 */
export function beatAfterKey(key, beat, step, count) {
  const leap = Math.max(2 * step, Math.round(count / 10));
  /** @type {Record<string, number>} */
  const moves = {
    ArrowRight: step,
    ArrowUp: step,
    ArrowLeft: -step,
    ArrowDown: -step,
    PageUp: leap,
    PageDown: -leap,
    Home: -count,
    End: count,
  };
  const move = moves[key];
  return move === undefined ? null : clamp(beat + move, 0, count - 1);
}
