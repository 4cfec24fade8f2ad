// What each row is called, in everyday words.

/**
 * @typedef {"breath" | "pulse" | "drum" | "notes"} Row
 * @typedef {import("./stage.js").Beats} Beats
 */

/**
 * A row's name, then its hints; a narrow stage shows only the first.
 * @param {Row} row
 * @param {Beats} beats
 * @returns {string[]}
 */
export function nameOf(row, { breath, inverted }) {
  if (row === "pulse") return ["Pulse", "↑ faster", "(beats a minute)"];
  if (row === "drum") return ["Drum", inverted ? "■ it slowed" : "■ it sped up"];
  if (row === "notes") return ["Notes", "↑ quicker", "(in an old script)"];
  if (!breath) return ["Breath"];
  const source = breath.source === "estimated" ? "estimated from the pulse" : breath.source;
  return ["Breath", source, "↑ breathing in"];
}

/**
 * One beat, for someone who cannot see the rows.
 * @param {Beats} beats
 * @param {number} index
 */
export function beatInWords({ rate, stroke, bars, inverted }, index) {
  const now = rate[index];
  if (typeof now !== "number") return "a beat that is left out";
  const change = stroke[index] === Boolean(inverted) ? "no faster" : "faster";
  const bar = bars?.find(({ from, to, label }) => label && from <= index && index < to);
  return [
    `${Math.round(now)} beats a minute`,
    stroke[index] === null ? "" : `${change} than the beat before`,
    bar ? `in the pattern ${bar.label}` : "",
  ]
    .filter(Boolean)
    .join(", ");
}
