// The beats in a few seconds of one colour. Quick and rough, for the sound and the ring; the
// recording that is kept is read from the frames by `rhythm/camera/`.

export const RATE_HZ = 60;
const [SMOOTHING, DRIFT] = [2.2, 40]; // samples
const APART = 0.3 * RATE_HZ;
const [BEFORE, AFTER] = [0.3 * RATE_HZ, 0.25 * RATE_HZ];
const STEEP_SHARE = 0.5;
const FEWEST_BEATS = 3;
const [CONVINCING, ALIKE] = [0.88, 0.78];
// Blood comes quickly and drains slowly, so a pulse's slope is skewed. That of a flicker is not.
const LEAST_SKEW = 0.75;
// Of the usual interval. A deep breath out can make one 1.7 times as long; a missed beat doubles it.
const [SHORTEST, LONGEST] = [0.6, 1.8];

export const sum = (/** @type {number[]} */ values) =>
  values.reduce((total, value) => total + value, 0);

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
 * A value, or beyond either end the nearest one.
 * @param {number[]} values
 * @param {number} at
 */
const held = (values, at) => values[Math.min(values.length - 1, Math.max(0, at))] ?? 0;

const SLOPE = Array.from(
  { length: 7 },
  (_, i) => (i + 1) * Math.exp(-0.5 * ((i + 1) / SMOOTHING) ** 2),
);

/** @param {number[]} values */
function slopeOf(values) {
  return values.map((_, at) => {
    let total = 0;
    for (let i = 1; i <= SLOPE.length; i++) {
      total += (SLOPE[i - 1] ?? 0) * (held(values, at + i) - held(values, at - i));
    }
    return total;
  });
}

/**
 * Less the running mean.
 * @param {number[]} values
 */
export function withoutDrift(values) {
  let total = 0;
  for (let at = -DRIFT - 1; at < DRIFT; at++) total += held(values, at);
  return values.map((value, at) => {
    total += held(values, at + DRIFT) - held(values, at - DRIFT - 1);
    return value - total / (2 * DRIFT + 1);
  });
}

/** @param {number[]} slope */
function steepest(slope) {
  const tops = [];
  for (let end = slope.length; end >= RATE_HZ; end -= 1.5 * RATE_HZ) {
    tops.push(-Math.max(...slope.slice(Math.max(0, end - 1.5 * RATE_HZ), end)));
  }
  const least = -STEEP_SHARE * median(tops);
  return slope.flatMap((value, at) => {
    const inside = at >= BEFORE && at < slope.length - AFTER && value > least && value > 0;
    const crest = inside && value >= held(slope, at - 1) && value >= held(slope, at + 1);
    return crest && value >= Math.max(...slope.slice(at - APART, at + APART)) ? [at] : [];
  });
}

/**
 * The good intervals, as the samples at which each starts and ends. Null if there is no pulse.
 * @param {number[]} darkness `RATE_HZ` times a second
 */
export function pulseIn(darkness) {
  const slope = withoutDrift(slopeOf(darkness));
  const peaks = steepest(slope);
  if (peaks.length < FEWEST_BEATS) return null;
  const shapes = peaks.map((at) => unit(slope.slice(at - BEFORE, at + AFTER)));
  const all = shapes.reduce((total, shape) => total.map((value, i) => value + Number(shape[i])));
  const likeness = shapes.map((shape) => {
    const others = unit(all.map((value, i) => value - Number(shape[i])));
    return sum(shape.map((value, i) => value * Number(others[i])));
  });
  const convincing = likeness.filter((value) => value > CONVINCING).length;
  if (convincing < Math.max(FEWEST_BEATS, peaks.length / 2)) return null;
  const skews = peaks.slice(1).map((at, i) => {
    const beat = unit(slope.slice(peaks[i], at));
    return sum(beat.map((value) => value * value * value)) * Math.sqrt(beat.length);
  });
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
