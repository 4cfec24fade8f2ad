// The pulse through the whole experiment, as a strip under its steps.

import { shape } from "../shared/dom.js";

/**
 * Places run from 0 to 1. A beat is `joined` if it follows the one before without a gap.
 * @typedef {object} Course
 * @property {number[]} places
 * @property {number[]} pulse
 * @property {boolean[]} joined
 * @property {[number, number]} limits
 * @property {{ label: string, from: number, until: number }[]} steps
 */

const [AXIS_WIDTH, LABEL_HEIGHT, PADDING, GAP] = [26, 17, 5, 2];
const LETTER_WIDTH = 6; // roughly

/**
 * @param {SVGElement} svg
 * @param {Course} course
 */
export function drawCourse(svg, { places, pulse, joined, limits: [low, high], steps }) {
  const box = svg.getBoundingClientRect();
  const height = Math.max(1, box.height - LABEL_HEIGHT);
  const x = (/** @type {number} */ place) => AXIS_WIDTH + place * (box.width - AXIS_WIDTH);
  const y = (/** @type {number} */ bpm) =>
    PADDING + ((height - 2 * PADDING) * (high - bpm)) / (high - low);
  const bands = steps.flatMap(({ label, from, until }) => {
    const width = Math.max(0, x(until) - x(from) - GAP);
    const at = { class: "axis", x: x(from) + width / 2, y: height + 13, "text-anchor": "middle" };
    return [
      shape("rect", { class: "step", x: x(from), width, height }),
      shape("text", at, width > label.length * LETTER_WIDTH ? label : ""),
    ];
  });
  const ends = (pulse.length ? [low, high] : []).map((bpm) => {
    const at = { class: "axis", x: AXIS_WIDTH - 4, y: y(bpm) + 4, "text-anchor": "end" };
    return shape("text", at, bpm.toFixed());
  });
  // A move is followed by a step of no length, so that a lone beat shows as a dot.
  const d = pulse
    .map((bpm, i) => `${i && joined[i] ? "L" : "M"}${x(places[i] ?? 0)} ${y(bpm)}h0`)
    .join("");
  svg.replaceChildren(...bands, ...ends, shape("path", { class: "trace", d }));
}
