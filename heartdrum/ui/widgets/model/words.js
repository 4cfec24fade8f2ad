// What the widget says.

/** @import { Ratio, Verdict } from "./locking.js" */

/** @param {Ratio} ratio */
export const nameOf = ({ beats, breaths }) => `${beats}:${breaths}`;

/**
 * A headline, which changes only with the verdict, and a few words after it.
 * @param {Verdict} verdict
 * @returns {[string, string]}
 */
export function verdictWords({ state, ratio, pace }) {
  if (!ratio) return ["Slipping", `about ${pace.toFixed(1)} beats to a breath`];
  if (state === "near") return [`Near ${nameOf(ratio)}`, "it takes some twenty beats to tell"];
  const breaths = ratio.breaths === 1 ? "breath" : `${ratio.breaths} breaths`;
  return [`Locked at ${nameOf(ratio)}`, `${ratio.beats} beats to every ${breaths}`];
}

/**
 * @param {number} value
 * @param {{ unit: string, step: number }} slider
 */
export function amountWords(value, { unit, step }) {
  if (unit === "%") return `${Math.round(100 * value)}%`;
  return `${step < 1 ? Number(value.toFixed(2)) : value.toFixed(0)} ${unit}`;
}
