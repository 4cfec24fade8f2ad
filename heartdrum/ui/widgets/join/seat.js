// A student's place in a class: what the tab tells the server, and when. It knows no page.

import { endOf } from "./course.js";
import {
  LEAD_S,
  nothingOfTheHeart,
  partOf,
  prune,
  storedHoldings,
  storeHoldings,
  TAIL_S,
} from "./holdings.js";

/**
 * @import { Line } from "../shared/line.js"
 * @import { Holdings, State } from "./holdings.js"
 */

const BEATS_A_MESSAGE = 200;
const MOST_VOTES = 200;
const STORE_EVERY_S = 3;
const LOOK_MS = 250;

/** Dispatches "change". */
export class Seat extends EventTarget {
  /** @type {{ reason: string, why: string } | null} the server's last, until it welcomes */
  refusal = null;
  /** Whether a connection has been lost or has failed since the last welcome. */
  down = false;
  /** Why the server has no result for this tab. */
  whyNoCard = "";
  hasRoom = true;
  #storage;
  #pulse = false;
  /** Whether this connection has been given all that the tab holds. */
  #refilled = false;
  /** Counts withdrawals, so that the answer to one is not taken for that to the next. */
  #withdrawals = 0;
  /** Whether this connection has asked for this run's result. */
  #asked = false;
  /** When the class was last heard from, and the tab last stored. */
  #heard = 0;
  #stored = 0;

