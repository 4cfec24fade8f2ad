// The stage's rows. Each draws the beats of a frame into its own band; up means faster in all.

import { shape } from "../dom.js";
import { clamp, clockText, countUpTo } from "../numbers.js";

/**
 * @typedef {import("./stage.js").Beats} Beats
 * @typedef {import("./scale.js").Scale} Scale
 * @typedef {{ top: number, height: number }} Band
 * @typedef {object} Frame
 * @property {Beats} beats
 * @property {number[]} indices the beats to draw
 * @property {number} from
 * @property {number} until
 * @property {(time: number) => number} x
 * @property {(index: number) => number} column the x of a beat
 * @property {number} room the usual width of a column
 * @property {number} rem
 * @typedef {object} Drawn
 * @property {SVGElement[]} parts
 * @property {Map<number, SVGElement>} marks by beat
 * @property {() => void} [rescale] after the row's scale has changed
 */

const BLANK_POINTS = 40; // of the breath, between two notes that it is not known

/**
 * @param {Frame} frame
 * @param {(index: number) => SVGElement} make
 */
const markEach = ({ indices }, make) => new Map(indices.map((index) => [index, make(index)]));

/**
 * @param {Band} band
 * @param {number} share
 */
export const heightIn = ({ top, height }, share) => top + height * (1 - clamp(share, -0.04, 1.04));

/**
 * A thin line through all rows at each beat, and the time beneath some.
 * @param {Frame} frame
 * @param {number} bottom
 * @returns {Drawn}
 */
export function columns(frame, bottom) {
  const { beats, column, room, rem } = frame;
  const marks = markEach(frame, (i) =>
    shape("line", { class: "column", x1: column(i), x2: column(i), y1: 0, y2: bottom }),
  );
  // By the beat's own number, so that the labels stay put when the rows are drawn again.
  const every = Math.ceil((7 * rem) / room);
  const times = frame.indices
    .filter((i) => (i + (beats.first ?? 0)) % every === 1 % every)
    .map((i) => {
      const place = { class: "time", x: column(i), y: bottom + rem };
      return shape("text", place, clockText(Number(beats.clock[i])));
    });
  return { parts: [...marks.values(), ...times], marks };
}

/**
 * @param {Frame} frame
 * @param {Band} band
 * @param {Scale} scale
 * @returns {Drawn}
 */
export function breath({ beats, from, until, x }, band, scale) {
  const { time = [], level = [], source = "" } = beats.breath ?? {};
  /** @type {{ at: number, level: number }[][]} */
  const runs = [[]];
  for (let i = Math.max(0, countUpTo(time, from) - 1); i < time.length; i++) {
    const [at, height] = [Number(time[i]), level[i]];
    if (typeof height === "number") runs.at(-1)?.push({ at: x(at), level: height });
    else runs.push([]);
    if (at > until) break;
  }
  const area = shape("path", { class: "lungs" });
  const line = shape("path", { class: `breath ${source === "estimated" ? "estimated" : ""}` });
  const rescale = () => {
    const curves = runs
      .filter((run) => run.length > 2)
      .map((run) => ({
        path: smooth(run.map((point) => [point.at, heightIn(band, scale.share(point.level))])),
        closing: `V${band.top + band.height}H${run[0]?.at}Z`,
      }));
    line.setAttribute("d", curves.map(({ path }) => path).join(""));
    area.setAttribute("d", curves.map(({ path, closing }) => path + closing).join(""));
  };
  const blanks = time.flatMap((at, i) => {
    const blank = i % BLANK_POINTS === 0 && at > from && at < until;
    const around = level.slice(Math.max(0, i - BLANK_POINTS / 4), i + BLANK_POINTS / 4);
    if (!blank || around.some((height) => height !== null)) return [];
    const place = { class: "time", x: x(at), y: heightIn(band, 0.45) };
    return [shape("text", place, source === "paced" ? "not paced" : "unclear here")];
  });
  return { parts: [area, line, ...blanks], marks: new Map(), rescale };
}

/** @param {[number, number][]} points */
function smooth(points) {
  const spelt = (/** @type {number[]} */ ...values) => values.map((n) => n.toFixed(1)).join(" ");
  return points
    .map(([x, y], i) => {
      const [nextX, nextY] = points[i + 1] ?? [x, y];
      return i ? `Q${spelt(x, y, (x + nextX) / 2, (y + nextY) / 2)}` : `M${spelt(x, y)}`;
    })
    .join("");
}

/**
 * @param {Frame} frame
 * @param {Band} band
 * @param {Scale} scale
 * @param {boolean} withStrokes whether only the beats with a stroke are filled
 * @returns {Drawn}
 */
