// A live recording. It belongs to the browser tab, so it outlasts a page change and a reload.

import { recordings } from "../storage/recordings.js";
import { stayAwake } from "./awake.js";
import { Pacer } from "./pacer.js";
import { newRecord, storedRecord, storeRecord } from "./record.js";

/**
 * @import { Kind, LiveRecord } from "./record.js"
 *
 * @typedef {object} Sink what a source gives its beats to
 * @property {LiveRecord} record
 * @property {() => number} now
 * @property {(count: number) => void} added so many intervals have been put into the record
 * @property {(message: string) => void} say
 * @property {(why: string) => void} halt
 *
 * @typedef {object} Source
 * @property {number} delay seconds from a beat to its sound
 * @property {() => Promise<void>} start throws what the user should be told
 * @property {() => void} interrupt time has been lost
 * @property {() => void} stop
 * @property {(seconds: number, now: number) => void} [advance]
 * @property {import("./finger.js").Finger} [finger]
 *
 * @typedef {"none" | "tapped" | "paced"} Breathing
 */

const TICK_S = 0.05;
// A tab in the background ticks once a second. Longer than this, and the machine has slept.
const ASLEEP_S = 10;
const RESUMABLE_S = 600;
const STORE_EVERY_MS = 3000;
const NO_ROOM = "The browser's storage is full or off, so a reload would lose these beats.";

/** Dispatches "change", and "beat" with `{ due, quicker }`: in how many seconds it should sound. */
class LiveSession extends EventTarget {
  pacer = new Pacer();
  /** @type {Breathing} */
  breathing = "none";
  /** @type {LiveRecord | null} until the tab holds the recording that is made of it */
  record = storedRecord();
  /** @type {Source | null} */
  source = null;
  message = "";
  warning = "";
  ticked = 0;
  /** @type {number[]} */
  #timers = [];

  constructor() {
    super();
    recordings.addEventListener("change", () => {
      if (!this.record || !recordings.hasFinished(this.record.id)) return;
      this.record = null;
      this.say("");
    });
    addEventListener("pagehide", () => this.source && this.#store());
    document.addEventListener("visibilitychange", () => {
      if (!this.source) return;
      if (!document.hidden) stayAwake(true);
      else if (this.source.finger) this.halt("The camera went off when you left the page.");
      else this.#store();
    });
  }

  /** Seconds since the recording began. */
  now() {
    return (Date.now() - (this.record?.started ?? 0)) / 1000;
  }

  /** The pacer's phase between two ticks. */
  pacerPhase() {
    return this.pacer.phaseIn(Math.min(4 * TICK_S, this.now() - this.ticked));
  }

  /** Whether more may be added to the record. After long, it is another occasion. */
  get resumable() {
    const { times = [], frames = [] } = this.record ?? {};
    return this.now() - Math.max(times.at(-1) ?? 0, (frames.at(-1)?.[0] ?? 0) / 1000) < RESUMABLE_S;
  }

  /** @param {string} message */
  say(message) {
    this.message = message;
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Goes on with the record if there is one.
   * @param {Kind} kind
   * @param {(sink: Sink) => Source} make
   */
  async start(kind, make, simulated = false) {
    this.record ??= newRecord(kind, simulated);
    this.record.simulated ||= simulated;
    const source = make({
      record: this.record,
      now: () => this.now(),
      added: (count) => this.#announce(count),
      say: (message) => this.say(message),
      halt: (why) => this.halt(why),
    });
    this.source = source;
    this.say("");
    try {
      await source.start();
    } catch (error) {
      if (this.source === source) this.halt(/** @type {Error} */ (error).message);
    }
    if (this.source !== source) return;
    this.pacer.restart();
    this.ticked = this.now();
    this.#timers = [
      Number(setInterval(() => this.#tick(), 1000 * TICK_S)),
      Number(setInterval(() => this.#store(), STORE_EVERY_MS)),
    ];
    stayAwake(true);
  }

  /**
   * Switches the source off. What has been recorded stays, unless it is nothing.
   * @param {string} why
   */
  halt(why) {
    for (const timer of this.#timers) clearInterval(timer);
    this.source?.stop();
    [this.source, this.pacer.course] = [null, null];
    stayAwake(false);
    if (!this.record?.intervals.length && !this.record?.frames.length) this.record = null;
    this.#store();
    this.say(why);
  }

  discard() {
    this.record = null;
    this.halt("");
  }

  #tick() {
    const { record, source, pacer } = this;
    if (!record || !source) return;
    const now = this.now();
    // A clock that has been set back is as unknown as one that has slept.
    if (now < this.ticked - 1 || now - this.ticked > RESUMABLE_S) {
      return this.halt("Recording ended when this device slept. The beats so far are kept.");
    }
    if (now - this.ticked > ASLEEP_S) {
      this.ticked = now;
      pacer.restart();
      source.interrupt();
      this.say("This device slept, which leaves a gap. Recording goes on.");
    }
    while (this.ticked + TICK_S <= now) {
      this.ticked += TICK_S;
      const breath = pacer.advance(TICK_S, this.ticked, record.stages);
      if (breath && this.breathing === "paced" && record.source !== "replay") {
        record.paced.push(breath);
      }
      source.advance?.(TICK_S, this.ticked);
    }
  }

  /** @param {number} count */
  #announce(count) {
    const { intervals = [], times = [] } = this.record ?? {};
    // A camera confirms its first few beats all at once, when only the last is news.
    for (let i = times.length - (this.source?.finger ? 1 : count); i < times.length; i++) {
      const [interval, time] = [Number(intervals[i]), Number(times[i])];
      const joined = Math.abs(time - Number(times[i - 1]) - interval / 1000) < 0.2;
      const quicker = joined ? interval < Number(intervals[i - 1]) : null;
      const due = time + (this.source?.delay ?? 0) - this.now();
      this.dispatchEvent(new CustomEvent("beat", { detail: { due, quicker } }));
    }
    this.dispatchEvent(new Event("change"));
  }

  #store() {
    this.warning = storeRecord(this.record) ? "" : NO_ROOM;
  }
}

export const live = new LiveSession();
