// Breathe: a live heart beside the pacer, its necklace and its resonance.

import { find } from "../shared/dom.js";
import { beadsInWords, drawNecklace } from "../shared/necklace.js";
import { widget } from "../shared/widget.js";
import { Camera, whyNoCamera } from "./camera.js";
import { modelHeart, replay } from "./clocked.js";
import { chestAt, SWEEP_RATES } from "./pacer.js";
import { Panel } from "./panel.js";
import { live } from "./session.js";
import { Strap, whyNoStrap } from "./strap.js";

/**
 * @typedef {object} Data
 * @property {number | null} q
 * @property {number} resonant
 * @property {number | null} swing
 * @property {[number, number][]} sweep each rate with its swing
 * @property {number} length
 * @property {{ label: string, about: string, colour: string }} pattern
 * @property {{ name: string, simulated: boolean, intervals: number[] }} replay
 * @property {import("./panel.js").Refusal} refusal
 */

const RECENT_BEATS = 1500;
const FIRST_BEATS = 10;
const REPORT_MS = 2000;
const gaugeShare = (/** @type {number} */ q) => `${100 * Math.min(1, Math.log10(1 + q) / 2.3)}%`;

export default widget((host) => {
  const { root, signal } = host;
  const part = (/** @type {string} */ selector) => find(root, selector, HTMLElement);
  const menu = find(root, ".source", HTMLSelectElement);
  /** @type {Data} */
  let data;
  /** @type {(boolean | null)[]} */
  let ring = [];
  let [count, reported] = [0, ""];
  const isOwn = () => ["camera", "strap"].includes(menu.value);

  function start() {
    const { intervals, simulated } = data.replay;
    if (menu.value === "camera") return live.start("camera", (sink) => new Camera(sink));
    if (menu.value === "strap") return live.start("strap", (sink) => new Strap(sink));
    if (menu.value === "replay") {
      return live.start("replay", (sink) => replay(sink, intervals), simulated);
    }
    return live.start("model", (sink) => modelHeart(sink, () => chestAt(live.pacer.phase)), true);
  }

  function drawRing() {
    const { length, pattern } = data;
    const [svg, place] = [find(root, ".necklace", SVGSVGElement), (count + length - 1) % length];
    const beads = Array.from(
      { length },
      (_, i) => ring.at(-1 - ((place - i + length) % length)) ?? null,
    );
    const drawn = drawNecklace(svg, beads, pattern.colour, pattern.label);
    drawn[place]?.classList.toggle("now", count > 0);
    svg.setAttribute("aria-label", `Necklace: ${beadsInWords(beads)}`);
    panel.write(".pattern", count ? pattern.about : "The necklace forms as the beats come.");
  }

  function drawResonance() {
    const { q, swing, sweep } = data;
    const { intervals = [], simulated, stages = [] } = live.record ?? {};
    const words = q ? `Resonance Q = ${q.toFixed(q < 10 ? 1 : 0)}` : "Resonance shows after 20 s";
    panel.write(".q", words);
    part(".gauge").setAttribute("aria-label", words);
    part(".gauge i").style.width = gaugeShare(q ?? 0);
    part(".gauge u").style.left = gaugeShare(data.resonant);
    const facts = [`${intervals.length} beats${simulated ? " (simulated)" : ""}`];
    if (intervals.length) facts.push(`pulse ${Math.round(60_000 / Number(intervals.at(-1)))}`);
    if (swing && intervals.length) facts.push(`swing ${Math.round(swing)} ms`);
    panel.write(".count", facts.join(" · "));
    const [best] = [...sweep].sort((one, other) => other[1] - one[1]);
    const isDone = best && sweep.length === SWEEP_RATES.length && !live.pacer.course;
    const swings = sweep.map(([rate, size]) => `${rate} a minute: ${Math.round(size)} ms`);
    const verdict = isDone ? `The largest swing came at ${best[0]} breaths a minute. ` : "";
    panel.write(".result", verdict + swings.join(" · "));
    const ending = `End the sweep (step ${Math.max(1, stages.length)} of ${SWEEP_RATES.length})`;
    panel.write(".sweep", live.pacer.course ? ending : "Find my rate: sweep from 7 to 4.5");
  }

  const panel = new Panel(host, {
    start,
    showsWave: () =>
      live.source?.finger?.advice !== "good" || (live.record?.times.length ?? 0) < FIRST_BEATS,
    heard(quicker) {
      [ring, count] = [[...ring.slice(-11), quicker], count + 1];
      drawRing();
    },
    draw() {
      if (live.record) menu.value = live.record.source;
      menu.disabled = Boolean(live.record);
      part(".ways").hidden = !isOwn();
      drawResonance();
    },
  });

  function chosen() {
    const why = isOwn() && (menu.value === "camera" ? whyNoCamera() : whyNoStrap());
    if (why) menu.value = data.replay.intervals.length ? "replay" : "model";
    if (!isOwn()) live.breathing = "paced";
    live.say(why ? `${why} A replay works anywhere.` : "");
  }

  async function sweep() {
    if (live.pacer.course) live.pacer.course = null;
    else {
      live.breathing = "paced";
      if (!live.source && (!live.record || live.resumable)) await panel.start();
      if (!live.source || !live.record) return;
      const seconds = Number(find(root, ".stage", HTMLSelectElement).value);
      const steps = SWEEP_RATES.map((rate) => ({ rate, seconds }));
      Object.assign(live.record, { stages: [], experiment: null });
      live.pacer.follow({ steps, index: 0, done: 0 });
    }
    panel.draw();
  }

  function report() {
    const { record } = live;
    const state = record?.times.length ? `${record.id}/${record.times.length}` : "";
    if (state === reported) return;
    reported = state;
    const [intervals, times] = [record?.intervals, record?.times].map((all) =>
      all?.slice(-RECENT_BEATS),
    );
    host.send(
      "recent",
      record && { ...record, intervals, times, frames: [], tapped: [], paced: [] },
    );
  }

  menu.addEventListener("change", chosen, { signal });
  part(".sweep").addEventListener("click", sweep, { signal });
  const reporting = setInterval(report, REPORT_MS);
  signal.addEventListener("abort", () => clearInterval(reporting));
  if (!live.source) live.breathing = "paced";

  return (/** @type {Data} */ latest) => {
    data = latest;
    const option = find(root, "[value=replay]", HTMLOptionElement);
    option.textContent = `Replay of ${data.replay.name}`;
    option.disabled = !data.replay.intervals.length;
    panel.answered(data.refusal);
    panel.draw();
    drawRing();
  };
});
