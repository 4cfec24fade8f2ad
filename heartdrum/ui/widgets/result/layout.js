// What the card shows, on the page and in its picture alike.

import { element, shape } from "../shared/dom.js";
import { drawOverlay } from "../swing/plot.js";
import { drawCourse } from "./course.js";

/**
 * @typedef {object} Pace
 * @property {string} title
 * @property {string} figure the swing's size; empty unless it was found
 * @property {string} verdict the words before it, or why there is none
 * @property {import("../swing/plot.js").Overlay | null} overlay
 * @property {number} shareIn
 * @property {import("../swing/loop.js").Average | null} average
 */

/**
 * As `card_data` gives it.
 * @typedef {object} Data
 * @property {string} headline
 * @property {boolean} simulated
 * @property {Pace[]} paces
 * @property {[number, number]} limits of the axis that the paces share
 * @property {string} answer to the guess
 * @property {string} advice where a swing was not found
 * @property {string} rest
 * @property {import("./course.js").Course} course
 * @property {string} footnote
 * @property {string[]} grounds
 * @property {string} stem of the names of saved files
 * @property {{ suffix: string, base64: string }} session
 */

/** @type {(name: string, text: string) => HTMLElement[]} */
const said = (name, text) => (text ? [element("p", { class: name }, text)] : []);

/**
 * `draw` sizes the plots, so call it once the card is on the page, and whenever its width changes.
 * @param {Data} data
 */
export function layOut(data) {
  const anyDrawn = data.paces.some((pace) => pace.overlay);
  const panels = anyDrawn ? data.paces.map(panelOf) : [];
  const course = shape("svg", { class: "course", role: "img", "aria-label": "The whole pulse" });
  const after = element(
    "div",
    { class: "after" },
    ...said("advice", data.advice),
    ...said("answer", data.answer),
    ...said("rest", data.rest),
    course,
  );
  const card = element(
    "section",
    { class: "card" },
    element("h2", {}, data.headline),
    ...(anyDrawn ? [element("div", { class: "paces" }, ...panels.map((one) => one.figure))] : []),
    after,
  );
  function draw() {
    drawCourse(course, data.course);
    for (const [i, panel] of panels.entries()) {
      const { overlay, shareIn, average } = panel.pace;
      panel.movePlayhead = drawOverlay(
        panel.plot,
        overlay ?? { breaths: [], mean: [] },
        { limits: data.limits, shareIn },
        { axis: i ? "none" : "titled", ...(average && { measured: "" }) },
      );
    }
  }
  return { card, after, panels, draw };
}

/** @param {Pace} pace */
function panelOf(pace) {
  const name = `The pulse during each breath at ${pace.title}`;
  const plot = shape("svg", { role: "img", "aria-label": name });
  const figure = element(
    "figure",
    { class: pace.average ? "found" : "unfound" },
    element(
      "figcaption",
      {},
      element("span", { class: "pace" }, `At ${pace.title}`),
      `${pace.verdict} `,
      element("b", {}, pace.figure),
    ),
    plot,
  );
  /** @type {(place: number | null) => void} */
  const movePlayhead = () => {};
  return { pace, figure, plot, movePlayhead };
}
