// The whole recording as a strip, with a frame around the part that is on the stage.

import { element, find, shape } from "../shared/dom.js";
import { clamp, clockText } from "../shared/numbers.js";

/**
 * @typedef {object} Whole
 * @property {string[]} colour of the pattern that leads in each cell
 * @property {number[]} share of the cell's beats that play it
 * @property {(number | null)[]} rate
 * @property {Record<string, string>} key the colour of each ratio that shows
 * @property {number} duration in the score's seconds
 * @property {number} end in the recording's
 * @property {number | null} clearest
 */

/** @type {Record<string, number>} */
const KEY_STEPS = {
  ArrowLeft: -0.02,
  ArrowRight: 0.02,
  PageDown: -0.1,
  PageUp: 0.1,
  Home: -1,
  End: 1,
};

export class Overview {
  #duration = 1;
  #share = 0;
  #drawn = "";

  /**
   * @param {import("../shared/widget.js").Host} host
   * @param {(share: number) => void} goTo
   */
  constructor({ root, signal }, goTo) {
    this.strip = find(root, ".overview", HTMLElement);
    this.frame = find(root, ".overview i", HTMLElement);
    this.caption = find(root, ".colours", HTMLElement);
    const clicked = (/** @type {MouseEvent} */ { clientX }) => {
      const box = this.strip.getBoundingClientRect();
      goTo((clientX - box.left) / box.width);
    };
    const keyed = (/** @type {KeyboardEvent} */ event) => {
      const step = KEY_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      goTo(clamp(this.#share + step, 0, 1));
    };
    this.strip.addEventListener("click", clicked, { signal });
    this.strip.addEventListener("keydown", keyed, { signal });
  }

  /**
   * @param {Whole} whole
   * @param {boolean} shuffled
   */
  show(whole, shuffled) {
    const identity = JSON.stringify(whole);
    if (identity === this.#drawn) return;
    [this.#drawn, this.#duration] = [identity, whole.duration];
    const { colour, share, rate, key } = whole;
    const known = rate.filter((value) => value !== null);
    const [low, high] = [Math.min(...known), Math.max(...known) + 0.1];
    const trace = rate.map((value, i) => {
      const pen = typeof rate[i - 1] === "number" ? "L" : "M";
      return value === null ? "" : `${pen}${i + 0.5} ${27 - ((value - low) / (high - low)) * 24}`;
    });
    const cells = colour.flatMap((fill, x) => {
      const opacity = 0.4 + 0.6 * Number(share[x]);
      return share[x] ? [shape("rect", { x, width: 1, height: 30, fill, opacity })] : [];
    });
    const svg = find(this.strip, "svg", SVGSVGElement);
    svg.setAttribute("viewBox", `0 0 ${colour.length} 30`);
    svg.replaceChildren(...cells, shape("path", { d: trace.join("") }));
    const swatches = Object.entries(key).map(([ratio, fill]) =>
      element("span", {}, element("i", { style: `background:${fill}` }), ratio),
    );
    const what = shuffled ? "The same beats in random order." : "From start to end.";
    const how = swatches.length
      ? "Coloured where a pattern plays that is more than chance (beats:breaths):"
      : "Nothing is coloured, as no pattern stands out.";
    this.caption.replaceChildren(element("span", {}, `${what} ${how}`), ...swatches);
  }

  /**
   * @param {{ left: number, span: number }} view
   * @param {number} time
   * @param {number} clock
   */
  mark({ left, span }, time, clock) {
    const percent = (/** @type {number} */ seconds) =>
      clamp((100 * seconds) / this.#duration, 0, 100);
    const [start, end] = [percent(left), percent(left + span)];
    Object.assign(this.frame.style, {
      left: `${Math.min(start, 99.4)}%`,
      width: `${end - start}%`,
    });
    this.#share = time / this.#duration;
    this.strip.setAttribute("aria-valuenow", percent(time).toFixed(0));
    this.strip.setAttribute("aria-valuetext", clockText(clock));
  }
}
