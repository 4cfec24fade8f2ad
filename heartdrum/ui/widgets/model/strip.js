// The wheel unrolled as it turns: a synchrogram of the last beats, the newest at the right.

import { element, reducedMotion, setAttributes, shape } from "../shared/dom.js";

/** @import { Beat } from "./heart.js" */

const SECONDS_IN_VIEW = 55;
const NEWEST_AT_PERCENT = 98;

/**
 * From the top. A breath starts at the bottom with empty lungs, and is full halfway up.
 * @param {number} breath the phase in turns, whole when the lungs are full
 */
const depthOf = (breath) => `${(100 * (1 - ((breath + 0.5) % 1))).toFixed(1)}%`;

export class Strip {
  #dots = shape("svg", { role: "img" });

  /** @param {HTMLElement} place */
  constructor(place) {
    place.replaceChildren(
      element("span", { class: "out" }, "out"),
      element("span", { class: "in" }, "in"),
      this.#dots,
      element("small", {}, "time →"),
    );
  }

  /** @param {boolean} level */
  describe(level) {
    const lines = level ? "lie level" : "do not lie level";
    this.#dots.setAttribute("aria-label", `The wheel unrolled. The lines of marks ${lines}.`);
  }

  /**
   * @param {number} time
   * @param {Beat[]} heard
   */
  draw(time, heard) {
    const now = reducedMotion() ? (heard.at(-1)?.time ?? time) : time;
    const shown = heard.filter((beat) => now - beat.time < SECONDS_IN_VIEW);
    for (const [i, beat] of shown.entries()) {
      const dot =
        this.#dots.children[i] ?? this.#dots.appendChild(shape("circle", { r: "0.24em" }));
      const across = NEWEST_AT_PERCENT * (1 - (now - beat.time) / SECONDS_IN_VIEW);
      setAttributes(dot, { cx: `${across.toFixed(2)}%`, cy: depthOf(beat.breath) });
    }
    while (this.#dots.children.length > shown.length) this.#dots.lastChild?.remove();
  }
}
