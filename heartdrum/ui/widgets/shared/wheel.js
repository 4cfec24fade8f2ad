// A wheel that turns with the breath, on which each heartbeat leaves a mark. It only draws.
//
// Phases are unwrapped and counted in breaths, whole at the top of a breath, as in Python's
// `Synchrogram.phase / 2π`. Old marks fade and sink: locked beats make spokes, drifting ones spirals.

import { reducedMotion, setAttributes, shape } from "./dom.js";

/** How many turns a mark stays; `draw` needs no older beats. */
export const TURNS_SHOWN = 7;

const RADIUS = 76;
const LABEL_RADIUS = 101;
const SINKS_BY = 44;
const MARK_RADIUS = 7.5;
// A new mark swells for this share of a breath.
const FRESH = 0.12;

/**
 * Clockwise from the top.
 * @param {number} turns
 * @param {number} radius
 * @returns {[number, number]}
 */
function pointAt(turns, radius) {
  const angle = 2 * Math.PI * turns;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

/**
 * Where a beat's mark is when the hand has reached `phase`; null before the beat and once faded.
 * @param {number} beat the phase at the beat
 * @param {number} phase
 * @param {number} breaths in one turn
 */
export function markOf(beat, phase, breaths) {
  const age = (phase - beat) / breaths / TURNS_SHOWN;
  if (!(age > -1e-6 && age < 1)) return null;
  const [cx, cy] = pointAt(beat / breaths, RADIUS - SINKS_BY * age);
  return { cx, cy, r: MARK_RADIUS * (1 - 0.65 * age), opacity: 1 - 0.9 * age };
}

/**
 * Half a breath of the rim, and its word.
 * @param {number} half counted from the top, where breathing out begins
 * @param {number} breaths
 */
function rimPart(half, breaths) {
  const at = (/** @type {number} */ share) => (half + share) / (2 * breaths);
  const [x, y] = pointAt(at(0.5), LABEL_RADIUS + (breaths === 1 ? 3 : 0));
  const isIn = half % 2 === 1;
  return [
    shape("path", {
      d: `M${pointAt(at(0), RADIUS)}A${RADIUS},${RADIUS} 0 0 1 ${pointAt(at(1), RADIUS)}`,
      fill: "none",
      stroke: "var(--breath)",
      "stroke-width": 19,
      "stroke-opacity": isIn ? 0.4 : 0.14,
    }),
    shape(
      "text",
      { x, y, dy: "0.33em", fill: "currentColor", "font-size": 15, "text-anchor": "middle" },
      isIn ? "in" : "out",
    ),
  ];
}

export class Wheel {
  #breaths = 0;
  #rim = shape("g", {});
  #marks = shape("g", { class: "marks" });
  #lungs = shape("circle", { fill: "var(--breath)" });
  #hand = shape("line", {
    class: "hand",
    y2: -RADIUS - 9,
    stroke: "var(--breath)",
    "stroke-width": 4,
    "stroke-linecap": "round",
  });

  /** @param {SVGSVGElement} svg its size and its text alternative are the caller's */
  constructor(svg, markColour = "var(--heart)") {
    svg.setAttribute("viewBox", "-118 -108 236 216");
    this.#marks.setAttribute("fill", markColour);
    svg.replaceChildren(this.#rim, this.#hand, this.#lungs, this.#marks);
  }

  /**
   * Call it on every frame. With reduced motion the hand steps from beat to beat.
   * @param {number | null} phase of the hand; null where the breath is unknown
   * @param {number[]} beats the phases at recent beats, oldest first
   * @param {number} breaths in one turn: 2 lets 7:2 stand still
   */
  draw(phase, beats, breaths = 1) {
    if (breaths !== this.#breaths) {
      this.#breaths = breaths;
      const halves = Array.from({ length: 2 * breaths }, (_, half) => rimPart(half, breaths));
      this.#rim.replaceChildren(...halves.flat());
    }
    const steps = reducedMotion();
    const latest = beats.filter((beat) => phase === null || beat <= phase + 1e-6).at(-1);
    const now = (steps ? (latest ?? phase) : (phase ?? latest)) ?? 0;
    setAttributes(this.#hand, {
      transform: `rotate(${(360 * (now / breaths)) % 360})`,
      visibility: phase === null ? "hidden" : "visible",
    });
    this.#lungs.setAttribute("r", String(steps ? 8 : 11 + 6 * Math.cos(2 * Math.PI * now)));
    let count = 0;
    for (const beat of beats) {
      const mark = markOf(beat, now, breaths);
      if (!mark) continue;
      if (!steps && beat === latest) mark.r *= 1 + 0.6 * Math.max(0, 1 - (now - beat) / FRESH);
      const circle = this.#marks.children[count++] ?? this.#marks.appendChild(shape("circle", {}));
      setAttributes(circle, mark);
    }
    while (this.#marks.children.length > count) this.#marks.lastChild?.remove();
  }
}
