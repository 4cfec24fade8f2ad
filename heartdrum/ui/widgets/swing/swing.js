// The swing beside chance, and the average breath under one playhead.

import { find, setAttributes, shape, showPlayButton } from "../shared/dom.js";
import { Looper } from "../shared/looper.js";
import { beadsInWords, drawNecklace } from "../shared/necklace.js";
import { widget } from "../shared/widget.js";
import { fullness, loopOf } from "./loop.js";
import { drawOverlay } from "./plot.js";

/**
 * @typedef {object} Data
 * @property {import("./plot.js").Overlay} own
 * @property {import("./plot.js").Overlay} chance
 * @property {string} title
 * @property {string} play the button's label
 * @property {[number, number]} limits
 * @property {number} shareIn
 * @property {import("./loop.js").Average | null} average null unless the swing beats chance
 */

const LUNGS = { empty: 24, full: 52, paused: 40 }; // radii within the necklace

export default widget(({ root, signal }) => {
  const own = find(root, ".own svg", SVGSVGElement);
  const chance = find(root, ".chance svg", SVGSVGElement);
  const necklace = find(root, ".necklace", SVGSVGElement);
  const play = find(root, ".play", HTMLButtonElement);
  const lungs = shape("circle", { class: "lungs", r: LUNGS.paused });
  /** @type {Data} */
  let data;
  /** @type {SVGElement[]} */
  let beads = [];
  /** @type {import("../shared/looper.js").Loop} */
  let loop;
  /** @type {(place: number | null) => void} */
  let movePlayhead = () => {};

  const looper = new Looper({
    loop: () => loop,
    show(place) {
      if (play.classList.contains("playing") !== looper.playing) {
        showPlayButton(play, looper.playing, data.play);
      }
      const sounded = data.average?.places.filter((one) => place !== null && one <= place) ?? [];
      for (const [i, bead] of beads.entries())
        bead.classList.toggle("now", i + 1 === sounded.length);
      const { empty, full, paused } = LUNGS;
      const r = place === null ? paused : empty + (full - empty) * fullness(place, data.shareIn);
      setAttributes(lungs, { r });
      movePlayhead(place);
    },
  });

  function drawPlots() {
    if (!data) return;
    movePlayhead = drawOverlay(own, data.own, data, {
      axis: "titled",
      ...(data.average && { measured: `The swing: ${data.average.size}` }),
    });
    drawOverlay(chance, data.chance, data);
  }

  /** @param {import("./loop.js").Average} average */
  function drawAverage(average) {
    loop = loopOf(average, data.shareIn);
    beads = drawNecklace(necklace, average.strokes, "var(--heart)");
    necklace.querySelector(".figure")?.replaceWith(lungs);
    setAttributes(necklace, {
      "aria-label": `The average breath: ${beadsInWords(average.strokes)}`,
    });
    find(root, ".about", HTMLElement).textContent =
      `${beads.length} beats, filled where the pulse speeds up. An average, not one real breath.`;
  }

  const sizes = new ResizeObserver(drawPlots);
  sizes.observe(find(root, ".outer", HTMLElement));
  play.addEventListener("click", () => looper.toggle(), { signal });
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    looper.retire();
  });

  return (/** @type {Data} */ sent) => {
    data = sent;
    showPlayButton(play, looper.playing, data.play);
    find(root, ".own figcaption", HTMLElement).textContent = data.title;
    const swing = data.average ? `The swing is ${data.average.size}.` : "No swing is found.";
    setAttributes(own, { "aria-label": `The pulse during each breath, and their mean. ${swing}` });
    find(root, ".average", HTMLElement).hidden = !data.average;
    if (data.average) drawAverage(data.average);
    else looper.pause();
    drawPlots();
  };
});
