// Draws the wheel, the synchrograms and the overview for one moment of a passage.

import { find, reducedMotion, setAttributes } from "../shared/dom.js";
import { clockText } from "../shared/numbers.js";
import { indexAt, timeOf } from "../shared/places.js";
import { TURNS_SHOWN, Wheel } from "../shared/wheel.js";
import { beatsInView, between, cutBetweenLines, nearestEpoch, pageFor } from "./layout.js";
import { Overview } from "./overview.js";
import { Unrolled } from "./unrolled.js";

/** @import { Epoch, Page, Passage, Row } from "./layout.js" */

/**
 * What `__init__.py` sends.
 * @typedef {object} Data
 * @property {import("../shared/playback.js").Feed<Passage>} feed
 * @property {import("./overview.js").Whole} overview
 * @property {Record<"wheel" | "unrolled" | "surrogate" | "epochs" | "overview" | "speed", boolean>} parts
 * @property {number[]} speeds
 * @property {number} speed
 * @property {number | null} breaths in one turn, if the user has chosen
 * @property {boolean} estimated
 * @property {string} title
 * @property {string} byChance
 */

const MOST_BEATS_A_BREATH = 16;
// Chance makes many brief epochs, and redrawing the picture for each would make it restless.
const BEATS_WORTH_A_NEW_TURN = 60;

export class Screen {
  /** @type {Page | null} */
  page = null;
  size = 0;
  /** @type {Epoch | undefined} the one that the turn is made to suit */
  #epoch;
  #stale = true;
  #breaths = 1;
  #beat = -1;

  /** @param {ShadowRoot} root */
  constructor(root) {
    this.root = root;
    this.wheel = new Wheel(find(root, ".wheel svg", SVGSVGElement));
    this.own = new Unrolled(find(root, ".own svg", SVGSVGElement));
    this.chance = new Unrolled(find(root, ".chance svg", SVGSVGElement));
    this.overview = new Overview(find(root, ".overview", HTMLElement));
  }

  /** The next `show` draws everything again. */
  invalidate() {
    this.#stale = true;
  }

  /**
   * @param {Data} data
   * @param {Passage} passage
   * @param {number} playhead in the score's seconds
   */
  show(data, passage, playhead) {
    const index = indexAt(passage, playhead);
    const [beat, { own, chance }] = [passage.first + index, passage.rows];
    if (this.#stale || beat !== this.#beat) this.#reach(data, passage, beat);
    const time = reducedMotion() ? timeOf(passage, index) : playhead;
    const phase = between(passage.time, own.phase, time);
    const oldest = Math.max(0, index - TURNS_SHOWN * this.#breaths * MOST_BEATS_A_BREATH);
    const marks = own.phase.slice(oldest, index + 1).filter((mark) => mark !== null);
    if (data.parts.wheel) this.wheel.draw(phase, marks, this.#breaths);
    this.own.move(time, beat, phase);
    if (chance) this.chance.move(time, beat, between(passage.time, chance.phase, time));
  }

  /**
   * What changes only from beat to beat.
   * @param {Data} data
   * @param {Passage} passage
   * @param {number} beat
   */
  #reach(data, passage, beat) {
    const size = this.#stale ? beatsInView(this.own.svg.getBoundingClientRect().width) : this.size;
    const page = pageFor(size === this.size ? this.page : null, beat, size, data.overview.beats);
    const epoch = nearestEpoch(passage.rows.own.epochs, page, beat);
    const hasJumped = page !== this.page || Math.abs(beat - this.#beat) > 1;
    const isLong = epoch && epoch.last - epoch.first >= BEATS_WORTH_A_NEW_TURN;
    const suited = hasJumped || isLong || !epoch || !this.#epoch ? epoch : this.#epoch;
    const isNew = this.#stale || page !== this.page || suited !== this.#epoch;
    [this.size, this.page, this.#epoch, this.#beat] = [size, page, suited, beat];
    this.#stale = false;
    if (isNew) this.#draw(data, passage, page);
    const seconds = passage.clock[beat - passage.first] ?? 0;
    const inside = data.parts.epochs && epoch && beat >= epoch.first && beat <= epoch.last;
    const named = epoch?.isNamed
      ? `an epoch of ${epoch.beats} to ${epoch.breaths}`
      : "a brief epoch";
    const where = inside ? `, in ${named}` : "";
    for (const slider of [this.overview.strip, this.own.svg]) {
      setAttributes(slider, {
        "aria-valuenow": Math.floor(seconds),
        "aria-valuetext": `${clockText(seconds)}${where}`,
      });
    }
    this.#say(".clock", clockText(seconds));
    find(this.root, ".synchrogram", HTMLElement).dataset.beat = String(beat);
  }

  /**
   * @param {Data} data
   * @param {Passage} passage
   * @param {Page} page
   */
  #draw({ parts, breaths: asked, overview }, passage, page) {
    const { own, chance } = passage.rows;
    const epoch = this.#epoch?.isNamed ? this.#epoch : undefined;
    const breaths = asked ?? epoch?.breaths ?? 1;
    const held = (/** @type {number} */ beat) => Math.max(0, beat - passage.first);
    const level = epoch
      ? own.phase.slice(
          held(Math.max(epoch.first, page.first)),
          held(Math.min(epoch.last, page.last)),
        )
      : [];
    const turn = { breaths, cut: epoch ? cutBetweenLines(level, epoch.beats / epoch.breaths) : 0 };
    const shown = (/** @type {Row} */ row) => (parts.epochs ? row : { ...row, epochs: [] });
    this.#breaths = breaths;
    this.own.draw(passage, shown(own), page, turn, true);
    if (chance) this.chance.draw(passage, shown(chance), page, turn, false);
    this.overview.holder.hidden = !parts.overview || overview.beats <= this.size;
    const [from, until] = [timeOf(passage, held(page.first)), timeOf(passage, held(page.last))];
    this.overview.draw(parts.epochs ? overview : { ...overview, shares: [] }, from, until);
    setAttributes(this.own.svg, {
      "aria-valuemin": Math.floor(overview.clock[0]),
      "aria-valuemax": Math.ceil(overview.clock[1]),
    });
    this.#say(".turn", ["one breath", "two breaths", "three breaths"][breaths - 1] ?? "");
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  #say(selector, text) {
    find(this.root, selector, HTMLElement).textContent = text;
  }
}
