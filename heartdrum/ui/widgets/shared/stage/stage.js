// Rows on one time axis, a column a beat. The rows are drawn a few screens wide and then slid
// along, so a frame costs one transform.

import { element, reducedMotion, setAttributes, shape } from "../dom.js";
import { clamp, countUpTo } from "../numbers.js";
import { nameOf } from "./names.js";
import * as draw from "./rows.js";
import { Scale } from "./scale.js";
import { leftEdge } from "./view.js";

/**
 * Every list has an entry for each beat, but for `bars` and those of `breath`.
 * @typedef {object} Beats
 * @property {number} pace the usual seconds from beat to beat, which sets the zoom
 * @property {number[]} time when each beat sounds
 * @property {number[]} clock the seconds to print beneath it
 * @property {(number | null)[]} rate per minute; null if the beat is masked
 * @property {(boolean | null)[]} stroke null if it cannot be compared with the beat before
 * @property {number} [first] the number of the first beat here
 * @property {number[]} [value] from -2 (much quicker than its neighbours) to 2
 * @property {boolean} [inverted] whether strokes mark slowing
 * @property {{ from: number, to: number, colour: string, label: string }[] | null} [bars]
 * @property {Breath | null} [breath]
 * @typedef {{ source: string, time: number[], level: (number | null)[] }} Breath
 *   `source` is a word such as "recorded"; "estimated" is dashed. A usual breath is about 2 high.
 * @typedef {import("./names.js").Row} Row
 * @typedef {object} Layout
 * @property {Row[]} rows
 * @property {number} [beats] in view; fewer where the columns would be too narrow
 * @property {number | null} [leastSwing] beats a minute that the pulse's row spans at least
 * @property {boolean} [live] the playhead stays near the right edge, as nothing lies ahead
 * @property {boolean} [digits] the drum's boxes hold 1 and 0
 */

const WEIGHTS = { breath: 2.1, pulse: 3, drum: 1.7, notes: 2.7 };
const NO_BREATH_WEIGHT = 0.6;
const LEAST_SWING = 4;
const NARROW_REM = 30;
const LIVE_ANCHOR = 0.92;
const DRAWN = { behind: 0.2, ahead: 2 }; // in views, from the left edge

