// A fingertip on the camera. Each picture is reduced to three means here, and goes no further.

import { element } from "../shared/dom.js";
import { ADVICE, Finger } from "./finger.js";
import { lensesInOrder } from "./lenses.js";

const [WIDTH, HEIGHT] = [96, 72];
const LOOK_EVERY_S = 0.1;
// A torch gets hot, and a camera that sees no finger sees the room.
const NO_PULSE_FOR_S = 90;
const LONGEST_FRAMES = 30 * 60 * 30;
const ADRIFT_S = 2;
const OLDEST_FRAME_S = 0.5;
// An interrupted camera is muted, not ended: it just sends no more frames.
const [PAUSED_S, GIVEN_UP_S] = [2, 12];
// A new lens first finds its exposure. This is also longer than any loss that the readers bridge.
const NEW_LENS_S = 1;
const SEARCHING_AFTER_S = 6;
const PICTURE = { width: 320, height: 240, frameRate: 30 };

/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError: "The camera is not allowed. Allow it in the browser's settings for this site.",
  NotFoundError: "This device has no camera. A phone is best.",
  NotReadableError: "The camera is busy. Close other apps that use it, and try again.",
};

/** @param {unknown} error */
function refusal(error) {
  const { name, message } = /** @type {Error} */ (error);
  return REFUSALS[name] ?? `The camera did not start (${message}).`;
}

/** Empty if a camera can be asked for here. */
export function whyNoCamera() {
  if (!isSecureContext) {
    return "The camera cannot work here: browsers allow it only over HTTPS. Whoever runs Heartdrum can start it with --https.";
  }
  const able = navigator.mediaDevices && "requestVideoFrameCallback" in HTMLVideoElement.prototype;
  return able ? "" : "This browser cannot time a camera's pictures. Update it, or use another.";
}

/** @type {string | undefined} the lens that last showed a pulse, to start with next time */
let provenLens;

