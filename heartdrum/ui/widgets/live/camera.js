// A fingertip on the camera. Each picture is reduced to three means here, and goes no further.

import { element } from "../shared/dom.js";
import { ADVICE, Finger } from "./finger.js";

const [WIDTH, HEIGHT] = [96, 72];
const LOOK_EVERY_S = 0.1;
// A torch gets hot, and a camera that sees no finger sees the room.
const NO_PULSE_FOR_S = 90;
const LONGEST_FRAMES = 30 * 60 * 30;
const ADRIFT_S = 2;

/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError: "The camera is not allowed. Allow it in the browser's settings for this site.",
  NotFoundError: "This device has no camera. A phone is best.",
  NotReadableError: "The camera is busy. Close other apps that use it, and try again.",
};

/** Empty if a camera can be asked for here. */
export function whyNoCamera() {
  if (!isSecureContext) {
    return "The camera cannot work here: browsers allow it only over HTTPS. Whoever runs Heartdrum can start it with --https.";
  }
  const able = navigator.mediaDevices && "requestVideoFrameCallback" in HTMLVideoElement.prototype;
  return able ? "" : "This browser cannot time a camera's pictures. Update it, or use another.";
}

export class Camera {
  // A beat is known for one only once its wave has been seen.
  delay = 0.5;
  finger = new Finger();
  /** @type {MediaStream | null} */
  #stream = null;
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

  /** @param {import("./session.js").Sink} sink */
  constructor(sink) {
    this.sink = sink;
  }

  async start() {
    this.sink.say("Allow the camera when the browser asks.");
    try {
      const wishes = { facingMode: "environment", width: 320, height: 240, frameRate: 30 };
      this.#stream = await navigator.mediaDevices.getUserMedia({ video: wishes });
      if (this.#stopped) return this.stop();
      document.body.append(Object.assign(this.#video, { muted: true, srcObject: this.#stream }));
      await this.#video.play();
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      throw new Error(REFUSALS[name] ?? `The camera did not start (${message}).`);
    }
    const [track] = this.#stream.getVideoTracks();
    track?.addEventListener("ended", () => this.sink.halt("Something else took the camera."));
    if (/** @type {{ torch?: boolean } | undefined} */ (track?.getCapabilities?.())?.torch) {
      const lit = /** @type {MediaTrackConstraintSet} */ ({ torch: true });
      // Without it a lamp will do, and the advice says so.
      track?.applyConstraints({ advanced: [lit] }).catch(() => {});
    }
    this.#hopeful = this.sink.now();
    this.#video.requestVideoFrameCallback(this.#frame);
  }

  interrupt() {
    this.#hopeful = this.sink.now();
  }

  stop() {
    this.#stopped = true;
    for (const track of this.#stream?.getTracks() ?? []) track.stop();
    Object.assign(this.#video, { srcObject: null }).remove();
  }

  /** @type {VideoFrameRequestCallback} */
  #frame = (_, { captureTime, mediaTime }) => {
    if (this.#stopped) return;
    this.#video.requestVideoFrameCallback(this.#frame);
    const { record } = this.sink;
    // The frame's own clock gives the steps; ours only says where they start.
    const [taken, now] = [captureTime ? captureTime / 1000 : mediaTime, this.sink.now()];
    if (Math.abs(taken + this.#offset - now) > ADRIFT_S) this.#offset = now - taken;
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
    if (beats.length) this.#hopeful = now;
    sink.record.intervals.push(...beats.map(({ interval }) => Math.round(interval)));
    sink.record.times.push(...beats.map(({ time }) => Math.round(1000 * time) / 1000));
    sink.say(ADVICE[this.finger.advice]);
    if (beats.length) sink.added(beats.length);
    if (now - this.#hopeful > NO_PULSE_FOR_S) sink.halt("No pulse showed, so the camera is off.");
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
