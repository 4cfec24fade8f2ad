// The verdict, the wheel and the rows, all of the moment that is being heard.

import { find } from "../shared/dom.js";
import { countUpTo } from "../shared/numbers.js";
import { Stage } from "../shared/stage/stage.js";
import { Wheel } from "../shared/wheel.js";
import { TICKS_PER_S } from "./heart.js";
import { judge } from "./locking.js";
import { Strip } from "./strip.js";
import { verdictWords } from "./words.js";

/**
 * @import { Beat } from "./heart.js"
 * @import { Setting } from "./model.js"
 * @import { Performer } from "./performer.js"
 */

const BEATS_IN_VIEW = 28;
// A row that zoomed to fit would hide how much the pulse sways.
const LEAST_SWING_BPM = { usual: 9, resonant: 18 };
const ROW_HEIGHT_REM = 4.9;

export class Pictures {
  /** @type {Beat[]} */
  #beats = [];
  /** @type {Beat | undefined} the last beat heard when the verdict was given */
  #judged;
  #frame = 0;

  /**
   * @param {ShadowRoot} root
   * @param {Setting} setting
   * @param {Performer} performer
   * @param {AbortSignal} signal
   */
  constructor(root, setting, performer, signal) {
    this.performer = performer;
    this.regions = setting.regions;
    this.verdict = find(root, ".verdict", HTMLElement);
    this.verdict.hidden = !setting.verdict;
    this.wheelSvg = find(root, ".wheel", SVGSVGElement);
    this.wheel = setting.wheel ? new Wheel(this.wheelSvg) : null;
    find(root, "figure", HTMLElement).hidden = !setting.wheel;
    const strip = find(root, ".strip", HTMLElement);
    strip.hidden = !setting.unrolled;
    this.strip = setting.unrolled ? new Strip(strip) : null;
    const { rows } = setting;
    const leastSwing = LEAST_SWING_BPM[setting.resonant ? "resonant" : "usual"];
    const place = find(root, ".timeline", HTMLElement);
    place.hidden = !rows.length;
    place.style.height = `var(--scene, ${ROW_HEIGHT_REM * Math.max(2, rows.length) + 1}rem)`;
    this.stage = rows.length
      ? new Stage(place, { rows, beats: BEATS_IN_VIEW, live: true, leastSwing }, signal)
      : null;
    this.stage?.window.setAttribute("role", "img");
  }

  /** After the run has changed, started or stopped. */
  refresh() {
    const { run } = this.performer;
    this.#beats = run.beats;
    const time = this.#beats.map((beat) => beat.time);
    const rate = time.slice(1).map((at, before) => 60 / (at - Number(time[before])));
    this.stage?.show({
      // Fixed, so that a quicker pulse is seen as closer beats.
      pace: 1,
      first: run.latest.count - rate.length,
      time: time.slice(1),
      clock: time.slice(1),
      rate,
      stroke: rate.map((now, index) => (index ? now > Number(rate[index - 1]) : null)),
      breath: {
        source: "simulated",
        time: run.moments.map(({ tick }) => tick / TICKS_PER_S),
        level: run.moments.map(({ breath }) => Math.cos(2 * Math.PI * breath)),
      },
    });
    this.#draw();
  }

  #draw() {
    const { time, run, playing } = this.performer;
    const times = this.#beats.map((beat) => beat.time);
    const heard = this.#beats.slice(0, countUpTo(times, time));
    if (heard.at(-1) !== this.#judged) this.#showVerdict(heard);
    this.wheel?.draw(
      run.breathAt(time),
      heard.map(({ breath }) => breath),
    );
    this.strip?.draw(time, heard);
    this.stage?.moveTo(time);
    cancelAnimationFrame(this.#frame);
    if (playing) this.#frame = requestAnimationFrame(() => this.#draw());
  }

  /** @param {Beat[]} heard */
  #showVerdict(heard) {
    this.#judged = heard.at(-1);
    const verdict = judge(heard, this.regions);
    const [headline, detail] = verdictWords(verdict);
    const status = find(this.verdict, "b", HTMLElement);
    // Writing the same words again would make a screen reader repeat them on every beat.
    if (status.textContent !== headline) status.textContent = headline;
    find(this.verdict, "span", HTMLElement).textContent = detail;
    this.verdict.dataset.state = verdict.state;
    this.strip?.describe(Boolean(verdict.ratio));
    const marks = verdict.ratio ? `stand in ${verdict.ratio.beats} spokes` : "creep round it";
    this.wheelSvg.setAttribute("aria-label", `The wheel of the breath. The beats' marks ${marks}.`);
    const rates = heard.slice(-12).flatMap(({ time }, index, recent) => {
      const before = recent[index - 1];
      return before ? Math.round(60 / (time - before.time)) : [];
    });
    this.stage?.window.setAttribute(
      "aria-label",
      `The last beats along time. The pulse swings between ${Math.min(...rates)} and ` +
        `${Math.max(...rates)} a minute.`,
    );
  }
}
