// The map of locking regions: breathing rate across, on a scale of ratios, and coupling upwards.

import { clamp } from "../shared/numbers.js";

/**
 * @import { Heart, Region } from "./heart.js"
 * @typedef {Pick<Heart, "breathing_rate_per_min" | "coupling">} Point
 * @typedef {{ low: number, high: number, step: number }} Range
 * @typedef {Record<keyof Point, Range>} Axes
 */

/** The plot, in the units of the picture's viewBox. */
export const BOX = { x: 30, y: 24, width: 360, height: 172 };

// The breath's unevenness blurs a region's edge by about this many of its standard deviations.
const BLUR = 1.5;
const OUTLINE_STEPS = 50;

/** @type {Record<string, [number, number]>} */
const ARROWS = {
  ArrowLeft: [-0.2, 0],
  ArrowRight: [0.2, 0],
  ArrowUp: [0, 0.1],
  ArrowDown: [0, -0.1],
};

/**
 * The breathing rates between which a region locks this heart, or null if there are none.
 * @param {Region} region
 * @param {Heart} heart
 * @param {boolean} firmly leaves out the edges, where locking comes and goes
 * @returns {[number, number] | null}
 */
export function lockingRates(region, heart, firmly) {
  const reach = region.reach * heart.coupling - (firmly ? BLUR * heart.breathing_drift : 0);
  if (reach < 0) return null;
  const pace = region.beats / region.breaths;
  return [
    heart.heart_rate_bpm / Math.min(region.most, pace * (1 + reach)),
    heart.heart_rate_bpm / Math.max(region.fewest, pace * (1 - reach)),
  ];
}

/**
 * Up the region's left side and down its right.
 * @param {Region} region
 * @param {Heart} heart
 * @param {boolean} firmly
 * @returns {Point[]}
 */
export function outline(region, heart, firmly) {
  const side = (/** @type {0 | 1} */ end) =>
    Array.from({ length: OUTLINE_STEPS + 1 }, (_, step) => step / OUTLINE_STEPS).flatMap(
      (coupling) => {
        const rates = lockingRates(region, { ...heart, coupling }, firmly);
        return rates ? { breathing_rate_per_min: rates[end], coupling } : [];
      },
    );
  return [...side(0), ...side(1).reverse()];
}

/**
 * Where a point is drawn; at the edge if it lies beyond.
 * @param {Axes} axes
 * @param {Point} point
 */
export function placeOf({ breathing_rate_per_min: { low, high } }, point) {
  const across = Math.log(point.breathing_rate_per_min / low) / Math.log(high / low);
  return {
    x: BOX.x + clamp(across, 0, 1) * BOX.width,
    y: BOX.y + (1 - point.coupling) * BOX.height,
  };
}

/**
 * The point chosen by pressing at a place, which may lie off the map.
 * @param {Axes} axes
 * @param {{ x: number, y: number }} place
 */
export function pointAt(axes, { x, y }) {
  const { low, high } = axes.breathing_rate_per_min;
  const rate = low * (high / low) ** ((x - BOX.x) / BOX.width);
  return snapped(axes, rate, 1 - (y - BOX.y) / BOX.height);
}

/**
 * Where a key takes the point, or nothing if it is no arrow.
 * @param {Axes} axes
 * @param {Point} point
 * @param {string} key
 */
export function pointAfterKey(axes, point, key) {
  const by = ARROWS[key];
  return by && snapped(axes, point.breathing_rate_per_min + by[0], point.coupling + by[1]);
}

/**
 * The nearest point that the sliders can show.
 * @param {Axes} axes
 * @param {number} rate
 * @param {number} coupling
 * @returns {Point}
 */
function snapped(axes, rate, coupling) {
  /** @type {(value: number, range: Range) => number} */
  const onto = (value, { low, high, step }) =>
    clamp(Number((Math.round(value / step) * step).toFixed(6)), low, high);
  return {
    breathing_rate_per_min: onto(rate, axes.breathing_rate_per_min),
    coupling: onto(coupling, axes.coupling),
  };
}
