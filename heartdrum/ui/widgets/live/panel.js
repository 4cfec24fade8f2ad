// What Breathe and My heart share: starting and keeping, the message, the trace and the sound.

import { find, write } from "../shared/dom.js";
import { speaker } from "../shared/speaker.js";
import { BreathByHand } from "./breath_by_hand.js";
import { live } from "./session.js";
import { drawTrace } from "./trace.js";
import { RATE_HZ } from "./upstrokes.js";
import { Viewfinder } from "./viewfinder.js";
import { Voice } from "./voice.js";

/**
 * @typedef {object} View
 * @property {() => Promise<void>} start
 * @property {() => void} draw
 * @property {(quicker: boolean | null) => void} heard
 * @property {() => boolean} [showsWave] whether a camera's wave is drawn, and not the pulse
 * @property {() => void} [sending] the record is on its way to the server
 * @property {() => void} [refused]
 *
 * @typedef {object} Breath what shows the breathing
 * @property {() => number | null} animate returns how full the chest should be, if it is paced
 * @property {() => void} [draw]
 * @property {() => void} [focus]
 *
 * @typedef {{ id: string, why: string, number: number } | null} Refusal
 */

const RETRY_MS = 4000;
const CAMERA_UNSEEN_MS = 3000;
const TRACE_BEATS = 70;
const WAITING = "An unfinished recording is waiting. Go on with it, keep it, or cancel it.";
let panels = 0;

export class Panel {
  voice = new Voice();
  retired = false;
  #sending = 0;
  #tries = Date.now();
  #frame = 0;

  /**
   * @param {import("../shared/widget.js").Host} host
   * @param {View} view
   * @param {Breath} breath
   */
  constructor(host, view, breath = new BreathByHand(host)) {
    const { root, signal } = host;
    this.host = host;
    this.view = view;
    this.breath = breath;
    new Viewfinder(find(root, ".viewfinder", HTMLElement), live, signal);
    /** @type {Record<string, (button: HTMLButtonElement) => unknown>} */
    const presses = {
      ".start": () => this.start(),
      ".stop": () => this.keep(),
      ".discard": (button) => this.#discard(button),
      ".sound": () => Object.assign(this.voice, { beats: !this.voice.beats }),
      ".tone": () => Object.assign(this.voice, { tone: !this.voice.tone }),
    };
    for (const [selector, press] of Object.entries(presses)) {
      const button = find(root, selector, HTMLButtonElement);
      const pressed = () => {
        press(button);
        this.draw();
      };
      button.addEventListener("click", pressed, { signal });
    }
    const discard = this.button(".discard");
    discard.addEventListener("blur", () => this.#doubt(discard, false), { signal });
    live.addEventListener("change", () => this.draw(), { signal });
    live.addEventListener("beat", (event) => this.#beat(event), { signal });
    panels++;
    if (live.record && !live.source) live.message = WAITING;
    signal.addEventListener("abort", () => this.#end());
  }

  /** @param {string} selector */
  button(selector) {
    return find(this.host.root, selector, HTMLButtonElement);
  }

  /**
   * @param {string} selector
   * @param {string} text
   */
  write(selector, text) {
    write(find(this.host.root, selector, HTMLElement), text);
  }

  async start() {
    speaker.claim(this);
    this.breath.focus?.();
    await this.view.start();
  }

  /** For the speaker, when something else begins to play. */
  pause() {
    this.voice.pause();
  }

  /** The record stays in the tab until the recording has come back, so it can be sent again. */
  keep() {
    const send = () => {
      if (!live.record) return this.#stopSending();
      this.view.sending?.();
      this.host.trigger("finished", { ...live.record, number: ++this.#tries });
    };
    this.#sending ||= Number(setInterval(send, RETRY_MS));
    live.halt(live.record ? "Reading your beats…" : "");
    send();
  }

  /** @param {Refusal} refusal the server's answer to a record of which it made no recording */
  answered(refusal) {
    if (!this.#sending || refusal?.number !== this.#tries) return;
    this.#stopSending();
    this.view.refused?.();
    live.say(refusal.why);
  }

  draw() {
    const { source, record, message, warning } = live;
    const idle = !source && !this.#sending;
    this.write(".message", `${message} ${warning}`.trim());
    this.write(".start", record && !source ? "Go on" : "Start");
    this.button(".start").hidden = !idle || Boolean(record && !live.resumable);
    this.button(".stop").hidden = !record;
    this.button(".stop").disabled = Boolean(this.#sending);
    this.button(".discard").hidden = !record;
    this.button(".sound").setAttribute("aria-pressed", String(this.voice.beats));
    this.button(".tone").setAttribute("aria-pressed", String(this.voice.tone));
    const trace = find(this.host.root, ".trail path", SVGPathElement);
    const rates = record?.intervals.slice(-TRACE_BEATS).map((interval) => 60_000 / interval);
    const finger = this.view.showsWave?.() === false ? undefined : source?.finger;
    if (finger) drawTrace(trace, finger.wave, 6 * RATE_HZ, 0.3);
    else drawTrace(trace, rates ?? [], TRACE_BEATS, 6);
    this.write(
      ".traced",
      finger ? "The blood in your fingertip, in the last seconds" : "The pulse: ↑ faster",
    );
    this.breath.draw?.();
    this.view.draw();
    if (!this.#frame) this.#animate();
  }

  #animate() {
    this.voice.breathe(this.breath.animate());
    const moves = live.source && live.breathing === "paced" && !this.retired;
    this.#frame = moves ? requestAnimationFrame(() => this.#animate()) : 0;
  }

  /** @param {Event} event */
  #beat(event) {
    const { due, quicker } = /** @type {CustomEvent} */ (event).detail;
    // A clocked heart that catches up with a stalled page has nothing to play.
    if (due < -0.5 && live.source?.advance) return this.view.heard(quicker);
    const wait = this.voice.beat(due, quicker);
    setTimeout(() => this.retired || this.view.heard(quicker), 1000 * wait);
  }

  /** @param {HTMLButtonElement} button */
  #discard(button) {
    const worthAsking = (live.record?.intervals.length ?? 0) > 20 && !button.dataset.asked;
    this.#doubt(button, worthAsking);
    if (worthAsking) return;
    this.#stopSending();
    this.view.refused?.();
    live.discard();
  }

  /**
   * @param {HTMLButtonElement} button
   * @param {boolean} asking
   */
  #doubt(button, asking) {
    button.dataset.asked = asking ? "yes" : "";
    button.textContent = asking ? "Discard?" : "Cancel";
  }

  #stopSending() {
    clearInterval(this.#sending);
    this.#sending = 0;
  }

  #end() {
    this.retired = true;
    this.#stopSending();
    cancelAnimationFrame(this.#frame);
    this.pause();
    panels--;
    const unseen = () => !panels && live.source?.finger;
    const why = "The camera went off when you left the page.";
    setTimeout(() => unseen() && live.halt(why), CAMERA_UNSEEN_MS);
  }
}
