// The camera of the student's page. It is on only while it is wanted, and keeps nothing itself.

import { Camera, whyNoCamera } from "../live/camera.js";
import { newRecord } from "../live/record.js";

/** Dispatches "change". */
export class Sensor extends EventTarget {
  /** @type {Camera | null} */
  source = null;
  message = "";
  #seat;
  /** @type {string | null} what it was last wanted for */
  #occasion = null;

  /** @param {import("./seat.js").Seat} seat gets the beats and frames */
  constructor(seat) {
    super();
    this.#seat = seat;
  }

  get hasPulse() {
    return this.source !== null && !this.source.searching;
  }

  /**
   * A camera that has given up stays off until a press, or the next occasion.
   * @param {string | null} occasion null if it is not wanted
   */
  serve(occasion) {
    if (occasion === this.#occasion) return;
    this.#occasion = occasion;
    if (occasion === null) this.#halt("");
    else if (this.source) this.source.interrupt();
    else this.start();
  }

  async start() {
    if (whyNoCamera()) return this.#halt(whyNoCamera());
    const record = newRecord("camera", false);
    const zero = () => record.started / 1000 + this.#seat.line.clock.offset;
    // One shift for all frames, as a better one halfway would lengthen or shorten a beat.
    const framesZeroMs = Math.round(1000 * zero());
    const passOn = () => {
      this.#seat.add({
        times: record.times.splice(0).map((time) => Math.round(1000 * (zero() + time)) / 1000),
        intervals: record.intervals.splice(0),
        // The camera compares each frame with the last.
        frames: record.frames
          .splice(0, record.frames.length - 1)
          .map(([ms = 0, ...colours]) => [framesZeroMs + ms, ...colours]),
      });
    };
    const camera = new Camera({
      record,
      now: () => (Date.now() - record.started) / 1000,
      added() {},
      say: (message) => {
        if (this.source !== camera) return;
        passOn();
        this.#say(message);
      },
      halt: (why) => this.source === camera && this.#halt(why),
    });
    this.source = camera;
    await camera.start().catch((error) => camera.sink.halt(error.message));
  }

  /** @param {string} why */
  #halt(why) {
    this.source?.stop();
    this.source = null;
    this.#seat.store();
    this.#say(why);
  }

  /** @param {string} message */
  #say(message) {
    this.message = message;
    this.#seat.setPulse(this.hasPulse);
    this.dispatchEvent(new Event("change"));
  }
}
