// What a student's tab holds of one class. All times are on the shared clock.

import { read, write } from "../storage/browser.js";
import { endOf } from "./course.js";

/**
 * @import { Guess } from "../experiment/guess.js"
 * @import { Step } from "../live/pacer.js"
 * @import { Run } from "./course.js"
 *
 * @typedef {object} State what the class is doing
 * @property {"lobby" | "experiment" | "result" | "vote"} showing
 * @property {boolean} rehearsal
 * @property {Run | null} run
 * @property {import("../votes/ballot.js").Ballot | null} poll
 *
 * @typedef {object} Holdings
 * @property {number} format_version
 * @property {string} token by which the server knows this tab again
 * @property {Step[]} steps
 * @property {State | null} state null until the class has first answered
 * @property {boolean} ended
 * @property {number} offset the shared clock's, for a reload without a connection
 * @property {boolean | null} consent null until it has been asked for
 * @property {boolean} withdrawing the server has yet to confirm a withdrawal
 * @property {Guess | null} guess
 * @property {Record<string, number>} votes
 * @property {Run | null} run the latest, whose result this tab shows
 * @property {import("../result/layout.js").Data | null} card
 * @property {number[]} times at which the intervals end
 * @property {number[]} intervals in ms
 * @property {number[][]} frames time in ms, red, green, blue; they are not sent to the class
 */

/** The server wants so much from before a run, to know the heart. */
export const LEAD_S = 60;
/** By then a camera has reported the last beats of a run. */
export const TAIL_S = 2;
const LONGEST_OFFLINE_S = 600;

const keyOf = (/** @type {string} */ code) => `heartdrum-seat-${code}`;

export const nothingOfTheHeart = () => ({ card: null, times: [], intervals: [], frames: [] });

/**
 * @param {Storage | null} storage
 * @param {string} code
 * @returns {Holdings}
 */
export function storedHoldings(storage, code) {
  const drawn = crypto.getRandomValues(new Uint8Array(16));
  return {
    format_version: 1,
    token: Array.from(drawn, (byte) => byte.toString(16).padStart(2, "0")).join(""),
    ...{ steps: [], state: null, ended: false, offset: 0, run: null },
    ...{ consent: null, withdrawing: false, guess: null, votes: {} },
    ...nothingOfTheHeart(),
    ...read(storage, keyOf(code)),
  };
}

/**
 * Returns whether there was room for the beats. The frames give way first, and the choices last.
 * @param {Storage | null} storage
 * @param {string} code
 * @param {Holdings} held
 */
export function storeHoldings(storage, code, held) {
  const fits = (/** @type {object} */ less) => write(storage, keyOf(code), { ...held, ...less });
  if (fits({}) || fits({ frames: [] })) return true;
  fits(nothingOfTheHeart());
  return false;
}

/**
 * The beats and frames of the times that are wanted.
 * @param {Holdings} held
 * @param {(time: number) => boolean} isWanted
 */
export function partOf({ times, intervals, frames }, isWanted) {
  return {
    times: times.filter(isWanted),
    intervals: intervals.filter((_, i) => isWanted(Number(times[i]))),
    frames: frames.filter(([ms = 0]) => isWanted(ms / 1000)),
  };
}

/**
 * Lets go of all but the latest run and the last minute. A run may have begun since the class was
 * last heard from, so that time stays too.
 * @param {Holdings} held
 * @param {number} heard
 * @param {number} now
 */
export function prune(held, heard, now) {
  const { run, steps } = held;
  const recent = Math.max(heard - LEAD_S, now - LONGEST_OFFLINE_S);
  const [from, until] = run ? [run.start - LEAD_S, endOf(run, steps) + TAIL_S] : [0, 0];
  const isWanted = (/** @type {number} */ time) => time > recent || (time > from && time < until);
  Object.assign(held, partOf(held, isWanted));
}