  /**
   * @param {string} code
   * @param {Storage | null} storage
   * @param {(hello: object) => Line} connect
   */
  constructor(code, storage, connect) {
    super();
    this.code = code;
    this.#storage = storage;
    this.held = storedHoldings(storage, code);
    this.line = connect({ code, token: this.held.token });
    this.line.clock.offset = this.held.offset;
    /** @type {Record<string, (message: any) => void>} */
    const answers = {
      welcome: ({ steps }) => this.#welcomed(steps),
      state: (state) => this.#follow(state),
      result: ({ card, why }) => this.#takeResult(card, why),
      refused: (refusal) => this.#refused(refusal),
      down: () => Object.assign(this, { down: true }),
    };
    for (const [type, answer] of Object.entries(answers)) {
      this.line.addEventListener(type, (event) => {
        answer(/** @type {CustomEvent} */ (event).detail);
        this.#changed();
      });
    }
    this.line.addEventListener("pong", () => {
      this.#heard = this.line.now();
    });
    setInterval(() => this.#fetchResult(), LOOK_MS);
  }

  /** @returns {"waiting" | "lobby" | "countdown" | "steps" | "over" | "vote" | "ended"} */
  get step() {
    const [{ state, steps, ended }, now] = [this.held, this.line.now()];
    if (ended) return "ended";
    if (!state) return "waiting";
    if (state.showing === "vote" && state.poll) return "vote";
    if (!state.run || state.showing === "lobby") return "lobby";
    if (now >= endOf(state.run, steps)) return "over";
    return now < state.run.start ? "countdown" : "steps";
  }

  /** Whether beats are of use now. A vote in the middle of a run does not interrupt it. */
  get wantsBeats() {
    const { consent, state, ended, steps } = this.held;
    if (!consent || !state || this.line.closed || ended) return false;
    const running = state.run !== null && this.line.now() < endOf(state.run, steps) + TAIL_S;
    return running || this.step === "lobby";
  }

  /** Whether the latest run is over, so that there may be a result. */
  get hasRun() {
    const { run, steps, ended } = this.held;
    return run !== null && (ended || this.line.now() >= endOf(run, steps));
  }

  agree() {
    this.#choose({ consent: true });
  }

  /** Says nothing to the server. */
  decline() {
    this.held.consent = false;
    this.#changed();
  }

  withdraw() {
    Object.assign(this.held, nothingOfTheHeart(), {
      consent: false,
      withdrawing: !this.held.ended,
    });
    [this.#pulse, this.whyNoCard] = [false, ""];
    this.#withdrawals++;
    this.#changed();
    this.#tellWithdrawal();
  }

  /** @param {Holdings["guess"]} guess */
  guess(guess) {
    this.held.guess = guess;
    if (this.held.consent) this.#tell();
    this.#changed();
  }

  /**
   * @param {string} poll
   * @param {number} answer
   */
  vote(poll, answer) {
    const votes = Object.entries({ ...this.held.votes, [poll]: answer });
    this.#choose({ votes: Object.fromEntries(votes.slice(-MOST_VOTES)) });
  }

  /** @param {boolean} found */
  setPulse(found) {
    if (found === this.#pulse || !this.held.consent) return;
    this.#pulse = found;
    this.#tell();
  }

  /** @param {Pick<Holdings, "times" | "intervals" | "frames">} news */
  add({ times, intervals, frames }) {
    const { held } = this;
    if (!held.consent) return;
    held.times.push(...times);
    held.intervals.push(...intervals);
    held.frames.push(...frames);
    if (this.#refilled) this.#sendBeats(times, intervals);
    if (Math.abs(this.line.now() - this.#stored) > STORE_EVERY_S) this.store();
  }

  /** At once and unasked, so that the result outlasts the class. */
  #fetchResult() {
    const [{ consent, card, state, steps }, now] = [this.held, this.line.now()];
    if (!consent || card || !state?.run || !this.#refilled) return;
    if (now >= endOf(state.run, steps) + TAIL_S) this.#asked ||= this.line.send("result");
  }

  /** A code that was never let in leaves nothing behind. */
  store() {
    if (!this.held.state) return;
    [this.#stored, this.held.offset] = [this.line.now(), this.line.clock.offset];
    prune(this.held, this.#heard, this.#stored);
    this.hasRoom = storeHoldings(this.#storage, this.code, this.held);
  }

  /** @param {Holdings["steps"]} steps */
  #welcomed(steps) {
    Object.assign(this.held, { steps, ended: false });
    [this.refusal, this.down, this.#refilled] = [null, false, false];
    if (this.held.withdrawing) this.#tellWithdrawal();
  }

  /** @param {State} state */
  #follow({ showing, rehearsal, run, poll }) {
    const { held } = this;
    const before = held.state;
    held.state = { showing, rehearsal, run, poll };
    if (run && run.id !== held.run?.id) held.card = null;
    held.run = run ?? held.run;
    // After a restart, a phone can be back before the teacher's tab has told of its run and polls.
    const refill = !this.#refilled || run?.id !== before?.run?.id;
    const hasSpoken = held.consent || Object.keys(held.votes).length > 0;
    if (hasSpoken && (refill || poll?.id !== before?.poll?.id)) this.#tell();
    if (!refill) return;
    const from = (run?.start ?? this.line.now()) - LEAD_S;
    const { times, intervals } = partOf(held, (time) => time > from);
    this.#sendBeats(times, intervals);
    [this.#refilled, this.#asked, this.whyNoCard] = [true, false, ""];
  }

  /**
   * @param {Holdings["card"]} card
   * @param {string} why
   */
  #takeResult(card, why) {
    if (this.held.consent && this.#asked) [this.held.card, this.whyNoCard] = [card, why ?? ""];
  }

  /** @param {{ reason: string, why: string }} refusal */
  #refused({ reason, why }) {
    const { held } = this;
    this.refusal = { reason, why };
    if (reason === "ended") Object.assign(held, { ended: true, withdrawing: false });
    // A class that this tab has been in is unknown only until its teacher is back.
    if (reason === "unknown" && (!held.state || held.ended)) this.line.close();
  }

  /** @param {Partial<Holdings>} changes */
  #choose(changes) {
    Object.assign(this.held, changes);
    this.#tell();
    this.#changed();
  }

  #tell(consent = this.held.consent === true) {
    const { guess, votes } = this.held;
    const pulse = consent && this.#pulse;
    this.line.send("me", { consent, pulse, guess: consent ? guess : null, votes });
  }

  /** It goes out even if its owner has agreed again since, as the earlier beats must go. */
  async #tellWithdrawal() {
    const number = this.#withdrawals;
    this.#tell(false);
    if (!(await this.line.arrived()) || number !== this.#withdrawals) return;
    this.held.withdrawing = false;
    this.#changed();
  }

  /**
   * @param {number[]} times
   * @param {number[]} intervals
   */
  #sendBeats(times, intervals) {
    const beats = times.map((time, i) => [time, intervals[i]]);
    while (beats.length) this.line.send("beats", { beats: beats.splice(0, BEATS_A_MESSAGE) });
  }

  #changed() {
    this.store();
    this.dispatchEvent(new Event("change"));
  }
}
