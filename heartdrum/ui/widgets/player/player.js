// The player: its buttons, and the pictures that follow one playhead.

import { takeCue } from "../shared/cue.js";
import { find, showPlayButton } from "../shared/dom.js";
import { clamp, clockText, countUpTo } from "../shared/numbers.js";
import { indexAt, placeAt, timeAt, timeOf } from "../shared/places.js";
import { Playback } from "../shared/playback.js";
import { widget } from "../shared/widget.js";
import { Lane } from "./lane.js";
import { Overview } from "./overview.js";
import { Ring } from "./ring.js";
import { Sheet } from "./sheet.js";

/**
 * @typedef {object} Picture
 * @property {number[]} number the class that plays at each beat; 0 is none
 * @property {number[]} length
 * @property {number[]} place
 * @property {number[]} word
 * @property {Record<string, { label: string, about: string, colour: string }>} patterns
 * @property {{ lines: string[], legend: string }} [sheet]
 * @property {import("./overview.js").Whole} [overview]
 * @typedef {import("../shared/transport.js").Passage
 *   & import("../shared/stage/stage.js").Beats & Picture} Passage
 * @typedef {{ rows: import("../shared/stage/names.js").Row[], beats: number, label: string,
 *   digits: boolean, least_swing: number | null } & Record<string, unknown>} Parts
 * @typedef {import("../shared/playback.js").Feed<Passage>
 *   & { parts: Parts, narrow: boolean, simulated: boolean }} Data
 */

const NARROW_PX = 520;

class Player {
  #lit = -1;
  #wantsTwin = false;
  #switchesToTwin = false;

  /**
   * @param {import("../shared/widget.js").Host} host
   * @param {Data} data
   */
  constructor(host, data) {
    const { root, signal } = host;
    this.root = root;
    this.data = data;
    this.both = Boolean(data.parts.both);
    this.box = find(root, ".player", HTMLElement);
    this.playback = new Playback(host, data, {
      changed: () => this.#show(),
      moved: (time) => this.#follow(time),
      wishes: () => ({ narrow: this.#narrow, twin: this.#wantsTwin }),
    });
    const { playback } = this;
    this.lanes = ["original", "shuffled"].map(
      (version) => new Lane(host, version, (index) => this.#seek(version, index)),
    );
    this.overview = new Overview(host, (share) => playback.goTo({ share }));
    this.sheet = new Sheet(host, (index) => playback.seek(index));
    this.ring = new Ring(root);
    /** @type {Record<string, () => void>} */
    const presses = {
      ".play": () => playback.toggle(),
      ".loop": () => playback.setLoop(playback.transport.loop ? null : this.#beatsInView()),
      ".both": () => this.#showBoth(!this.both),
      ".clearest": () => playback.goTo({ beat: playback.passage.overview?.clearest ?? 0 }, true),
      "[data-version=original]": () => this.#hearTwin(false),
      "[data-version=shuffled]": () => this.#hearTwin(true),
    };
    for (const [selector, press] of Object.entries(presses)) {
      this.#button(selector).addEventListener("click", press, { signal });
    }
    const mixed = (/** @type {Event} */ event) => {
      if (this.data.parts.mixer && event instanceof CustomEvent) {
        playback.transport.setLevels(event.detail);
      }
    };
    addEventListener("heartdrum-levels", mixed, { signal });
    const resizing = new ResizeObserver(() => this.#resized());
    resizing.observe(this.box);
    signal.addEventListener("abort", () => resizing.disconnect());
    playback.start();
    if (takeCue()) playback.toggle();
  }

  /** @param {Data} data */
  update(data) {
    this.data = data;
    this.playback.update(data);
    if (this.#switchesToTwin && data.versions.shuffled) this.#hearTwin(true);
  }

  /** The server sends the shuffled version only once it is asked for. */
  #askForTwin() {
    this.#wantsTwin = true;
    if (!this.data.versions.shuffled) this.playback.ask({ beat: this.playback.place().beat });
  }

  /** @param {boolean} twin */
  #hearTwin(twin) {
    if (twin) this.#askForTwin();
    this.#switchesToTwin = twin && !this.data.versions.shuffled;
    if (!this.#switchesToTwin) this.playback.switchTo(twin ? "shuffled" : "original");
  }

  get #narrow() {
    return this.box.clientWidth < NARROW_PX;
  }

  get #heard() {
    return /** @type {Lane} */ (
      this.lanes.find(({ version }) => version === this.playback.version)
    );
  }

  /** @param {string} selector */
  #button(selector) {
    return find(this.root, `button${selector}`, HTMLButtonElement);
  }

  /**
   * @param {string} version
   * @param {number} index
   */
  #seek(version, index) {
    if (version !== this.playback.version) this.playback.switchTo(version);
    this.playback.seek(clamp(index, 0, this.playback.passage.time.length - 1));
  }

  /** @param {boolean} both */
  #showBoth(both) {
    this.both = both;
    if (both) this.#askForTwin();
    this.#redraw();
  }

