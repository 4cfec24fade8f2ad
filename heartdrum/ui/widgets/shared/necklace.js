// A pattern as beads on a ring, clockwise from the top, in a box from -100 to 100.

import { shape } from "./dom.js";

/** @typedef {(boolean | null)[]} Beads true is a stroke, false is none, null is unknown */

const RADIUS = 78;
const BEADS_FILL = 190; // the sum of all radii at which beads still stand apart

/**
 * @param {number} index
 * @param {number} count
 * @returns {[number, number]}
 */
export function beadPoint(index, count, radius = RADIUS) {
  const angle = (2 * Math.PI * index) / count;
  const tenths = (/** @type {number} */ value) => Math.round(10 * value) / 10;
  return [tenths(radius * Math.sin(angle)), tenths(-radius * Math.cos(angle))];
}

/**
 * Returns the beads' elements.
 * @param {SVGSVGElement} svg
 * @param {Beads} beads
 * @param {string} colour
 */
export function drawNecklace(svg, beads, colour, label = "") {
  const points = beads.map((_, i) => beadPoint(i, beads.length));
  const circles = points.map(([cx, cy], i) =>
    shape("circle", {
      class: `bead ${beads[i] === null ? "unknown" : beads[i] ? "on" : "off"}`,
      cx,
      cy,
      r: Math.min(beads.length > 9 ? 13 : 15, BEADS_FILL / beads.length),
    }),
  );
  svg.setAttribute("viewBox", "-100 -100 200 200");
  svg.style.setProperty("--tone", colour);
  svg.replaceChildren(
    shape("circle", { class: "ring", r: RADIUS }),
    shape("polygon", { class: "figure", points: points.filter((_, i) => beads[i]).join(" ") }),
    ...circles,
    shape("text", { class: "name", "font-size": label.length > 5 ? 19 : 34 }, label),
  );
  return circles;
}

/** @param {Beads} beads */
export const beadsInWords = (beads) =>
  beads.map((bead) => (bead === null ? "unknown" : bead ? "stroke" : "rest")).join(", ");
