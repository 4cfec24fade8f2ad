// The room's hearts under the pacer's wave, and the pacer's disc beside them.

import { stepName } from "../experiment/guide.js";
import { chestAt } from "../live/pacer.js";
import { element, find, reducedMotion, setAttributes, write } from "../shared/dom.js";
import { clockText } from "../shared/numbers.js";
import { lengthOf } from "./moment.js";
import { meanPath, pacerPaths, tipsPath } from "./shapes.js";
import { Threads } from "./threads.js";

/**
 * @import { Step } from "../live/pacer.js"
 * @import { Hearts } from "../teaching/hearts.js"
 * @import { Moment } from "./moment.js"
 */

/** The ticks of the axis stand at this share of its reach, as in hall.css. */
const TICK_SHARE = 2 / 3;

export class Picture {
  /** Set it when the hearts have changed. */
  stale = true;
  #root;
  #length;
  #threads;
  #reach = 0;

  /**
   * @param {ShadowRoot} root
   * @param {Step[]} steps
   * @param {AbortSignal} signal
   */
  constructor(root, steps, signal) {
    this.#root = root;
    this.#length = lengthOf(steps);
    this.#threads = new Threads(find(root, "canvas", HTMLCanvasElement), signal);
    const items = steps.map((step) =>
      element("li", { style: `flex: ${step.seconds}` }, stepName(step)),
    );
    this.#part(".steps").replaceChildren(...items);
    for (const [name, d] of Object.entries(pacerPaths(steps))) {
      setAttributes(this.#shape(`.${name}`), { viewBox: `0 -1 ${this.#length} 1` });
      setAttributes(this.#shape(`.${name} path`), { d });
    }
  }

  /**
   * Returns whether every beat is now drawn.
   * @param {Moment} moment
   * @param {Hearts} hearts
   */
  draw(moment, hearts) {
    this.#drawPacer(moment);
    if (this.stale) this.#drawMean(hearts, moment.over ? Infinity : moment.seconds);
    this.stale = false;
    return this.#threads.draw(hearts, this.#length, this.#reach);
  }

  /** @param {Moment} moment */
  #drawPacer({ seconds, course, phase }) {
    const breathingIn = phase !== null && phase % 1 < 0.5;
    const chest = reducedMotion() ? Number(breathingIn) : chestAt(phase ?? 0);
    const word = phase === null ? "Rest" : breathingIn ? "In" : "Out";
    this.#part(".pacer i").style.transform = `scale(${0.45 + 0.55 * chest})`;
    write(this.#part(".pacer b"), seconds < 0 ? String(Math.ceil(-seconds)) : word);
    const spent = Math.max(0, seconds);
    write(this.#part(".left"), `${clockText(Math.ceil(this.#length - spent))} to go`);
    this.#part(".ahead").style.translate = `${((100 * spent) / this.#length).toFixed(1)}%`;
    for (const [i, item] of this.#root.querySelectorAll(".steps li").entries()) {
      const current = i === course.index ? "step" : null;
      if (item.ariaCurrent !== current) item.ariaCurrent = current;
    }
  }

  /**
   * @param {Hearts} hearts
   * @param {number} seconds
   */
  #drawMean(hearts, seconds) {
    const { path, reach } = meanPath(hearts);
    for (const name of [".halo", ".mean"]) this.#shape(name).setAttribute("d", path);
    this.#shape(".tips").setAttribute("d", tipsPath(hearts, seconds));
    if (reach === this.#reach) return;
    this.#reach = reach;
    setAttributes(this.#shape(".pulses"), { viewBox: `0 ${-reach} ${this.#length} ${2 * reach}` });
    write(this.#part(".above"), `+${reach * TICK_SHARE}`);
    write(this.#part(".below"), `−${reach * TICK_SHARE}`);
  }

  #part(/** @type {string} */ selector) {
    return find(this.#root, selector, HTMLElement);
  }

  #shape(/** @type {string} */ selector) {
    return find(this.#root, selector, SVGElement);
  }
}