export class Camera {
  // A beat is known for one only once its wave has been seen.
  delay = 0.5;
  finger = new Finger();
  /** @type {MediaStream | null} */
  stream = null;
  /** @type {string[]} the ids of the device's cameras, with the open one first */
  lenses = [];
  switching = false;
  #stopped = false;
  // Safari gives no frames to a video that is not in the page.
  #video = element("video", {
    playsinline: "",
    "aria-hidden": "true",
    style: "position: fixed; top: 0; width: 2px; height: 2px; opacity: 0.01",
  });
  #canvas = element("canvas", { width: WIDTH, height: HEIGHT });
  #offset = Number.POSITIVE_INFINITY;
  #looked = 0;
  #hopeful = 0;
  #lastBeat = Number.NEGATIVE_INFINITY;
  #blindUntil = 0;
  /** Seconds without a frame. They are counted, so that a page that has slept is not blamed. */
  #silent = 0;
  #watch = 0;

  /** @param {import("./session.js").Sink} sink */
  constructor(sink) {
    this.sink = sink;
  }

  /** Whether the lens shows no pulse yet, or has lost it. */
  get searching() {
    return this.sink.now() - this.#lastBeat > SEARCHING_AFTER_S;
  }

  async start() {
    this.sink.say("Allow the camera when the browser asks.");
    document.body.append(Object.assign(this.#video, { muted: true }));
    try {
      // Only once a camera is allowed does the browser tell which there are.
      await this.#open({ facingMode: "environment" });
      if (this.#stopped) return;
      this.interrupt();
      this.#watch = Number(setInterval(() => this.#check(), 1000));
      const given = this.#track?.getSettings().deviceId;
      this.lenses = lensesInOrder(await navigator.mediaDevices.enumerateDevices(), given);
      this.lenses.sort((a, b) => Number(b === provenLens) - Number(a === provenLens));
      if (this.lenses.length && this.lenses[0] !== given) await this.#openFirstLens();
    } catch (error) {
      throw new Error(refusal(error));
    }
    this.#video.requestVideoFrameCallback(this.#frame);
  }

  async nextLens() {
    if (this.switching) return;
    this.switching = true;
    [this.finger, this.#lastBeat] = [new Finger(), Number.NEGATIVE_INFINITY];
    this.lenses.push(...this.lenses.splice(0, 1));
    this.sink.say("Trying another lens…");
    try {
      await this.#openFirstLens();
    } catch (error) {
      if (!this.#stopped) this.sink.halt(refusal(error));
    }
    this.interrupt();
    [this.switching, this.#blindUntil] = [false, this.sink.now() + NEW_LENS_S];
  }

  interrupt() {
    [this.#hopeful, this.#silent] = [this.sink.now(), 0];
  }

  stop() {
    this.#stopped = true;
    clearInterval(this.#watch);
    this.#close();
    this.#video.remove();
  }

  get #track() {
    return this.stream?.getVideoTracks()[0];
  }

  /** A lens that will not open is struck off, and the next is tried. */
  async #openFirstLens() {
    while (!this.#stopped) {
      try {
        return await this.#open({ deviceId: { exact: this.lenses[0] ?? "" } });
      } catch (error) {
        this.lenses.shift();
        if (!this.lenses.length) throw error;
      }
    }
  }

  /** @param {MediaTrackConstraints} which */
  async #open(which) {
    this.#close(); // phones open one camera at a time
    this.stream = await navigator.mediaDevices.getUserMedia({ video: { ...which, ...PICTURE } });
    if (this.#stopped) return this.#close();
    [this.#video.srcObject, this.#offset] = [this.stream, Number.POSITIVE_INFINITY];
    // Not awaited, as a muted track never starts to play. `#check` sees to one that does not.
    this.#video.play().catch(() => {});
    const track = this.#track;
    track?.addEventListener("ended", () => this.sink.halt("Something else took the camera."));
    if (/** @type {{ torch?: boolean } | undefined} */ (track?.getCapabilities?.())?.torch) {
      const lit = /** @type {MediaTrackConstraintSet} */ ({ torch: true });
      // Without it a lamp will do, and the advice says so.
      track?.applyConstraints({ advanced: [lit] }).catch(() => {});
    }
  }

  #close() {
    this.#track?.stop();
    [this.stream, this.#video.srcObject] = [null, null];
  }

  /** Runs each second, whether frames come or not. */
  #check() {
    const { sink } = this;
    this.#silent++;
    if (this.#silent > GIVEN_UP_S) {
      sink.halt("The camera sent no pictures, so it is off. Close other apps that use it.");
    } else if (this.#silent > PAUSED_S) {
      this.finger = new Finger();
      sink.say("The camera has paused, perhaps for a call or another app. Waiting for it…");
    } else if (sink.now() - this.#hopeful > NO_PULSE_FOR_S) {
      sink.halt("No pulse showed, so the camera is off.");
    }
  }

  /** @type {VideoFrameRequestCallback} */
  #frame = (_, { captureTime, mediaTime }) => {
    if (this.#stopped) return;
    this.#video.requestVideoFrameCallback(this.#frame);
    const { record } = this.sink;
    const [taken, now] = [captureTime ? captureTime / 1000 : mediaTime, this.sink.now()];
    if (this.#track?.muted || this.switching) return;
    this.#silent = 0;
    if (now < this.#blindUntil) return;
    // The frame's own clock gives the steps; ours only says where they start.
    if (Math.abs(taken + this.#offset - now) > ADRIFT_S) {
      const age = captureTime ? performance.now() / 1000 - taken : 0;
      this.#offset = now - taken - (age > 0 && age < OLDEST_FRAME_S ? age : 0);
    }
    const ms = Math.round(10_000 * (taken + this.#offset)) / 10;
    if (ms <= (record.frames.at(-1)?.[0] ?? -1)) return;
    const means = this.#means();
    record.frames.push([ms, ...means]);
    this.finger.add([ms / 1000, ...means]);
    if (now - this.#looked >= LOOK_EVERY_S) this.#look(now);
  };

  /** @param {number} now */
  #look(now) {
    const { sink } = this;
    const beats = this.finger.look();
    this.#looked = now;
    if (beats.length) [this.#hopeful, this.#lastBeat, provenLens] = [now, now, this.lenses[0]];
    sink.record.intervals.push(...beats.map(({ interval }) => Math.round(interval)));
    sink.record.times.push(...beats.map(({ time }) => Math.round(1000 * time) / 1000));
    sink.say(ADVICE[this.finger.advice]);
    if (beats.length) sink.added(beats.length);
    if (sink.record.frames.length > LONGEST_FRAMES) sink.halt("Half an hour is the longest.");
  }

  #means() {
    const context = this.#canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return [0, 0, 0];
    context.drawImage(this.#video, 0, 0, WIDTH, HEIGHT);
    const { data } = context.getImageData(0, 0, WIDTH, HEIGHT);
    return [0, 1, 2].map((colour) => {
      let total = 0;
      for (let at = colour; at < data.length; at += 4) total += Number(data[at]);
      return Math.round((1000 * total) / (WIDTH * HEIGHT)) / 1000;
    });
  }
}
