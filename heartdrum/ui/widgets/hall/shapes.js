// The picture's outlines as SVG paths: seconds across, and up is negative.

import { chestAt } from "../live/pacer.js";
import { GRID_S } from "../teaching/hearts.js";

/**
 * @import { Step } from "../live/pacer.js"
 * @import { Hearts } from "../teaching/hearts.js"
 */

/** Beats a minute from the middle to the edge. The smallest that holds the mean is used. */
const REACHES = [15, 22.5, 30, 45];
/** The mean may fill this share of a reach. The rest is for hearts that swing more than most. */
const MOST_FILLED = 0.6;
/** The newest beats are still on their way for about this long. */
const ARRIVING_S = 3;
const POINTS_A_BREATH = 24;

/**
 * Each paced breath's start and length.
 * @param {Step[]} steps
 */
function breathsOf(steps) {
  let start = 0;
  return steps.flatMap(({ rate, seconds }) => {
    const [from, length] = [start, 60 / (rate ?? 1)];
    start += seconds;
    const count = rate ? Math.round(seconds / length) : 0;
    return Array.from({ length: count }, (_, i) => ({ start: from + i * length, length }));
  });
}

/**
 * The chest from 0 to -1, and a band of that height for each breath in.
 * @param {Step[]} steps
 */
export function pacerPaths(steps) {
  const breaths = breathsOf(steps);
  const phases = Array.from({ length: POINTS_A_BREATH + 1 }, (_, i) => i / POINTS_A_BREATH);
  const points = breaths.flatMap(({ start, length }) =>
    phases.map((phase) => `${(start + phase * length).toFixed(2)} ${-chestAt(phase).toFixed(3)}`),
  );
  return {
    wave: `M${points.join("L")}`,
    bands: breaths.map(({ start, length }) => `M${start} 0v-1h${length / 2}v1z`).join(""),
  };
}

/**
 * The class's mean, broken where it has no value. Its tip waits for half of the hearts, as the
 * first few to arrive would make it flail.
 * @param {Hearts} hearts
 */
export function meanPath(hearts) {
  const [mean, { counts }] = [hearts.mean(), hearts];
  const settled = counts[counts.length - 1 - ARRIVING_S / GRID_S] ?? 0;
  while (mean.length && (counts[mean.length - 1] ?? 0) < settled / 2) mean.pop();
  const points = mean.map((value, i) => {
    const move = typeof mean[i - 1] === "number" ? "L" : "M";
    return value === null ? "" : `${move}${i * GRID_S} ${-value.toFixed(2)}`;
  });
  const furthest = Math.max(0, ...mean.map((value) => Math.abs(value ?? 0)));
  const reach = REACHES.find((one) => furthest <= MOST_FILLED * one) ?? Math.max(...REACHES);
  return { path: points.join(""), reach };
}

/**
 * A dot at the tip of each line that is still growing.
 * @param {Hearts} hearts
 * @param {number} seconds
 */
export function tipsPath(hearts, seconds) {
  const tips = Array.from(hearts.byLine.values(), (heart) => {
    const last = heart.ends.length - 1;
    const [time, value] = [heart.time(last), Number(heart.values[last])];
    return seconds - time < ARRIVING_S ? `M${time.toFixed(2)} ${-value.toFixed(1)}h0` : "";
  });
  return tips.join("");
}
