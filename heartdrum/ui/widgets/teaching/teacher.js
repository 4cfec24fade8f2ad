// The class that this tab teaches. It outlives page changes, and refills a server that forgot it.

import { Line } from "../shared/line.js";
import { read, tabStorage, write } from "../storage/browser.js";
import { answerCopies, isCopy } from "./copies.js";
import { Hearts } from "./hearts.js";

/**
 * @import { Step } from "../live/pacer.js"
 * @typedef {{ id: string, start: number, end: number | null }} Run on the server's clock
 * @typedef {{ phones: number, pulses: number, revision: unknown, votes: any }} Room
 *
 * @typedef {object} Plan
 * @property {"lobby" | "experiment" | "result" | "vote"} showing
 * @property {boolean} rehearsal
 * @property {Run | null} run
 * @property {Record<string, any>} polls
 * @property {string | null} poll
 */

const STORED = "heartdrum-class-1";
const KEY_BYTES = 16;
/** After any other refusal the key is kept, and a reload tries again. */
const FINAL = ["ended", "replaced", "taken"];
/** @type {Plan} */
const LOBBY = { showing: "lobby", rehearsal: false, run: null, polls: {}, poll: null };
/** @type {Room} */
const EMPTY = { phones: 0, pulses: 0, revision: null, votes: {} };

/** @param {number} bytes */
export function randomHex(bytes) {
  const drawn = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(drawn, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Says "lines" with each such message, and "change" when anything else has changed. */
class Teacher extends EventTarget {
  /** @type {string | null} whoever has it steers the class */
  key = null;
  /** @type {string | null} null until the server has first answered */
  code = null;
  plan = LOBBY;
  room = EMPTY;
  /** @type {Step[]} */
  steps = [];
  /** The run's beats, in memory only. */
  hearts = new Hearts();
  /** Whether the server has welcomed this tab since the connection last dropped. */
  connected = false;
  /** True after a reload, until it is known whether the stored class is this tab's. */
  reviving = false;
  /** The server's last refusal, as a sentence. */
  refusal = "";
  /** @type {Line | null} */
  #line = null;

  get open() {
    return this.key !== null;
  }

  /** Seconds on the server's clock. */
  now() {
    return this.#line?.now() ?? Date.now() / 1000;
  }

  /** @param {boolean} rehearsal */
  begin(rehearsal) {
    if (!this.open) this.#connect(randomHex(KEY_BYTES), null, { ...LOBBY, rehearsal });
  }

  /** Takes up the class that this tab had before a reload. */
  async revive() {
    const stored = read(tabStorage, STORED);
    if (this.open || this.reviving || !stored?.key) return;
    this.reviving = true;
    const copied = await isCopy(stored.code);
    this.reviving = false;
    if (copied) this.#forget();
    else this.#connect(stored.key, stored.code, stored.plan);
  }

  /** @param {Partial<Plan>} changes */
  steer(changes) {
    if (!this.open) return;
    if (changes.run !== undefined && changes.run?.id !== this.plan.run?.id) this.hearts.clear();
    this.plan = { ...this.plan, ...changes };
    this.#store();
    if (this.connected) this.#line?.send("steer", { plan: this.plan });
    this.#changed();
  }

  end() {
    this.#line?.send("end", {});
    this.#forget();
  }

  /**
   * @param {string} key
   * @param {string | null} code
   * @param {Plan} plan
   */
  #connect(key, code, plan) {
    const line = new Line("class/teacher", { key });
    [this.key, this.code, this.plan, this.refusal, this.#line] = [key, code, plan, "", line];
    const on = (/** @type {string} */ type, /** @type {(detail: any) => void} */ act) =>
      line.addEventListener(type, (event) => {
        if (line === this.#line) act(/** @type {CustomEvent} */ (event).detail);
      });
    on("welcome", ({ code, steps }) => {
      [this.code, this.steps, this.connected, this.refusal] = [code, steps, true, ""];
      answerCopies(code);
      this.steer({});
    });
    on("room", (room) => {
      this.room = room;
      this.#changed();
    });
    on("lines", (detail) => {
      this.hearts.take(detail);
      this.dispatchEvent(new CustomEvent("lines", { detail }));
    });
    on("down", () => {
      this.connected = false;
      this.#changed();
    });
    on("refused", ({ reason, why }) => {
      [this.refusal, this.connected] = [why, false];
      if (FINAL.includes(reason) || !this.code) this.#forget();
      else this.#changed();
    });
    this.#changed();
  }

  #forget() {
    const line = this.#line;
    [this.key, this.code, this.#line, this.connected] = [null, null, null, false];
    [this.plan, this.room] = [LOBBY, EMPTY];
    line?.close();
    answerCopies(null);
    this.hearts.clear();
    tabStorage?.removeItem(STORED);
    this.#changed();
  }

  #store() {
    write(tabStorage, STORED, { key: this.key, code: this.code, plan: this.plan });
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

// A tab that stays open through an upgrade loads this module twice, and must not teach twice.
// Tests and benchmarks steer the class here too.
const page = /** @type {{ heartdrumTeacher?: Teacher }} */ (globalThis);
page.heartdrumTeacher ??= new Teacher();
export const teacher = page.heartdrumTeacher;
