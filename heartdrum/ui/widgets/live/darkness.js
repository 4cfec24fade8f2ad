// A camera's frames as evenly sampled waves, as in `rhythm/camera/frames.py`.

import { RATE_HZ, sum } from "./upstrokes.js";

const JITTER_S = 0.002;
const SURE_HOLE_S = 0.12;
const STIFFEST = 15;
// Both systems of equations here are solved by sweeping along them so often.
const [SWEEPS, SPLINE_SWEEPS] = [20, 4];

/**
 * When the frames were taken. A late stamp makes one step long and the next short, whereas a lost
 * frame is never made up for. Only as much is smoothed away as is jitter.
 * @param {number[]} stamps in s
 */
export function evened(stamps) {
  const steps = stamps.slice(1).map((stamp, i) => stamp - Number(stamps[i]));
  const capped = steps.map((step) => Math.min(step, SURE_HOLE_S));
  const usual = sum(capped) / capped.length;
  const odd = capped.map((step) => step - usual);
  const jitter = -sum(odd.map((step, i) => step * (odd[i + 1] ?? 0))) / odd.length;
  const variance = sum(odd.map((step) => step * step)) / odd.length;
  if (!(jitter > JITTER_S ** 2)) return stamps;
  const tie = jitter / Math.max(variance - 2 * jitter, jitter / STIFFEST);
  const ties = steps.map((step) => (step < SURE_HOLE_S ? tie : 0));
  const times = [...stamps];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < stamps.length; i++) {
      const [back, on] = [ties[i - 1] ?? 0, ties[i] ?? 0];
      const pull = back * ((times[i - 1] ?? 0) + usual) + on * ((times[i + 1] ?? 0) - usual);
      times[i] = (Number(stamps[i]) + pull) / (1 + back + on);
    }
  }
  return times;
}

/**
 * The slopes with which cubics through the points join without a kink.
 * @param {number[]} times
 * @param {number[]} levels
 */
function splineSlopes(times, levels) {
  const rates = times.slice(1).map((time, i) => 1 / (time - Number(times[i])));
  const chords = rates.map((rate, i) => rate * (Number(levels[i + 1]) - Number(levels[i])));
  const slopes = times.map(() => 0);
  for (let sweep = 0; sweep < SPLINE_SWEEPS; sweep++) {
    for (let i = 1; i < rates.length; i++) {
      const back = Number(rates[i - 1]) * (3 * Number(chords[i - 1]) - Number(slopes[i - 1]));
      const on = Number(rates[i]) * (3 * Number(chords[i]) - Number(slopes[i + 1]));
      slopes[i] = (back + on) / (2 * (Number(rates[i - 1]) + Number(rates[i])));
    }
  }
  return slopes;
}

/**
 * One colour `RATE_HZ` times a second from the first time on, along a spline. More blood is darker.
 * @param {number[]} times in s
 * @param {number[]} levels
 */
export function darknessOf(times, levels) {
  const last = times.length - 1;
  const slopes = splineSlopes(times, levels);
  const from = Number(times[0]);
  let at = 0;
  return Array.from({ length: Math.floor((Number(times[last]) - from) * RATE_HZ) }, (_, i) => {
    const time = from + i / RATE_HZ;
    while (Number(times[at + 1]) <= time) at++;
    const step = Number(times[at + 1]) - Number(times[at]);
    const share = (time - Number(times[at])) / step;
    const rise = Number(levels[at + 1]) - Number(levels[at]);
    const [early, late] = [step * Number(slopes[at]) - rise, step * Number(slopes[at + 1]) - rise];
    return -(
      Number(levels[at]) +
      share * (rise + (1 - share) * ((1 - share) * early - share * late))
    );
  });
}