export class Stage {
  left = Number.NaN;
  span = 1;
  /** The beat that sounded last. */
  index = -1;
  #time = Number.NaN;
  #movedAt = 0;
  #width = 0;
  #height = 0;
  #rem = 16;
  #scales = { breath: new Scale(1.4), pulse: new Scale(LEAST_SWING) };
  /** @type {Beats | null} */
  #beats = null;
  /** @type {Map<Row, draw.Band>} */
  #bands = new Map();
  /** @type {{ from: number, until: number, rows: Map<string, draw.Drawn> } | null} */
  #drawn = null;
  #names = element("div", { class: "names" });
  #ticks = element("div", { class: "ticks", "aria-hidden": "true" });
  #svg = shape("svg", { class: "rows", "aria-hidden": "true" });
  #playhead = element("i", { class: "playhead" });
  /** The part that moves. Its owner gives it a role and a text alternative. */
  window = element("div", { class: "window" }, this.#svg, this.#playhead);

  /**
   * @param {HTMLElement} container is filled; its height is the owner's to set
   * @param {Layout} layout
   * @param {AbortSignal} signal
   */
  constructor(container, layout, signal) {
    this.container = container;
    this.layout = layout;
    container.classList.add("stage");
    container.replaceChildren(this.window, this.#names, this.#ticks);
    const resizing = new ResizeObserver(() => this.#arrange());
    resizing.observe(container);
    signal.addEventListener("abort", () => resizing.disconnect());
  }

  /** How far across the playhead is, from 0 to 1. */
  get anchor() {
    return (this.#time - this.left) / this.span;
  }

  /**
   * Follow it with `moveTo`.
   * @param {Beats} beats
   * @param {Layout} layout
   */
  show(beats, layout = this.layout) {
    const look = () => JSON.stringify([this.layout, this.#beats?.pace, this.#rowNames()]);
    const before = look();
    [this.#beats, this.layout, this.#drawn] = [beats, layout, null];
    this.#scales.pulse.narrowest = layout.leastSwing ?? LEAST_SWING;
    if (look() !== before) this.#arrange();
  }

  /**
   * @param {number} time
   * @param {{ hold?: boolean, anchor?: number }} how `hold` keeps the rows still; `anchor` says
   *   how far across the playhead must be
   */
  moveTo(time, { hold = false, anchor } = {}) {
    const beats = this.#beats;
    if (!beats) return;
    const [index, still] = [Math.max(0, countUpTo(beats.time, time + 1e-6) - 1), reducedMotion()];
    const shown = still ? (beats.time[index] ?? time) : time;
    const left = this.#leftAt(beats, shown, hold, anchor);
    const jumped = still || !(Math.abs(left - this.left) < 0.1 * this.span);
    const elapsed = (performance.now() - this.#movedAt) / 1000;
    [this.left, this.#time, this.#movedAt] = [left, shown, performance.now()];
    if (!this.#width) return;
    const old = this.#drawn;
    const drawn =
      old && left >= old.from && left + this.span <= old.until ? old : this.#draw(beats);
    const fresh = drawn !== old;
    if (fresh || index !== this.index) {
      this.#light(drawn.rows, index);
      this.#fit(beats);
    }
    for (const [row, scale] of Object.entries(this.#scales)) {
      if (scale.glide(jumped ? Number.POSITIVE_INFINITY : elapsed) || fresh) {
        drawn.rows.get(row)?.rescale?.();
        if (row === "pulse") this.#showTicks();
      }
    }
    const slid = ((drawn.from - left) / this.span) * this.#width;
    this.#svg.style.transform = `translateX(${slid}px)`;
    this.#playhead.style.transform = `translateX(${clamp(this.anchor, 0, 1) * this.#width}px)`;
  }

  /**
   * The beat whose column is nearest.
   * @param {number} clientX
   */
  indexAt(clientX) {
    const box = this.window.getBoundingClientRect();
    const time = this.left + ((clientX - box.left) / box.width) * this.span;
    const distances = (this.#beats?.time ?? []).map((at) => Math.abs(at - time));
    return distances.indexOf(Math.min(...distances));
  }

  /** How full the lungs are under the playhead, from 0 to 1; null where that is not known. */
  fullness() {
    const { time = [], level = [] } = this.#beats?.breath ?? {};
    const next = countUpTo(time, this.#time);
    const [before, after] = [level[next - 1], level[next]];
    if (typeof before !== "number" || typeof after !== "number") return null;
    const [start, end] = [Number(time[next - 1]), Number(time[next])];
    const now = before + ((after - before) * (this.#time - start)) / (end - start);
    return clamp(this.#scales.breath.share(now), 0, 1);
  }

  /**
   * @param {Beats} beats
   * @param {number} time
   * @param {boolean} hold
   * @param {number | undefined} anchor
   */
  #leftAt({ time: times, pace }, time, hold, anchor) {
    const { span } = this;
    const live = this.layout.live ? LIVE_ANCHOR : undefined;
    const fixed = anchor ?? live;
    if (fixed !== undefined && Number.isFinite(fixed)) return time - fixed * span;
    const limits = { span, start: Number(times[0]) - 0.7 * pace, end: Number(times.at(-1)) + pace };
    const manner = hold ? "hold" : reducedMotion() ? "page" : "glide";
    return leftEdge({ left: this.left, time: this.#time }, time, limits, manner);
  }

  #rowNames() {
    const beats = this.#beats;
    return beats ? this.layout.rows.map((row) => nameOf(row, beats)) : [];
  }

  #arrange() {
    const beats = this.#beats;
    if (!beats) return;
    const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const narrow = this.container.clientWidth < NARROW_REM * rem;
    this.container.classList.toggle("narrow", narrow);
    [this.#width, this.#height, this.#rem] = [
      this.window.clientWidth,
      this.window.clientHeight,
      rem,
    ];
    const { rows, beats: wanted = 22 } = this.layout;
    const narrowest = rem * (rows.includes("notes") || rows.includes("drum") ? 1.5 : 0.6);
    const anchor = this.anchor;
    if (this.#width) this.span = Math.min(wanted, this.#width / narrowest) * beats.pace;
    if (anchor >= 0) this.left = this.#time - anchor * this.span;
    const weight = (/** @type {Row} */ row) =>
      row === "breath" && !beats.breath ? NO_BREATH_WEIGHT : WEIGHTS[row];
    const unit = (this.#height - 1.25 * rem) / rows.reduce((sum, row) => sum + weight(row), 0);
    let top = 0;
    const names = rows.map((row) => {
      const [heading, height] = [narrow ? 1.2 * rem : 0.3 * rem, unit * weight(row)];
      this.#bands.set(row, { top: top + heading, height: height - heading - 0.3 * rem });
      const [name = "", ...hints] = nameOf(row, beats);
      const label = element("p", { class: `for-${row}` }, element("b", {}, name));
      label.append(...hints.map((hint) => element("span", {}, hint)));
      if (!hints.length) label.append(element("em", {}, "cannot be told from this pulse"));
      Object.assign(label.style, { top: `${top}px`, height: `${height}px` });
      top += height;
      return label;
    });
    this.#names.replaceChildren(...names);
    [this.#drawn, this.#movedAt] = [null, Number.NEGATIVE_INFINITY];
    if (Number.isFinite(this.#time)) this.moveTo(this.#time);
  }

  /** @param {Beats} beats */
  #draw(beats) {
    const { span, left } = this;
    const [from, until] = [left - DRAWN.behind * span, left + DRAWN.ahead * span];
    const x = (/** @type {number} */ time) => ((time - from) / span) * this.#width;
    const first = Math.max(0, countUpTo(beats.time, from) - 1);
    const stop = Math.min(beats.time.length, countUpTo(beats.time, until) + 1);
    /** @type {draw.Frame} */
    const frame = {
      ...{ beats, from, until, x, rem: this.#rem, room: (beats.pace / span) * this.#width },
      indices: Array.from({ length: stop - first }, (_, i) => first + i),
      column: (index) => x(Number(beats.time[index])),
    };
    const rows = new Map([["columns", draw.columns(frame, this.#height - 1.25 * this.#rem)]]);
    for (const row of this.layout.rows) {
      const band = this.#bands.get(row) ?? { top: 0, height: 0 };
      const withStrokes = this.layout.rows.includes("drum");
      if (row === "pulse") rows.set(row, draw.pulse(frame, band, this.#scales.pulse, withStrokes));
      else if (row === "breath") rows.set(row, draw.breath(frame, band, this.#scales.breath));
      else if (row === "drum") rows.set(row, draw.drum(frame, band, this.layout.digits));
      else rows.set(row, draw.notes(frame, band));
    }
    for (const { marks } of rows.values()) {
      for (const [index, mark] of marks) mark.dataset.index = String((beats.first ?? 0) + index);
    }
    setAttributes(this.#svg, { width: x(until), height: this.#height });
    this.#svg.replaceChildren(...[...rows.values()].flatMap(({ parts }) => parts));
    this.#drawn = { from, until, rows };
    return this.#drawn;
  }

  /**
   * @param {Map<string, draw.Drawn>} rows
   * @param {number} index
   */
  #light(rows, index) {
    for (const [row, { marks }] of rows) {
      marks.get(this.index)?.classList.remove("now");
      if (row !== "columns") marks.get(index)?.classList.add("now");
    }
    this.index = index;
  }

  /** @param {Beats} beats */
  #fit({ time, rate, breath }) {
    const near = (/** @type {number[]} */ times) =>
      [this.left, this.left + 1.2 * this.span].map((edge) => countUpTo(times, edge));
    this.#scales.pulse.fit(rate.slice(...near(time)));
    if (breath) this.#scales.breath.fit(breath.level.slice(...near(breath.time)));
  }

  #showTicks() {
    const [band, scale] = [this.#bands.get("pulse"), this.#scales.pulse];
    const shown = band && this.layout.rows.includes("pulse") && scale.high > 1;
    const ticks = (shown ? scale.ticks() : []).map((tick) => {
      const label = element("span", {}, String(tick));
      if (band) label.style.top = `${draw.heightIn(band, scale.share(tick))}px`;
      return label;
    });
    this.#ticks.replaceChildren(...ticks);
  }
}
