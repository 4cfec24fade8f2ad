// Whether a heart is locked, judged from when its beats fell and never from its controls.
//
// Keeping step is not enough: two clocks set alike do that. The breath is a little uneven, so the
// beats keep getting ahead of it or behind. A locked heart answers by slowing or hurrying.

/** @import { Beat } from "./heart.js" */

/**
 * @typedef {{ beats: number, breaths: number }} Ratio
 * @typedef {object} Verdict
 * @property {"locked" | "near" | "slipping"} state "near" keeps step, with no sign of being held
 * @property {Ratio | null} ratio the one that the beats keep to
 * @property {number} pace beats a breath, of late
 */

export const MOST_BEATS = 36;
const FEWEST_BEATS = { near: 12, locked: 18 };
const PACE_BEATS = 8;
// In beats: how far the marks may spread and still be said to stand.
const STANDING = 0.16;
// The share of a lag that the next beat must make up, and how closely the two must go together.
const LEAST_PULL = 0.06;
const LEAST_CORRELATION = 0.9;

/**
 * @param {Beat[]} played
 * @param {Ratio[]} ratios
 * @returns {Verdict}
 */
export function judge(played, ratios) {
  const beats = played.slice(-MOST_BEATS);
  const breaths = beats.slice(-PACE_BEATS - 1).map(({ breath }) => breath);
  const pace = (breaths.length - 1) / (Math.max(...breaths) - Math.min(...breaths));
  for (const ratio of ratios) {
    const rounds = standing(roundsOf(beats, ratio));
    const count = rounds.length + ratio.beats;
    if (count < Math.max(FEWEST_BEATS.near, 2 * ratio.beats)) continue;
    const held = count >= Math.max(FEWEST_BEATS.locked, 3 * ratio.beats) && isPulledBack(rounds);
    return { state: held ? "locked" : "near", ratio, pace };
  }
  return { state: "slipping", ratio: null, pace };
}

/**
 * Every run of beats that goes once through the ratio: how far it lags the breath, in beats, and
 * its mean interval. Over a whole round the sway of sinus arrhythmia cancels.
 * @typedef {{ lag: number, interval: number, slow: number }} Round
 * @param {Beat[]} beats
 * @param {Ratio} ratio
 * @returns {Round[]}
 */
function roundsOf(beats, { beats: size, breaths }) {
  const lags = beats.map(({ breath }, index) => (breath * size) / breaths - index);
  return beats.slice(size).map((last, first) => ({
    lag: mean(lags.slice(first, first + size)),
    interval: (last.time - Number(beats[first]?.time)) / size,
    slow: last.slow,
  }));
}

/**
 * The latest rounds whose lags lie together.
 * @param {Round[]} rounds
 */
function standing(rounds) {
  const lags = rounds.map(({ lag }) => lag);
  const spread = (/** @type {number[]} */ some) => Math.max(...some) - Math.min(...some);
  return rounds.slice(lags.findIndex((_, first) => spread(lags.slice(first)) < STANDING));
}

/** @param {Round[]} rounds */
function isPulledBack(rounds) {
  // The slow wave moves lag and interval alike, so whatever goes with it is set aside.
  const level = rounds.map(() => 1);
  const sine = without(
    rounds.map(({ slow }) => Math.sin(2 * Math.PI * slow)),
    level,
  );
  const cosine = without(
    rounds.map(({ slow }) => Math.cos(2 * Math.PI * slow)),
    level,
    sine,
  );
  const usual = mean(rounds.map(({ interval }) => interval));
  const late = without(
    rounds.map(({ lag }) => lag),
    level,
    sine,
    cosine,
  );
  const hurry = without(
    rounds.map(({ interval }) => -interval / usual),
    level,
    sine,
    cosine,
  );
  const together = dot(late, hurry);
  return (
    together > LEAST_PULL * dot(late, late) &&
    together > LEAST_CORRELATION * Math.sqrt(dot(late, late) * dot(hurry, hurry))
  );
}

/**
 * What least squares leaves of the values.
 * @param {number[]} values
 * @param {...number[]} shapes at right angles to each other
 */
function without(values, ...shapes) {
  return shapes.reduce((left, shape) => {
    const size = dot(left, shape) / dot(shape, shape);
    return left.map((value, index) => value - size * Number(shape[index]));
  }, values);
}

/** @type {(one: number[], other: number[]) => number} */
const dot = (one, other) =>
  one.reduce((sum, value, index) => sum + value * Number(other[index]), 0);

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