  #beatsInView() {
    const [{ passage, transport }, { left, span }] = [this.playback, this.#heard.stage];
    const now = indexAt(passage, transport.position());
    const first = Math.min(now, countUpTo(passage.time, left));
    const last = Math.max(now + 1, indexAt(passage, left + span));
    return { from: timeOf(passage, first), until: timeOf(passage, last) };
  }

  #resized() {
    const { data, playback } = this;
    const wrongLines = data.parts.sheet && this.box.clientWidth && this.#narrow !== data.narrow;
    if (wrongLines) playback.ask({ beat: playback.place().beat });
    this.#redraw();
  }

  #redraw() {
    this.#show();
    this.#follow(this.playback.transport.position());
  }

  #show() {
    const { playback, data } = this;
    const { parts, versions } = data;
    const two = this.both && Boolean(versions.shuffled);
    for (const node of this.root.querySelectorAll("[data-part]")) {
      const part = node.getAttribute("data-part") ?? "";
      node.toggleAttribute("hidden", !parts[part] || (two && part === "sheet"));
    }
    /** @type {Parts["rows"]} a sheet has no room beside its twin, so the drum stands in for it */
    const pair = parts.sheet
      ? ["pulse", "drum"]
      : parts.rows.filter((row) => row === "pulse" || row === "drum");
    const rows = two ? pair : parts.rows;
    this.box.classList.toggle("two", two);
    this.box.classList.toggle("tall", Boolean(parts.tall));
    const height = two ? 2 * rows.length : Math.max(1.6, rows.length) + (parts.sheet ? 2.4 : 0);
    this.box.style.setProperty("--rows", String(height));
    this.box.style.setProperty("--lane-rows", String(Math.max(1.6, rows.length)));
    find(this.root, ".scene", HTMLElement).hidden = !rows.length;
    find(this.root, ".clock", HTMLElement).hidden = !rows.length;
    for (const { version, section, stage } of this.lanes) {
      const [passage, heard] = [versions[version], version === playback.version];
      section.hidden = !heard && !two;
      section.classList.toggle("heard", heard);
      const { beats, digits, least_swing: leastSwing } = parts;
      if (passage) stage.show(passage, { rows, beats, digits, leastSwing });
      this.#button(`[data-version=${version}]`).setAttribute("aria-pressed", String(heard));
    }
    const name = data.simulated ? "Simulated" : "Real";
    this.#button("[data-version=original]").textContent = name;
    find(this.root, "section h2", HTMLElement).textContent = `${name}: the beats in their order`;
    showPlayButton(this.#button(".play"), playback.playing, parts.label);
    this.#button(".both").setAttribute("aria-pressed", String(two));
    this.#button(".loop").setAttribute("aria-pressed", String(Boolean(playback.transport.loop)));
    const whole = playback.passage.overview;
    if (whole) this.overview.show(whole, playback.version === "shuffled");
    this.#button(".clearest").disabled = typeof whole?.clearest !== "number";
    this.#lit = -1;
  }

  /** @param {number} time */
  #follow(time) {
    const [{ passage, transport }, heard] = [this.playback, this.#heard];
    heard.stage.moveTo(time, { hold: Boolean(transport.loop) });
    this.ring.breathe(heard.stage.fullness());
    for (const lane of this.lanes) {
      const other = this.data.versions[lane.version];
      if (lane === heard || !other) continue;
      lane.stage.moveTo(timeAt(other, placeAt(passage, time)), { anchor: heard.stage.anchor });
    }
    const index = indexAt(passage, time);
    if (index === this.#lit) return;
    this.#lit = index;
    const [clock, whole] = [Number(passage.clock[index]), passage.overview];
    this.box.dataset.beat = String(passage.beat[index]);
    const total = whole ? ` / ${clockText(whole.end)}` : "";
    find(this.root, ".clock", HTMLElement).textContent = clockText(clock) + total;
    this.ring.show(passage, index);
    this.sheet.show(passage, index);
    if (whole) this.overview.mark(heard.stage, time, clock);
    // A screen reader would talk over the drums.
    if (!transport.playing) heard.describe(passage, index);
  }
}

export default widget((host) => {
  /** @type {Player | null} */
  let player = null;
  return (/** @type {Data} */ data) => {
    if (player) player.update(data);
    else player = new Player(host, data);
  };
});
