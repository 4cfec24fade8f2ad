// The breaths laid over one another, drawn at the size of their element.

import { setAttributes, shape } from "../shared/dom.js";

/**
 * The pulse at evenly spread places from the start of a breath to its end; null is unknown.
 * @typedef {{ breaths: (number | null)[][], mean: number[] }} Overlay
 * @typedef {{ limits: [number, number], shareIn: number }} Axes
 */

const MARGIN = { top: 6, right: 6, bottom: 20 };
const AXIS_WIDTH = { titled: 48, bare: 30, none: 0 };
const LETTER_WIDTH = 8.2; // of the swing's label, roughly
const ROOM_FOR_WORDS = 84;
const TICK_STEPS = [0.5, 1, 2, 5, 10, 20, 50, 100];
const MOST_TICKS = 6;

/**
 * Round values within the limits.
 * @param {[number, number]} limits
 */
export function ticks([low, high]) {
  const step = TICK_STEPS.find((one) => (high - low) / one <= MOST_TICKS) ?? high - low;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * The value at a place from 0 to 1.
 * @param {number[]} values
 * @param {number} place
 */
export function valueAt(values, place) {
  const before = Math.min(Math.floor(place * (values.length - 1)), values.length - 2);
  const part = place * (values.length - 1) - before;
  return (1 - part) * (values[before] ?? 0) + part * (values[before + 1] ?? 0);
}

/**
 * Returns what moves the playhead along the mean; null hides it.
 * @param {SVGElement} svg
 * @param {Overlay} overlay
 * @param {Axes} axes
 * @param {{ axis?: keyof typeof AXIS_WIDTH, measured?: string }} extras `measured` labels an arrow over
 *   the swing, and may be empty
 * @returns {(place: number | null) => void}
 */
export function drawOverlay(svg, { breaths, mean }, { limits, shareIn }, extras = {}) {
  const { axis = "bare", measured } = extras;
  const left = AXIS_WIDTH[axis];
  const box = svg.getBoundingClientRect();
  const width = Math.max(1, box.width - left - MARGIN.right);
  const height = Math.max(1, box.height - MARGIN.top - MARGIN.bottom);
  const x = (/** @type {number} */ place) => place * width;
  const y = (/** @type {number} */ bpm) => (height * (limits[1] - bpm)) / (limits[1] - limits[0]);
  const path = (/** @type {(number | null)[]} */ values) =>
    values
      .map((bpm, i) => {
        const move = i && values[i - 1] !== null ? "L" : "M";
        return bpm === null ? "" : `${move}${x(i / (values.length - 1))} ${y(bpm)}`;
      })
      .join("");
  /** @type {(text: string, at: Record<string, string | number>) => SVGElement} */
  const label = (text, at) =>
    shape("text", { class: "axis", "text-anchor": "middle", ...at }, text);
  const prefix = x(Math.min(shareIn, 1 - shareIn)) > ROOM_FOR_WORDS ? "breathing " : "";
  // Many lines must be fainter, or they would hide their mean.
  const opacity = Math.min(0.4, 1.6 / Math.sqrt(breaths.length));
  const playhead = shape("circle", { class: "playhead", r: 8, visibility: "hidden" });
  svg.replaceChildren(
    shape(
      "g",
      { transform: `translate(${left} ${MARGIN.top})` },
      shape("rect", { class: "in", width: x(shareIn), height }),
      ...ticks(limits).flatMap((bpm) => [
        shape("path", { class: "grid", d: `M0 ${y(bpm)}h${width}` }),
        label(left ? String(bpm) : "", { x: -5, y: y(bpm) + 4, "text-anchor": "end" }),
      ]),
      label(`${prefix}in`, { x: x(shareIn / 2), y: height + 15 }),
      label(`${prefix}out`, { x: x((1 + shareIn) / 2), y: height + 15 }),
      label(axis === "titled" ? "Pulse (beats a minute)" : "", {
        transform: `translate(${12 - left} ${height / 2}) rotate(-90)`,
      }),
      // An inner picture clips the few breaths that leave the axis.
      shape(
        "svg",
        { width, height },
        ...breaths.map((one) => shape("path", { class: "single", d: path(one), opacity })),
      ),
      shape("path", { class: "mean", d: path(mean) }),
      ...(measured === undefined ? [] : measuredOut(mean, x, y, measured)),
      playhead,
    ),
  );
  return (place) => {
    setAttributes(playhead, { visibility: place === null ? "hidden" : "visible" });
    if (place !== null) setAttributes(playhead, { cx: x(place), cy: y(valueAt(mean, place)) });
  };
}

/**
 * An arrow from the mean's top down to the level of its bottom, with the text beneath.
 * @param {number[]} mean
 * @param {(place: number) => number} x
 * @param {(bpm: number) => number} y
 * @param {string} text
 */
function measuredOut(mean, x, y, text) {
  const [high, low] = [Math.max(...mean), Math.min(...mean)];
  const across = (/** @type {number} */ bpm) => x(mean.indexOf(bpm) / (mean.length - 1));
  const [at, top, bottom] = [across(high), y(high) + 3, y(low)];
  const heads =
    bottom - top > 16 ? `M${at - 4} ${top + 6}l4 -6l4 6M${at - 4} ${bottom - 6}l4 6l4 -6` : "";
  const half = (text.length * LETTER_WIDTH) / 2;
  const middle = Math.min(Math.max(at, half), x(1) - half);
  return [
    shape("path", { class: "level", d: `M${at} ${bottom}H${across(low)}` }),
    shape("path", { class: "measure", d: `M${at} ${top}V${bottom}${heads}` }),
    shape("text", { class: "size", x: middle, y: bottom + 20, "text-anchor": "middle" }, text),
  ];
}
