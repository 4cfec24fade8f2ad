// The classes as cards, and in words.

import { element, shape } from "../shared/dom.js";
import { beadsInWords, drawNecklace } from "../shared/necklace.js";
import { toBeads } from "./words.js";

/**
 * @typedef {object} Named
 * @property {number} number
 * @property {string} word
 * @property {string} ratio
 * @property {string} names
 * @property {string} colour
 * @property {number} chance the frequency f that chance gives
 * @typedef {{ f: number, s: number, beats: number, real: boolean }} Count in the open recording
 * @typedef {Named & { count?: Count }} Entry
 */

/**
 * A button for each class that was counted, with its word in `data-word`.
 * @param {Entry[]} classes
 * @param {boolean} byExcess whether the starred come first, the most played leading, and then those most above chance
 */
export function cards(classes, byExcess) {
  const counted = classes.flatMap(({ count, ...named }) => (count ? [{ ...named, ...count }] : []));
  const most = Math.max(...counted.flatMap(({ f, chance }) => [f, chance]));
  const starred = (/** @type {Count} */ { real, beats }) => (real ? beats : 0);
  if (byExcess)
    counted.sort((a, b) => starred(b) - starred(a) || b.f - b.chance - (a.f - a.chance));
  return counted.map((entry) => card(entry, most));
}

/**
 * @param {Named & Count} entry
 * @param {number} most the frequency that fills the bar
 */
function card({ number, word, ratio, names, colour, chance, f, s, real }, most) {
  const beads = toBeads(word);
  const picture = shape("svg", { role: "img", "aria-label": beadsInWords(beads) });
  drawNecklace(/** @type {SVGSVGElement} */ (picture), beads, colour, String(number));
  const bar = element("i", { style: `width:${(100 * f) / most}%;background:${colour}` });
  const line = element("u", { style: `left:${(100 * chance) / most}%` });
  const title = [ratio + (real ? " ★" : ""), names].filter(Boolean).join(", ");
  return element(
    "button",
    { class: "card", "data-word": word },
    picture,
    element("b", {}, title || `class ${number}`),
    element("span", { class: "meter" }, bar, line),
    `f ${f.toFixed(1)} · s ${s.toFixed(1)}`,
  );
}

/** @param {Entry | undefined} entry */
export const heading = (entry) =>
  entry
    ? [`Class ${entry.number}`, entry.ratio, entry.names].filter(Boolean).join(" · ")
    : "No class";

/**
 * @param {Entry | undefined} entry
 * @param {boolean} withAtlas
 */
export function description(entry, withAtlas) {
  if (!entry) return "A necklace needs both strokes and rests.";
  if (!withAtlas) return "Press a bead to change it.";
  if (!entry.count) return "Switch on patterns up to 12 beats to count this one.";
  const { f, s, beats, real } = entry.count;
  const count = beats.toLocaleString("en");
  const plays = real
    ? `It repeats over ${count} beats.`
    : `It plays for ${count} beats, but has no star: that is no finding.`;
  return `${beats ? plays : "It never goes twice round here."} Frequency f = ${f} (chance gives ${entry.chance}), stability s = ${s}.`;
}
