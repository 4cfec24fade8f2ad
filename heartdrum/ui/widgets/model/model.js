// A model heart whose controls act while it sounds.

import { element, find, showPlayButton } from "../shared/dom.js";
import { widget } from "../shared/widget.js";
import { Model, resonantSwingMs, seededChance } from "./heart.js";
import { lockingMap } from "./map.js";
import { Performer } from "./performer.js";
import { Pictures } from "./pictures.js";
import { Run } from "./run.js";
import { sliderOf } from "./sliders.js";

/**
 * @import { Heart, Region } from "./heart.js"
 * @import { Host } from "../shared/widget.js"
 */

/**
 * Python's `ModelOptions`, and what follows from them.
 * @typedef {object} Setting
 * @property {(keyof Heart)[]} sliders
 * @property {Record<keyof Heart, import("./sliders.js").Slider>} controls
 * @property {boolean} map
 * @property {boolean} wheel
 * @property {boolean} unrolled
 * @property {("breath" | "pulse" | "drum")[]} rows
 * @property {boolean} verdict
 * @property {boolean} keep
 * @property {Heart} start
 * @property {number} speed
 * @property {number[]} speeds
 * @property {boolean} resonant
 * @property {boolean} report
 * @property {number} seed
 * @property {Region[]} regions
 * @typedef {{ setting: Setting, start: Partial<Heart>, kept: Partial<Heart> | null }} Data
 */

// A report reruns the page, so it waits until the hand has rested this long.
const REST_MS = 250;

export default widget((host) => {
  /** @type {{ setting: string, ending: AbortController, update: (data: Data) => void } | undefined} */
  let built;
  host.signal.addEventListener("abort", () => built?.ending.abort());
  return (/** @type {Data} */ data) => {
    const setting = JSON.stringify(data.setting);
    // Under the same options the heart plays on, whatever else has changed.
    if (built?.setting !== setting) {
      built?.ending.abort();
      const ending = new AbortController();
      built = { setting, ending, update: build({ ...host, signal: ending.signal }, data) };
    }
    built.update(data);
  };
});

/**
 * @param {Host} host
 * @param {Data} data
 */
function build({ root, send, signal }, { setting, start, kept }) {
  const play = find(root, ".play", HTMLButtonElement);
  const keep = find(root, ".keep", HTMLButtonElement);
  const speed = find(root, "select", HTMLSelectElement);
  const map = find(root, ".map", SVGSVGElement);
  const { controls, regions, rows } = setting;
  const names = /** @type {(keyof Heart)[]} */ (Object.keys(controls));
  let heart = completed({ ...setting.start, ...start });
  let resting = 0;

  const run = new Run(new Model(regions, seededChance(setting.seed)), heart);
  const sound = {
    speed: setting.speed,
    shaker: rows.includes("breath"),
    drum: rows.includes("drum"),
  };
  const performer = new Performer(run, sound, showRun);
  const pictures = new Pictures(root, setting, performer, signal);
  const sliders = setting.sliders.map((name) => sliderOf(name, controls[name], change));
  const showOnMap =
    setting.map && lockingMap(map, { axes: controls, regions, moved: change }, signal);
  const values = () => Object.fromEntries(names.map((name) => [name, heart[name]]));

  /** @param {Heart} chosen */
  function completed(chosen) {
    if (!setting.resonant) return chosen;
    return { ...chosen, sinus_arrhythmia_ms: resonantSwingMs(chosen.breathing_rate_per_min) };
  }

  /** @param {Partial<Heart>} changed */
  function change(changed) {
    if (names.every((name) => (changed[name] ?? heart[name]) === heart[name])) return;
    heart = completed({ ...heart, ...changed });
    performer.setHeart(heart);
    showControls();
    clearTimeout(resting);
    if (setting.report) resting = setTimeout(() => send("values", values()), REST_MS);
  }

  function showControls() {
    for (const slider of sliders) slider.show(heart);
    if (showOnMap) showOnMap(heart);
    keep.textContent = names.every((name) => kept?.[name] === heart[name]) ? "Kept ✓" : "Keep this";
  }

  function showRun() {
    showPlayButton(play, performer.playing);
    pictures.refresh();
  }

  find(root, ".sliders", HTMLElement).replaceChildren(...sliders.map(({ label }) => label));
  speed.replaceChildren(
    ...setting.speeds.map((value) =>
      element("option", { value }, value === 1 ? "Real speed" : `${value} × speed`),
    ),
  );
  speed.value = String(setting.speed);
  map.toggleAttribute("hidden", !setting.map);
  keep.hidden = !setting.keep;
  const toggle = () => (performer.playing ? performer.pause() : performer.play());
  play.addEventListener("click", toggle, { signal });
  speed.addEventListener("change", () => performer.setSpeed(Number(speed.value)), { signal });
  // The time makes each press a new value, so the same heart can be kept twice.
  keep.addEventListener("click", () => send("keep", { values: values(), at: Date.now() }), {
    signal,
  });
  signal.addEventListener("abort", () => {
    clearTimeout(resting);
    performer.pause();
  });
  showRun();

  return (/** @type {Data} */ data) => {
    kept = data.kept;
    showControls();
  };
}
