// Which beats are in view, and where the wheel is cut open. Nothing here needs a browser.

import { clamp, countUpTo } from "../shared/numbers.js";

/**
 * Beats are numbered as in the recording, and phases are in breaths.
 * @typedef {{ beats: number, breaths: number, isNamed: boolean }} Ratio
 * @typedef {Ratio & { first: number, last: number, length: string }} Epoch
 * @typedef {{ phase: (number | null)[], epochs: Epoch[] }} Row
 * @typedef {{ rows: { own: Row, chance?: Row }, laterEpoch: number | null }} Picture
 * @typedef {import("../shared/transport.js").Passage & Picture} Passage
 * @typedef {{ first: number, last: number }} Page the beats in view
 * @typedef {{ breaths: number, cut: number }} Turn `cut` is the phase at the picture's lower edge
 */

const PIXELS_A_BEAT = 2.4;
const FEWEST_BEATS = 100;
const MOST_BEATS = 220;
// The share of a new page that lies behind the playhead.
const BEHIND = 0.2;
const TICK_STEPS_S = [5, 10, 15, 30, 60, 120, 300];

/** @param {number} width in pixels */
export const beatsInView = (width) =>
  clamp(Math.round(width / PIXELS_A_BEAT), FEWEST_BEATS, MOST_BEATS);

/**
 * The picture stands still until the playhead leaves it.
 * @param {Page | null} page the one in view
 * @param {number} beat at the playhead
 * @param {number} size beats in view
 * @param {number} count beats in the recording
 * @returns {Page}
 */
export function pageFor(page, beat, size, count) {
  if (page && beat >= page.first && (beat < page.last || page.last === count - 1)) return page;
  const first = clamp(beat - Math.round(BEHIND * size), 0, Math.max(0, count - size));
  return { first, last: Math.min(count, first + size) - 1 };
}

/**
 * The epoch in view that is nearest to a beat.
 * @param {Epoch[]} epochs
 * @param {Page} page
 * @param {number} beat
 */
export function nearestEpoch(epochs, page, beat) {
  const away = (/** @type {Epoch} */ { first, last }) => Math.max(first - beat, beat - last + 1, 0);
  return inView(epochs, page).sort((a, b) => away(a) - away(b))[0];
}

/**
 * @param {Epoch[]} epochs
 * @param {Page} page
 */
export const inView = (epochs, page) =>
  epochs.filter(({ first, last }) => last > page.first && first < page.last);

/**
 * A cut midway between two of an epoch's lines, so that none is split between top and bottom.
 * @param {(number | null)[]} phases of the epoch's beats
 * @param {number} perBreath its lines in one breath of height
 */
export function cutBetweenLines(phases, perBreath) {
  const angles = phases.flatMap((phase) => (phase === null ? [] : 2 * Math.PI * perBreath * phase));
  const sum = (/** @type {(angle: number) => number} */ part) =>
    angles.reduce((total, angle) => total + part(angle), 0);
  return angles.length ? Math.atan2(-sum(Math.sin), -sum(Math.cos)) / (2 * Math.PI * perBreath) : 0;
}

/**
 * From 0 at the picture's lower edge to 1 at its upper.
 * @param {number} phase
 * @param {Turn} turn
 */
export function heightOf(phase, { breaths, cut }) {
  const turns = (phase - cut) / breaths;
  return turns - Math.floor(turns);
}

/**
 * Reads `to` where `from` has this value; null beside a value that is unknown.
 * @param {number[]} from sorted
 * @param {(number | null)[]} to
 * @param {number} value
 */
export function between(from, to, value) {
  const index = Math.max(0, countUpTo(from, value + 1e-6) - 1);
  const [start = value, end, low = null, high] = [
    from[index],
    from[index + 1],
    to[index],
    to[index + 1],
  ];
  if (low === null || end === undefined || value <= start + 1e-6) return low;
  return typeof high === "number" ? low + ((high - low) * (value - start)) / (end - start) : null;
}

/**
 * Round times on the recording's clock. Gaps are played short, and get none.
 * @param {number[]} clock of each beat in view
 * @param {number} most
 */
export function ticks(clock, most) {
  const steps = clock.slice(1).map((time, i) => time - Number(clock[i]));
  const typical = [...steps].sort((a, b) => a - b)[steps.length >> 1] ?? 1;
  const step = TICK_STEPS_S.find((seconds) => seconds * most >= typical * steps.length) ?? 600;
  return steps.flatMap((length, i) => {
    const tick = Math.floor(Number(clock[i + 1]) / step) * step;
    return tick > Number(clock[i]) && length < 3 * typical ? tick : [];
  });
}

/**
 * The beat at which the next epoch starts; null if there is none anywhere.
 * @param {Passage} passage
 * @param {number} beat
 */
export const nextEpoch = (passage, beat) =>
  passage.rows.own.epochs.find(({ first }) => first > beat)?.first ?? passage.laterEpoch;
