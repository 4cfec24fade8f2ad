// A slider for each control: everyday words first, the term after.

import { element } from "../shared/dom.js";
import { amountWords } from "./words.js";

/**
 * @import { Heart } from "./heart.js"
 * @typedef {import("./geometry.js").Range & { words: string, term: string, unit: string }} Slider
 */

/**
 * @param {keyof Heart} name
 * @param {Slider} slider
 * @param {(change: Partial<Heart>) => void} moved
 */
export function sliderOf(name, slider, moved) {
  const { words, term, low, high, step } = slider;
  const input = element("input", { type: "range", name, min: low, max: high, step });
  const amount = element("b", { "aria-hidden": "true" });
  input.addEventListener("input", () => moved({ [name]: input.valueAsNumber }));
  return {
    label: element(
      "label",
      {},
      element("span", { class: "words" }, words),
      input,
      element("span", { class: "amount" }, amount, element("small", {}, ` ${term}`)),
    ),
    show(/** @type {Heart} */ heart) {
      input.valueAsNumber = heart[name];
      amount.textContent = amountWords(heart[name], slider);
      input.setAttribute("aria-valuetext", amount.textContent);
    },
  };
}
