// The room's pulses and their mean under one playhead, as more and more follow the pacer.

import { find, setAttributes, shape, showPlayButton } from "../shared/dom.js";
import { Looper } from "../shared/looper.js";
import { widget } from "../shared/widget.js";
import { HEARTS, heartOf, LOOP_S, meanOf, pacer, tapsOf, waveOf } from "./hearts.js";

// In a box of 100 by 100, which is stretched to fit.
const PACER = { middle: 10, scale: 8 };
const PULSE = { middle: 62, scale: 3.7 };

/**
 * @param {string} name
 * @param {number[]} values
 * @param {{ middle: number, scale: number }} row
 */
function line(name, values, { middle, scale }) {
  const points = values.map((value, i) => [
    (100 * i) / (values.length - 1),
    middle - scale * value,
  ]);
  return shape("polyline", { class: name, points: points.join(" ") });
}

export default widget(({ root, signal }) => {
  const picture = find(root, "svg", SVGSVGElement);
  const following = find(root, "input", HTMLInputElement);
  const alone = find(root, ".alone", HTMLButtonElement);
  const play = find(root, ".play", HTMLButtonElement);
  const playhead = shape("line", { class: "head", y2: 100, visibility: "hidden" });
  /** @type {import("../shared/looper.js").Hit[]} */
  let hits = [];
  let isAlone = false;

  const looper = new Looper({
    loop: () => ({ seconds: LOOP_S, hits }),
    show(place) {
      if (play.classList.contains("playing") !== looper.playing) {
        showPlayButton(play, looper.playing);
      }
      const x = 100 * (place ?? 0);
      setAttributes(playhead, { x1: x, x2: x, visibility: place === null ? "hidden" : "visible" });
    },
  });

  function draw() {
    const room = Array.from({ length: isAlone ? 1 : HEARTS }, (_, number) => {
      const heart = heartOf(number);
      return { heart, wave: waveOf(heart, number < following.valueAsNumber) };
    });
    hits = room.flatMap(({ heart, wave }) => tapsOf(heart, wave, room.length));
    const waves = room.map(({ wave }) => wave);
    const [watched = [], ...others] = waves;
    const mean = meanOf(waves);
    picture.replaceChildren(
      line("pacer", pacer, PACER),
      ...others.map((wave) => line("one", wave, PULSE)),
      ...(isAlone ? [] : [line("all", mean, PULSE)]),
      line("watched", watched, PULSE),
      playhead,
    );
    const span = Math.round(Math.max(...mean) - Math.min(...mean));
    find(root, ".told", HTMLElement).textContent =
      `${isAlone ? "One model heart. Its pulse" : `${HEARTS} model hearts. Their mean`} ` +
      `rises and falls by ${span} beat${span === 1 ? "" : "s"} a minute.`;
    find(root, ".count", HTMLElement).textContent = following.value;
    alone.setAttribute("aria-pressed", String(isAlone));
  }

  following.max = String(HEARTS);
  following.addEventListener("input", draw, { signal });
  alone.addEventListener(
    "click",
    () => {
      isAlone = !isAlone;
      draw();
    },
    { signal },
  );
  play.addEventListener("click", () => looper.toggle(), { signal });
  signal.addEventListener("abort", () => looper.retire());
  showPlayButton(play, false);
  return draw;
});
