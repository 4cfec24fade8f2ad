// Necklaces on one breath. A press on one gives it an instrument, or takes that away.

import { element, find, shape, showPlayButton } from "../shared/dom.js";
import { Looper } from "../shared/looper.js";
import { beadsInWords, drawNecklace } from "../shared/necklace.js";
import { widget } from "../shared/widget.js";
import { hitsOf, IN_VIEW, INSTRUMENTS, inView, toggled } from "./seats.js";

/**
 * @typedef {{ label: string, seconds: number, loops: import("./seats.js").Necklace[] }} Pace
 * @typedef {{ paces: Pace[], colours: string[] }} Data
 */

const FIRST_PLAYERS = 3;
const SILENT_COLOUR = "#8b8b95";

export default widget(({ root, signal }) => {
  const shelf = find(root, ".shelf", HTMLElement);
  const play = find(root, ".play", HTMLButtonElement);
  const others = find(root, ".others", HTMLButtonElement);
  const paces = find(root, ".pace", HTMLSelectElement);
  const speed = find(root, ".speed", HTMLSelectElement);
  /** @type {Data} */
  let data;
  /** @type {import("./seats.js").Seats} */
  let seats = INSTRUMENTS.map((_, seat) => (seat < FIRST_PLAYERS ? seat : null));
  /** @type {{ beads: SVGElement[], places: number[] }[]} */
  let sounding = [];
  /** @type {import("../shared/looper.js").Loop} */
  let loop;
  let page = 0;

  const looper = new Looper({
    loop: () => loop,
    show(place) {
      if (play.classList.contains("playing") !== looper.playing) {
        showPlayButton(play, looper.playing);
      }
      for (const { beads, places } of sounding) {
        const sounded = places.filter((one) => place !== null && one <= place).length;
        for (const [i, bead] of beads.entries()) bead.classList.toggle("now", i + 1 === sounded);
      }
    },
  });

  /**
   * @param {import("./seats.js").Necklace} necklace
   * @param {number} place
   */
  function card({ strokes, places }, place) {
    const seat = seats.indexOf(place);
    const ring = shape("svg", { role: "img", "aria-label": beadsInWords(strokes) });
    const colour = data.colours[seat] ?? SILENT_COLOUR;
    const beads = drawNecklace(/** @type {SVGSVGElement} */ (ring), strokes, colour);
    if (seat >= 0) sounding.push({ beads, places });
    const name = INSTRUMENTS[seat]?.name ?? "press to add";
    const made = element("button", { "aria-pressed": String(seat >= 0) }, ring, name);
    made.addEventListener("click", () => {
      seats = toggled(seats, place);
      draw();
      /** @type {HTMLElement} */ (shelf.children[place]).focus();
      if (!looper.playing && seats.includes(place)) looper.play();
    });
    return made;
  }

  function draw() {
    const pace = data.paces[paces.selectedIndex];
    if (!pace) return;
    const shown = inView(pace.loops, page);
    seats = seats.map((place) => (place !== null && place < shown.length ? place : null));
    sounding = [];
    shelf.replaceChildren(...shown.map(card));
    others.hidden = pace.loops.length <= IN_VIEW;
    loop = { seconds: pace.seconds / Number(speed.value), hits: hitsOf(shown, seats) };
  }

  function turnPage() {
    page += 1;
    draw();
  }

  for (const menu of [paces, speed]) menu.addEventListener("change", draw, { signal });
  others.addEventListener("click", turnPage, { signal });
  play.addEventListener("click", () => looper.toggle(), { signal });
  signal.addEventListener("abort", () => looper.retire());
  showPlayButton(play, false);

  return (/** @type {Data} */ sent) => {
    data = sent;
    const chosen = paces.value;
    paces.replaceChildren(...data.paces.map(({ label }) => element("option", {}, label)));
    if (data.paces.some(({ label }) => label === chosen)) paces.value = chosen;
    draw();
  };
});
