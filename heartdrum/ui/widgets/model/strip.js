// The wheel unrolled as it turns: a synchrogram of the last beats, the newest at the right.

import { element, reducedMotion, setAttributes, shape } from "../shared/dom.js";

/** @import { Beat } from "./heart.js" */

const SECONDS_IN_VIEW = 55;
const NEWEST_AT_PERCENT = 98;
const FARTHEST_JOIN = 0.09; // of a breath: less than the 1/9 between the lines of 9:2

/**
 * A breath starts at 0 with empty lungs, and is full at a half.
 * @param {Beat} beat
 */
const heightOf = ({ breath }) => (breath + 0.5) % 1;

export class Strip {
  #joins = shape("g", {});
  #dots = shape("g", {});
  #svg = shape("svg", { role: "img" }, this.#joins, this.#dots);

  /** @param {HTMLElement} place */
  constructor(place) {
    place.replaceChildren(
      element("span", { class: "out" }, "out"),
      element("span", { class: "in" }, "in"),
      this.#svg,
      element("small", {}, "time →"),
    );
  }

  /** @param {boolean} level */
  describe(level) {
    const lines = level ? "lie level" : "do not lie level";
    this.#svg.setAttribute("aria-label", `The wheel unrolled. The lines of marks ${lines}.`);
  }

  /**
   * @param {number} time
   * @param {Beat[]} heard
   */
  draw(time, heard) {
    const now = reducedMotion() ? (heard.at(-1)?.time ?? time) : time;
    const shown = heard.filter((beat) => now - beat.time < SECONDS_IN_VIEW);
    const x = (/** @type {Beat} */ beat) =>
      `${(NEWEST_AT_PERCENT * (1 - (now - beat.time) / SECONDS_IN_VIEW)).toFixed(2)}%`;
    const y = (/** @type {Beat} */ beat) => `${(100 * (1 - heightOf(beat))).toFixed(1)}%`;
    const joins = shown.flatMap((beat, index) => {
      const like = likeOf(beat, shown.slice(0, index));
      return like ? { x1: x(like), y1: y(like), x2: x(beat), y2: y(beat) } : [];
    });
    fill(this.#joins, "line", joins);
    fill(
      this.#dots,
      "circle",
      shown.map((beat) => ({ cx: x(beat), cy: y(beat), r: "0.24em" })),
    );
  }
}

/**
 * The beat that met the breath at nearly the same place, one or two breaths before. Without a line
 * to it, the eye joins the dots of a low strip upwards.
 * @param {Beat} beat
 * @param {Beat[]} earlier
 */
function likeOf(beat, earlier) {
  const apart = (/** @type {Beat} */ other) => Math.abs(heightOf(other) - heightOf(beat));
  return earlier
    .filter((other) => beat.breath - other.breath < 2.5 && apart(other) < FARTHEST_JOIN)
    .at(-1);
}

/**
 * Reuses the group's shapes, as this runs on every frame.
 * @param {SVGElement} group
 * @param {"line" | "circle"} kind
 * @param {Record<string, string>[]} shapes
 */
function fill(group, kind, shapes) {
  for (const [i, attributes] of shapes.entries()) {
    setAttributes(group.children[i] ?? group.appendChild(shape(kind, {})), attributes);
  }
  while (group.children.length > shapes.length) group.lastChild?.remove();
}
