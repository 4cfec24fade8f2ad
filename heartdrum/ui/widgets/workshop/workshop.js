// A necklace to edit and hear, and the atlas of all classes.

import { element, find, setAttributes, showPlayButton } from "../shared/dom.js";
import { Looper } from "../shared/looper.js";
import { drawNecklace } from "../shared/necklace.js";
import { widget } from "../shared/widget.js";
import { cards, description, heading } from "./atlas.js";
import { loopOf } from "./loop.js";
import {
  complement,
  FEWEST_BEADS,
  MOST_BEADS,
  rotated,
  smallestForm,
  toBeads,
  toggled,
} from "./words.js";

/**
 * @typedef {object} Data
 * @property {import("./atlas.js").Entry[]} classes
 * @property {Record<string, string>} timelines words by name
 * @property {boolean} atlas
 * @property {string} start
 */

const NO_CLASS_COLOUR = "#8b8b95";

export default widget(({ root, trigger, signal }) => {
  const button = (/** @type {string} */ name) => find(root, `.${name}`, HTMLButtonElement);
  const necklace = find(root, ".necklace", SVGSVGElement);
  const timelines = find(root, ".timelines", HTMLSelectElement);
  const order = find(root, ".order", HTMLSelectElement);
  const shelf = find(root, ".cards", HTMLElement);
  const play = button("play");
  /** @type {Data} */
  let data;
  /** @type {SVGElement[]} */
  let beads = [];
  let word = "";

  const looper = new Looper({
    loop: () => loopOf(word),
    show(place) {
      if (play.classList.contains("playing") !== looper.playing) {
        showPlayButton(play, looper.playing);
      }
      const now = place === null ? null : Math.floor(place * word.length);
      for (const [i, bead] of beads.entries()) bead.classList.toggle("now", i === now);
    },
  });

  function currentClass() {
    const smallest = smallestForm(word);
    return data.classes.find((entry) => entry.word === smallest);
  }

  /** @param {string} chosen */
  function setWord(chosen) {
    word = chosen;
    const entry = currentClass();
    const label = entry?.ratio || String(entry?.number ?? "–");
    beads = drawNecklace(necklace, toBeads(word), entry?.colour ?? NO_CLASS_COLOUR, label);
    for (const [i, bead] of beads.entries()) {
      setAttributes(bead, {
        role: "switch",
        tabindex: 0,
        "aria-checked": String(word[i] === "1"),
        "aria-label": `Bead ${i + 1}`,
      });
    }
    find(root, ".about", HTMLElement).replaceChildren(
      element("b", {}, heading(entry)),
      description(entry, data.atlas),
    );
    timelines.value = Object.values(data.timelines).includes(word) ? word : "";
    button("fewer").disabled = word.length <= FEWEST_BEADS;
    button("more").disabled = word.length >= MOST_BEADS;
    button("jump").disabled = !entry?.count?.beats;
    for (const card of shelf.children) {
      card.setAttribute("aria-pressed", String(card.getAttribute("data-word") === entry?.word));
    }
  }

  /** @param {string | null | undefined} chosen */
  function hear(chosen) {
    if (!chosen) return;
    setWord(chosen);
    looper.play();
  }

  function drawAtlas() {
    shelf.replaceChildren(...cards(data.classes, order.value === "excess"));
    setWord(word);
  }

  /** @param {MouseEvent | KeyboardEvent} event */
  function pressBead(event) {
    const place = beads.indexOf(/** @type {SVGElement} */ (event.target));
    const byKey = event instanceof KeyboardEvent;
    if (place < 0 || (byKey && event.key !== " " && event.key !== "Enter")) return;
    event.preventDefault();
    setWord(toggled(word, place));
    if (byKey) beads[place]?.focus();
  }

  /** @param {MouseEvent} event */
  function pressCard({ target }) {
    if (target instanceof Element) hear(target.closest(".card")?.getAttribute("data-word"));
  }

  const actions = {
    play: () => (looper.playing ? looper.pause() : looper.play()),
    rotate: () => setWord(rotated(word)),
    complement: () => setWord(complement(word)),
    more: () => setWord(`${word}0`),
    fewer: () => setWord(word.slice(0, -1)),
    jump: () => trigger("jump", currentClass()?.number),
  };
  for (const [name, act] of Object.entries(actions)) {
    button(name).addEventListener("click", act, { signal });
  }
  necklace.addEventListener("click", pressBead, { signal });
  necklace.addEventListener("keydown", pressBead, { signal });
  shelf.addEventListener("click", pressCard, { signal });
  timelines.addEventListener("change", () => hear(timelines.value), { signal });
  order.addEventListener("change", drawAtlas, { signal });
  signal.addEventListener("abort", () => looper.retire());
  showPlayButton(play, false);

  return (/** @type {Data} */ sent) => {
    if (sent.start !== data?.start) word = sent.start;
    data = sent;
    for (const part of [find(root, ".atlas", HTMLElement), button("jump")])
      part.hidden = !data.atlas;
    timelines.replaceChildren(
      element("option", { value: "" }, "Known timelines…"),
      ...Object.entries(data.timelines).map(([name, value]) => element("option", { value }, name)),
    );
    drawAtlas();
  };
});
