// The beats in a few seconds of one colour. Quick and rough, for the sound and the ring; the
// recording that is kept is read from the frames by `rhythm/camera/`.

export const RATE_HZ = 60;
const SMOOTHING = 2.2; // samples
const APART = 0.3 * RATE_HZ;
const [BEFORE, AFTER] = [0.3 * RATE_HZ, 0.25 * RATE_HZ];
const STEEP_SHARE = 0.5;
const FEWEST_BEATS = 3;
const [CONVINCING, ALIKE] = [0.88, 0.78];
// Blood comes quickly and drains slowly, so a pulse's slope is skewed. That of a flicker is not.
const LEAST_SKEW = 0.75;
const [SHORTEST, LONGEST] = [0.65, 1.5];

const sum = (/** @type {number[]} */ values) => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1] ?? 0;

/**
 * Centred and of length 1, so that the product of two is their correlation.
 * @param {number[]} values
 */
function unit(values) {
  const mean = sum(values) / values.length;
  const size = Math.hypot(...values.map((value) => value - mean)) + 1e-12;
  return values.map((value) => (value - mean) / size);
}

/**
 * @param {number[]} values
 * @param {number[]} weights of an odd number, centred on each value
 */
function filtered(values, weights) {
  const [reach, last] = [weights.length >> 1, values.length - 1];
  return values.map((_, at) => {
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      total += Number(weights[i]) * Number(values[Math.min(last, Math.max(0, at + i - reach))]);
    }
    return total;
  });
}

const steps = (/** @type {number} */ reach) =>
  Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
const SLOPE = steps(7).map((step) => step * Math.exp(-0.5 * (step / SMOOTHING) ** 2));
const WITHOUT_DRIFT = steps(40).map((step, _, all) => Number(step === 0) - 1 / all.length);

/** @param {number[]} darkness */
export const withoutDrift = (darkness) => filtered(darkness, WITHOUT_DRIFT);

/** @param {number[]} slope */
function steepest(slope) {
  const tops = [];
  for (let end = slope.length; end >= RATE_HZ; end -= 1.5 * RATE_HZ) {
    tops.push(-Math.max(...slope.slice(Math.max(0, end - 1.5 * RATE_HZ), end)));
  }
  const least = -STEEP_SHARE * median(tops);
  return slope.flatMap((value, at) => {
    const inside = at >= BEFORE && at < slope.length - AFTER && value > least && value > 0;
    return inside && value >= Math.max(...slope.slice(at - APART, at + APART)) ? [at] : [];
  });
}

/**
 * The good intervals, as the samples at which each starts and ends. Null if there is no pulse.
 * @param {number[]} darkness `RATE_HZ` times a second
 */
export function pulseIn(darkness) {
  const slope = withoutDrift(filtered(darkness, SLOPE));
  const peaks = steepest(slope);
  if (peaks.length < FEWEST_BEATS) return null;
  const shapes = peaks.map((at) => unit(slope.slice(at - BEFORE, at + AFTER)));
  const likeness = shapes.map((shape) => {
    const others = shapes.filter((other) => other !== shape);
    const usual = unit(shape.map((_, i) => sum(others.map((other) => Number(other[i])))));
    return sum(shape.map((value, i) => value * Number(usual[i])));
  });
  const skews = peaks.slice(1).map((at, i) => {
    const beat = unit(slope.slice(peaks[i], at));
    return sum(beat.map((value) => value ** 3)) * Math.sqrt(beat.length);
  });
  const convincing = likeness.filter((value) => value > CONVINCING).length;
  if (convincing < Math.max(FEWEST_BEATS, peaks.length / 2)) return null;
  if (-median(skews.map((skew) => -skew)) < LEAST_SKEW) return null;
  const places = peaks.map((at) => {
    const [before = 0, top = 0, after = 0] = slope.slice(at - 1, at + 2);
    return at + (before - after) / (2 * Math.min(before - 2 * top + after, -1e-12));
  });
  const spans = places.slice(1).map((end, i) => ({ start: Number(places[i]), end }));
  const pace = median(spans.map(({ start, end }) => end - start));
  const good = spans.filter(({ start, end }, i) => {
    const alike = Math.min(...likeness.slice(i, i + 2)) > ALIKE;
    return alike && end - start > SHORTEST * pace && end - start < LONGEST * pace;
  });
  return { likeness: median(likeness), good };
}