export function pulse(frame, band, scale, withStrokes) {
  const { beats, column, room, rem } = frame;
  const r = clamp(room / 4, 2, 0.45 * rem);
  const marks = markEach(frame, (i) => {
    const filled = !withStrokes || beats.stroke[i];
    const kind = beats.rate[i] === null ? "masked" : filled ? "on" : "off";
    return shape("circle", { class: `point ${kind}`, cx: column(i), r });
  });
  const line = shape("path", { class: "pulse" });
  const rescale = () => {
    let path = "";
    for (const [i, mark] of marks) {
      const rate = beats.rate[i];
      const y = heightIn(band, typeof rate === "number" ? scale.share(rate) : 0).toFixed(1);
      mark.setAttribute("cy", y);
      const joined = path && beats.stroke[i] !== null;
      if (rate !== null) path += `${joined ? "L" : "M"}${column(i).toFixed(1)} ${y}`;
    }
    line.setAttribute("d", path);
  };
  return { parts: [line, ...marks.values()], marks, rescale };
}

/**
 * A box for each beat, under a bracket for each bar of a pattern.
 * @param {Frame} frame
 * @param {Band} band
 * @returns {Drawn}
 */
export function drum(frame, { top, height }, withDigits = false) {
  const { beats, column, room, rem, indices } = frame;
  const above = beats.bars ? Math.min(1.5 * rem, height / 2) : 0;
  const [width, tall] = [Math.min(0.66 * room, 2 * rem), Math.min(height - above, 1.1 * room)];
  const y = top + above + (height - above - tall) / 2;
  const marks = markEach(frame, (i) => {
    const kind = beats.stroke[i] === null ? "masked" : beats.stroke[i] ? "on" : "off";
    const x = column(i) - width / 2;
    return shape("rect", { class: `stroke ${kind}`, x, y, width, height: tall, rx: 3 });
  });
  const bars = (beats.bars ?? [])
    .filter(({ from, to }) => to > Number(indices[0]) && from <= Number(indices.at(-1)))
    .flatMap(({ from, to, colour, label }) => {
      const [left, right] = [column(from) - width / 2, column(to - 1) + width / 2];
      const d = `M${left} ${y - 3}v-5H${right}v5`;
      return [
        shape("path", { class: "bar", stroke: colour, d }),
        shape("text", { class: "ratio", x: (left + right) / 2, y: y - 12 }, label),
      ];
    });
  const digits = (withDigits ? indices : [])
    .filter((i) => beats.stroke[i] !== null)
    .map((i) => {
      const digit = beats.stroke[i] ? "1" : "0";
      return shape("text", { class: `digit is-${digit}`, x: column(i), y: y + tall / 2 }, digit);
    });
  return { parts: [...bars, ...marks.values(), ...digits], marks };
}

/**
 * White mensural notes. The quicker a beat is than those around it, the shorter and higher its note.
 * @param {Frame} frame
 * @param {Band} band
 * @returns {Drawn}
 */
export function notes(frame, { top, height }) {
  const { beats, column, room, x } = frame;
  const space = Math.min(height / 6.4, 0.75 * room);
  const middle = top + height / 2 + 0.7 * space;
  const lines = [-2, -1, 0, 1, 2].map((n) => `M0 ${middle + n * space}H${x(frame.until)}`);
  const [w, h] = [Math.min(0.56 * space, 0.4 * room), 0.56 * space];
  const marks = markEach(frame, (i) => {
    const value = beats.rate[i] === null ? null : (beats.value?.[i] ?? 0);
    const transform = `translate(${column(i)} ${middle + (value ?? 0) * space})`;
    const head = value === null ? rest(space) : value === 2 ? square(w, h) : diamond(w, h);
    const kind = value === null ? "masked" : value < 0 ? "black" : "white";
    const note = shape("g", { class: `note ${kind}`, transform });
    note.append(shape("path", { class: "head", d: head }));
    if (value !== null && value <= 0) {
      const flag = value === -2 ? `l${w} ${0.6 * space}l${-0.4 * w} ${0.3 * space}` : "";
      note.append(shape("path", { class: "stem", d: `M0 ${-h}V${-1.9 * space}${flag}` }));
    }
    return note;
  });
  return {
    parts: [shape("path", { class: "staff", d: lines.join("") }), ...marks.values()],
    marks,
  };
}

/** @type {(w: number, h: number) => string} */
const diamond = (w, h) => `M0 ${-h}L${w} 0L0 ${h}L${-w} 0Z`;
/** @type {(w: number, h: number) => string} */
const square = (w, h) =>
  `M${-w} ${-0.7 * h}H${w}V${0.7 * h}H${-w}ZM${-w} ${-h}V${h}M${w} ${-h}V${h}`;
/** @type {(space: number) => string} */
const rest = (space) => `M0 0V${-0.6 * space}`;
