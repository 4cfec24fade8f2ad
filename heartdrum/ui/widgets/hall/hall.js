// The teacher's screen: before a class, its lobby, the run, and the whole wave afterwards.

import { find, write } from "../shared/dom.js";
import { keepTelling } from "../shared/telling.js";
import { widget } from "../shared/widget.js";
import { teacher } from "../teaching/teacher.js";
import { wireButtons } from "./buttons.js";
import { showArrivals, showInvitation } from "./lobby.js";
import { momentOf, wordsFor } from "./moment.js";
import { Picture } from "./picture.js";
import { Sound } from "./sound.js";

/**
 * @import { Beat } from "../teaching/hearts.js"
 * @typedef {object} Data what the page knew when it last ran
 * @property {import("./lobby.js").Invitation | null} invitation
 * @property {boolean} over
 * @property {unknown} revision of the findings, which then take the picture's place; or null
 */

const TICK_MS = 50;
const LOST = "The connection to Heartdrum is lost. Trying again; the phones keep their beats.";

/**
 * Benchmarks count frames here, and hear when beats arrived and were drawn, on the server's clock.
 * @type {{ frames: number, onDrawn?: (beats: Beat[], arrived: number, drawn: number) => void }}
 */
const probe = { frames: 0 };
Object.assign(window, { heartdrumHall: probe });

/** Null without a run, and after a reload until the server has named the steps. */
function presentMoment() {
  const { steps, plan } = teacher;
  return plan.run && steps.length ? momentOf(steps, plan.run, teacher.now()) : null;
}

function presentView() {
  if (!teacher.steps.length || !teacher.code) {
    return teacher.open || teacher.reviving ? "waiting" : "before";
  }
  const moment = presentMoment();
  return moment ? (moment.over ? "over" : "running") : "lobby";
}

export default widget(({ root, send, signal }) => {
  const part = (/** @type {string} */ selector) => find(root, selector, HTMLElement);
  const [hall, sound] = [part(".hall"), new Sound()];
  /** @type {Data} */
  let data = { invitation: null, over: false, revision: null };
  /** @type {Picture | undefined} */
  let picture;
  /** @type {[Beat[], number][]} each message's beats, and when it arrived */
  let undrawn = [];
  let [view, muted, emptySince] = ["", false, Date.now()];

  function enter(/** @type {string} */ next) {
    view = hall.dataset.view = next;
    if (view === "running") sound.turn(!muted);
    if (picture) picture.stale = true;
    for (const one of root.querySelectorAll("[data-in]")) {
      one.toggleAttribute("hidden", !one.getAttribute("data-in")?.includes(view));
    }
  }

  // On a timer, as frames stop in a hidden tab and the sound must not.
  function tick() {
    const { steps, plan, room, hearts, connected } = teacher;
    const [next, moment] = [presentView(), presentMoment()];
    sound.follow(steps, plan.run, hearts, teacher.now());
    if (next !== view) enter(next);
    hall.classList.toggle("rehearsal", plan.rehearsal);
    hall.classList.toggle("folded", view === "over" && data.revision !== null);
    const code = teacher.code?.replace(/^.../, "$& ") ?? "";
    for (const one of root.querySelectorAll(".code, .corner-code")) write(one, code);
    const lost = !connected && view !== "before" && view !== "waiting";
    write(part(".trouble"), teacher.refusal || (lost ? LOST : ""));
    for (const one of root.querySelectorAll(".start, .skip, .end")) {
      one.toggleAttribute("disabled", !connected);
    }
    write(part(".sound"), sound.isOn ? "Turn sound off" : "Turn sound on");
    if (room.phones || view !== "lobby") emptySince = Date.now();
    if (view === "lobby") showArrivals(root, room, (Date.now() - emptySince) / 1000);
    if (!moment) return;
    const [task, look] = wordsFor(moment, hearts.byLine.size);
    write(part(".task"), task);
    write(part(".look"), look);
    const sending = `${room.pulses} of ${room.phones} are sending a pulse`;
    write(part(".count"), moment.over ? `${hearts.byLine.size} hearts are drawn` : sending);
  }

  function frame() {
    if (signal.aborted) return;
    requestAnimationFrame(frame);
    const moment = presentMoment();
    if (!moment) return;
    picture ??= new Picture(root, teacher.steps, signal);
    probe.frames++;
    if (!picture.draw(moment, teacher.hearts)) return;
    for (const [beats, arrived] of undrawn) probe.onDrawn?.(beats, arrived, teacher.now());
    undrawn = [];
  }

  const arrive = (/** @type {Event} */ event) => {
    if (picture) picture.stale = true;
    if (probe.onDrawn)
      undrawn.push([/** @type {CustomEvent} */ (event).detail.beats, teacher.now()]);
  };
  const toggleSound = () => {
    muted = sound.isOn;
    sound.turn(!muted);
  };
  // Only the run's end and a change to the findings run the page again.
  const isBehind = () =>
    teacher.connected &&
    data.invitation?.code === teacher.code &&
    (data.over !== (view === "over") ||
      (data.revision !== null && data.revision !== teacher.room.revision));
  const heard = keepTelling(isBehind, () => send("changed", Date.now()), signal);

  wireButtons(root, signal);
  part(".sound").addEventListener("click", toggleSound, { signal });
  teacher.addEventListener("lines", arrive, { signal });
  const ticking = setInterval(tick, TICK_MS);
  signal.addEventListener("abort", () => {
    clearInterval(ticking);
    sound.turn(false);
  });
  teacher.revive();
  requestAnimationFrame(frame);
  return (/** @type {Data} */ latest) => {
    data = latest;
    showInvitation(root, data.invitation);
    heard();
    tick();
  };
});
