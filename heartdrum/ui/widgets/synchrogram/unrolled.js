// One synchrogram: a dot for each beat in view, its epochs, and the playhead.

import { reducedMotion, setAttributes, shape } from "../shared/dom.js";
import { clamp, clockText } from "../shared/numbers.js";
import { timeOf } from "../shared/places.js";
import { between, heightOf, inView, ticks } from "./layout.js";

/** @import { Epoch, Page, Passage, Row, Turn } from "./layout.js" */

// Lengths of text, in the width of the picture's own letters.
const LETTER_EM = 0.56;
const TICK_EM = 6;

export const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(2)}%`;

export class Unrolled {
  #playhead = shape("line", { class: "playhead", y2: "100%" });
  #pen = shape("circle", { class: "pen", r: "0.32em" });
  /** @type {Map<number, SVGElement>} by beat */
  #dots = new Map();
  #span = { from: 0, until: 1 };
  /** @type {Turn} */
  #turn = { breaths: 1, cut: 0 };
  #beat = -1;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
  }

  /**
   * @param {Passage} passage
   * @param {Row} row
   * @param {Page} page
   * @param {Turn} turn
   * @param {boolean} withClock
   */
  draw(passage, row, page, turn, withClock) {
    const time = (/** @type {number} */ beat) => timeOf(passage, beat - passage.first);
    const across = (/** @type {number} */ beat) => this.#across(time(beat));
    this.#span = { from: time(page.first), until: time(page.last) };
    [this.#turn, this.#beat] = [turn, -1];
    this.#dots.clear();
    for (let beat = page.first; beat <= page.last; beat++) {
      const phase = row.phase[beat - passage.first];
      if (typeof phase !== "number") continue;
      const place = { cx: percent(across(beat)), cy: percent(1 - heightOf(phase, turn)) };
      this.#dots.set(beat, shape("circle", { ...place, r: "0.2em", "data-beat": beat }));
    }
    const em = Number.parseFloat(getComputedStyle(this.svg).fontSize);
    const { width, height } = this.svg.getBoundingClientRect();
    const clock = passage.clock.slice(
      Math.max(0, page.first - passage.first),
      page.last - passage.first + 1,
    );
    const times = (withClock ? ticks(clock, width / em / TICK_EM) : []).map((tick) => {
      const x = percent(this.#across(between(passage.clock, passage.time, tick) ?? 0));
      return shape("text", { class: "tick", x, y: "100%", dy: "1.15em" }, clockText(tick));
    });
    this.svg.replaceChildren(
      ...halves(turn, height / em),
      ...inView(row.epochs, page).map((epoch) =>
        shaded(epoch, across(epoch.first), across(epoch.last), width / em),
      ),
      shape("rect", { class: "frame", width: "100%", height: "100%" }),
      ...times,
      shape("g", { class: "dots" }, ...this.#dots.values()),
      this.#playhead,
      this.#pen,
    );
  }

  /**
   * @param {number} time
   * @param {number} beat the last that sounded
   * @param {number | null} phase
   */
  move(time, beat, phase) {
    const x = percent(this.#across(time));
    setAttributes(this.#playhead, { x1: x, x2: x });
    setAttributes(this.#pen, {
      cx: x,
      cy: percent(1 - heightOf(phase ?? 0, this.#turn)),
      visibility: phase === null || reducedMotion() ? "hidden" : "visible",
    });
    if (beat === this.#beat) return;
    this.#beat = beat;
    for (const [own, dot] of this.#dots) {
      const kind = own > beat ? "ahead" : own === beat ? "now" : "";
      if (dot.getAttribute("class") !== kind) dot.setAttribute("class", kind);
    }
  }

  /** @param {MouseEvent} event */
  timeUnder({ clientX }) {
    const [{ left, width }, { from, until }] = [this.svg.getBoundingClientRect(), this.#span];
    return from + clamp((clientX - left) / width, 0, 1) * (until - from);
  }

  /** @param {number} time */
  #across(time) {
    const { from, until } = this.#span;
    return clamp((time - from) / (until - from || 1), 0, 1);
  }
}

/**
 * The wheel's rim, straightened along the left edge.
 * @param {Turn} turn
 * @param {number} heightEm
 */
function halves({ breaths, cut }, heightEm) {
  return Array.from({ length: 2 * breaths + 2 }, (_, i) => i - 1).flatMap((half) => {
    const edge = (/** @type {number} */ at) => 1 - clamp((at / 2 - cut) / breaths, 0, 1);
    const [top, bottom, word] = [edge(half + 1), edge(half), half % 2 ? "in" : "out"];
    const box = { x: "-0.75em", width: "0.6em", y: percent(top), height: percent(bottom - top) };
    const place = { x: "-1em", y: percent((top + bottom) / 2), dy: "0.33em" };
    const fits = (bottom - top) * heightEm > 0.95;
    return [
      shape("rect", { class: word, ...box }),
      ...(fits ? [shape("text", { class: "half", ...place }, word)] : []),
    ];
  });
}

/**
 * With the longest name that fits.
 * @param {Epoch} epoch
 * @param {number} left
 * @param {number} right
 * @param {number} widthEm
 */
function shaded({ beats, breaths, isNamed, length }, left, right, widthEm) {
  const ratio = `${beats}:${breaths}`;
  const spelled = `${beats} beats to ${breaths === 1 ? "a breath" : `${breaths} breaths`}`;
  const names = isNamed
    ? [`${ratio}, ${spelled}, for ${length}`, `${ratio} for ${length}`, ratio]
    : [`${length}: too brief to name a ratio`, length];
  const room = ((right - left) * widthEm) / LETTER_EM;
  return shape(
    "g",
    { class: "epoch" },
    shape("rect", { x: percent(left), width: percent(right - left), height: "100%" }),
    shape(
      "text",
      { x: percent((left + right) / 2), y: "-0.3em" },
      names.find((name) => name.length <= room) ?? "",
    ),
  );
}
