// My heart: a ring fills with good beats from the camera or a strap, and then they are played.

import { Panel } from "../live/panel.js";
import { live } from "../live/session.js";
import { howToStart, startOwn } from "../live/sources.js";
import { cuePlayer } from "../shared/cue.js";
import { find, reducedMotion, setAttributes } from "../shared/dom.js";
import { clockText } from "../shared/numbers.js";
import { widget } from "../shared/widget.js";

/** @typedef {{ source: "camera" | "strap", refusal: import("../live/panel.js").Refusal }} Data */

const GOAL_S = 120;
const PULSE_BEATS = 6;
const seconds = (/** @type {number[]} */ intervals) =>
  intervals.reduce((sum, interval) => sum + interval, 0) / 1000;

export default widget((host) => {
  const { root, signal } = host;
  const dial = find(root, ".dial svg", SVGSVGElement);
  /** @type {Data} */
  let data;
  let before = seconds(live.record?.intervals ?? []);

  function draw() {
    const { record, source, breathing } = live;
    const intervals = record?.intervals ?? [];
    const [gathered, latest] = [seconds(intervals), intervals.slice(-PULSE_BEATS)];
    const beating = source && latest.length && (source.finger?.advice ?? "good") === "good";
    const pulse = Math.round((60 * latest.length) / seconds(latest));
    panel.write(".pulse", beating ? `${pulse} a minute` : "Good beats");
    panel.write(".gathered", `${clockText(gathered)} of ${clockText(GOAL_S)}`);
    dial.style.setProperty("--share", String(Math.min(1, gathered / GOAL_S)));
    setAttributes(dial, { "aria-valuenow": Math.floor(gathered), "aria-valuemax": GOAL_S });
    const isOther = record && (record.source !== data.source || Boolean(record.experiment));
    if (isOther) panel.button(".start").hidden = true;
    const otherwise = record ? "" : howToStart(data.source);
    panel.write(".how", isOther ? "Finish or cancel the other live recording first." : otherwise);
    find(root, ".how", HTMLElement).hidden = Boolean(live.message || record) && !isOther;
    find(root, ".recorder", HTMLElement).classList.toggle("running", Boolean(source));
    find(root, "figure", HTMLElement).hidden = !record;
    panel.button(".sound").hidden = !source;
    panel.button(".tone").hidden = !source || breathing !== "paced";
  }

  const panel = new Panel(host, {
    start: () => startOwn(data.source),
    draw,
    heard() {
      const swell = reducedMotion() ? {} : { transform: "scale(1.3)" };
      find(root, ".throb", SVGPathElement).animate([{ offset: 0, opacity: 1, ...swell }], 350);
    },
    sending: () => cuePlayer(true),
    refused: () => cuePlayer(false),
  });

  // Only on passing the goal, so that one can go on after the server has refused.
  function finishIfFull() {
    const gathered = seconds(live.record?.intervals ?? []);
    const filled = before < GOAL_S && gathered >= GOAL_S;
    before = gathered;
    if (filled) queueMicrotask(() => panel.keep());
  }
  live.addEventListener("beat", finishIfFull, { signal });
  if (!live.record) live.breathing = "none";

  return (/** @type {Data} */ latest) => {
    const changed = data && data.source !== latest.source;
    data = latest;
    if (changed && !live.record) live.say("");
    panel.answered(data.refusal);
    panel.draw();
  };
});
