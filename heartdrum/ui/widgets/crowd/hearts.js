// Model hearts for a loop of half a minute. A heart's pulse is made from that heart alone.

import { SOUND } from "../shared/sounds.js";

/**
 * @typedef {object} Heart
 * @property {number} beats in the loop
 * @property {number} swing in beats a minute
 * @property {number} breaths in the loop, when it breathes freely
 * @property {number} start the place in its free breath at which the loop starts
 * @property {number} drift likewise in a slow wave of its own
 */

export const LOOP_S = 30;
export const HEARTS = 24;
const PACED_BREATHS = 5;
const DRIFT_BPM = 1.5;
const POINTS = 240;
const TAP_GAIN = 0.55;

/** From -1, empty, to 1. */
const breath = (/** @type {number} */ turns) => -Math.cos(2 * Math.PI * turns);
const places = Array.from({ length: POINTS + 1 }, (_, i) => i / POINTS);
export const pacer = places.map((place) => breath(PACED_BREATHS * place));

/**
 * The same in every visit: multiples of irrational numbers spread evenly, as a room's hearts do.
 * @param {number} number
 * @returns {Heart}
 */
export function heartOf(number) {
  const share = (/** @type {number} */ prime) => ((number + 1) * Math.sqrt(prime)) % 1;
  return {
    beats: 30 + Math.round(12 * share(2)),
    swing: 7 + 9 * share(3),
    breaths: 4 + (number % 5),
    start: share(7),
    drift: share(11),
  };
}

/**
 * Its pulse less its mean, at even places of the loop.
 * @param {Heart} heart
 * @param {boolean} follows the pacer
 */
export function waveOf({ swing, breaths, start, drift }, follows) {
  return places.map((place) => {
    const turns = follows ? PACED_BREATHS * place : breaths * place + start;
    return (swing / 2) * breath(turns) + DRIFT_BPM * breath(2 * place + drift);
  });
}

/** @param {number[][]} waves */
export const meanOf = (waves) =>
  places.map((_, i) => waves.reduce((sum, wave) => sum + (wave[i] ?? 0), 0) / waves.length);

/**
 * A tap for each beat on which the heart speeds up.
 * @param {Heart} heart
 * @param {number[]} wave
 * @param {number} among so many hearts, which share the loudness
 * @returns {import("../shared/looper.js").Hit[]}
 */
export function tapsOf(heart, wave, among) {
  const hits = [];
  let filled = heart.drift;
  for (let i = 0; i < POINTS; i++) {
    const [now, next] = [wave[i] ?? 0, wave[i + 1] ?? 0];
    const gained = (heart.beats + (now * LOOP_S) / 60) / POINTS;
    filled += gained;
    if (filled < 1) continue;
    filled -= 1;
    const place = (i + 1 - filled / gained) / POINTS;
    if (next > now) hits.push({ place, sound: SOUND.soft, gain: TAP_GAIN / among ** 0.25 });
  }
  return hits;
}
