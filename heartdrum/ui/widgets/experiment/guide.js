// The present step: what to do, the pacer, and the pulse answering it. It knows no recording.

import { chestAt } from "../live/pacer.js";
import { element, reducedMotion, shape, write } from "../shared/dom.js";
import { clockText, countUpTo } from "../shared/numbers.js";

/**
 * @import { Course, Step } from "../live/pacer.js"
 * @typedef {{ times: number[], intervals: number[] }} Beats
 */

const [WIDTH, HEIGHT] = [300, 100];
const SHOWN_S = 30;
const LEAST_SPAN_BPM = 12; // so that a steady pulse is not blown up into a wave
const GAP_S = 0.2;
const WARNING_S = 5;
const SAMPLE_S = 0.1;

/** @param {Step} step */
export const stepName = ({ rate }) => (rate ? `${rate} breaths a minute` : "Rest");

/**
 * What to do now, and in the last seconds what comes next.
 * @param {Course} course
 */
export function instruction({ steps, index, done }) {
  const [before, step, next] = [-1, 0, 1].map((offset) => steps[index + offset]);
  if (!step) return "That is all. Breathe as you like.";
  const left = Math.ceil(step.seconds - done);
  if (next && left <= WARNING_S) {
    return step.rate ? "In a moment, the circle slows down." : "In a moment, follow the circle.";
  }
  if (!step.rate) return "Sit still, and breathe as you always do.";
  return before?.rate
    ? "Slower now. Breathe gently, not as deep as you can."
    : "In as the circle grows and the tone rises; out as they fall.";
}

/**
 * The pulse in the last seconds as a path, each interval at its middle, and its axis.
 * @param {Beats} beats
 * @param {number} now
 */
export function pulseLine({ times, intervals }, now) {
  const first = countUpTo(times, now - SHOWN_S);
  const rates = intervals.slice(first).map((interval) => 60_000 / interval);
  if (!rates.length) return { path: "", low: 0, high: 0 };
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  const margin = Math.max(1, (LEAST_SPAN_BPM - (most - least)) / 2);
  const [low, high] = [Math.floor(least - margin), Math.ceil(most + margin)];
  const points = rates.map((rate, i) => {
    const [end, length] = [Number(times[first + i]), 60 / rate];
    const joined = i > 0 && Math.abs(end - length - Number(times[first + i - 1])) < GAP_S;
    const place = `${across(end - length / 2, now)} ${((HEIGHT * (high - rate)) / (high - low)).toFixed(1)}`;
    // A line of no length shows a lone beat as a dot.
    return joined ? `L${place}` : `M${place}h0`;
  });
  return { path: points.join(""), low, high };
}

/**
 * @param {number} time
 * @param {number} now
 */
const across = (time, now) => (WIDTH * (1 - (now - time) / SHOWN_S)).toFixed(1);

/** @param {Step[]} steps */
export function stepList(steps) {
  const items = steps.map((step) =>
    element(
      "li",
      {},
      element("b", {}, stepName(step)),
      element("span", {}, clockText(step.seconds)),
    ),
  );
  return element("ol", { class: "steps" }, ...items);
}

export class Guide {
  /** @type {[number, number][]} the time and the chest, as they were shown */
  #breaths = [];
  #steps;
  #task = element("p", { class: "task", role: "status" });
  #disc = element("i", {});
  #word = element("b", {});
  #breath = shape("path", { class: "breath" });
  #pulse = shape("path", { class: "trace" });
  #limits = [element("span", {}), element("span", {})];

  /**
   * @param {HTMLElement} container is filled
   * @param {Step[]} steps
   */
  constructor(container, steps) {
    const box = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none" };
    const key = (/** @type {string} */ name) => element("b", { class: `key-${name}` }, name);
    this.#steps = stepList(steps);
    container.classList.add("guide");
    container.replaceChildren(
      this.#steps,
      this.#task,
      element("div", { class: "pacer" }, this.#disc, this.#word),
      element(
        "figure",
        {},
        element("div", { class: "limits small", "aria-hidden": "true" }, ...this.#limits),
        shape("svg", { ...box, "aria-hidden": "true" }, this.#breath, this.#pulse),
        element(
          "figcaption",
          { class: "small" },
          ...["Your ", key("pulse"), " in beats a minute, and the pacer's ", key("breath")],
          `: the last ${SHOWN_S} s`,
        ),
      ),
    );
  }

  /**
   * Returns how full the chest should be; null while breathing is free.
   * @param {Course} course
   * @param {number | null} phase the pacer's, in breaths
   * @param {Beats} beats
   * @param {number} now on the beats' clock
   */
  draw(course, phase, beats, now) {
    const [chest, breathingIn] = [phase === null ? null : chestAt(phase), (phase ?? 0) % 1 < 0.5];
    this.#drawSteps(course);
    write(this.#task, instruction(course));
    write(this.#word, chest === null ? "Rest" : breathingIn ? "In" : "Out");
    const size = chest !== null && reducedMotion() ? Number(breathingIn) : (chest ?? 0);
    this.#disc.style.transform = `scale(${0.4 + 0.6 * size})`;
    if (now - (this.#breaths.at(-1)?.[0] ?? -Infinity) >= SAMPLE_S) {
      this.#breaths = [
        ...this.#breaths.filter(([time]) => now - time < SHOWN_S),
        [now, chest ?? 0],
      ];
    }
    const outline = this.#breaths.map(
      ([time, full]) => `L${across(time, now)} ${HEIGHT * (1 - full)}`,
    );
    const start = across(this.#breaths[0]?.[0] ?? now, now);
    this.#breath.setAttribute("d", `M${start} ${HEIGHT}${outline.join("")}H${WIDTH}V${HEIGHT}`);
    const { path, low, high } = pulseLine(beats, now);
    this.#pulse.setAttribute("d", path);
    for (const [i, limit] of this.#limits.entries()) write(limit, path && String(i ? low : high));
    return chest;
  }

  /** @param {Course} course */
  #drawSteps({ steps, index, done }) {
    for (const [i, item] of this.#steps.querySelectorAll("li").entries()) {
      const seconds = steps[i]?.seconds ?? 1;
      const spent = i === index ? done : seconds * Number(i < index);
      item.style.setProperty("--share", `${(100 * spent) / seconds}%`);
      item.ariaCurrent = i === index ? "step" : null;
      write(item.lastChild, i < index ? "over" : clockText(Math.ceil(seconds - spent)));
    }
  }
}
