// The page's one audio output, shared by all widgets so that only one thing sounds at a time.

import { latency } from "./latency.js";

// The ceiling of `sonify/audio.py`: straight up to the knee, then bent by this much more at most.
const KNEE = 0.72;
const BEND = 0.1;

/**
 * @typedef {{ buffer: AudioBuffer, pan: number, voice: string, sound: number }} Instrument
 * @typedef {{ name: string, instruments: Instrument[], drone: AudioBuffer }} Kit
 * @typedef {{ pause: () => void, retired?: boolean }} Owner
 */

export class Speaker {
  /** @type {Kit | null} null until the first has loaded */
  kit = null;
  /** @type {Owner | null} */
  owner = null;
  /** @type {Map<number, number>} the instrument that `hit` last played for each sound */
  #lastTakes = new Map();

  constructor() {
    this.context = new AudioContext({ latencyHint: "interactive" });
    // A soft ceiling for piled-up strokes. A compressor would delay the sound.
    const curve = Float32Array.from({ length: 2049 }, (_, i) => {
      const x = (i - 1024) / 256;
      const over = Math.abs(x) - KNEE;
      return over <= 0 ? x : Math.sign(x) * (KNEE + BEND * Math.tanh(over / BEND));
    });
    this.input = new GainNode(this.context, { gain: 0.25 });
    this.output = new WaveShaperNode(this.context, { curve });
    this.input.connect(this.output).connect(this.context.destination);
    // A call or a locked screen stops the context, and only a press may start it again.
    for (const press of ["pointerup", "touchend", "keydown"]) {
      addEventListener(press, () => this.owner && this.#wake(), { capture: true });
    }
  }

  /**
   * Pauses whatever else is playing. Browsers allow sound only after a press: call it from one.
   * @param {Owner} owner
   */
  claim(owner) {
    if (this.owner && this.owner !== owner) this.owner.pause();
    this.owner = owner;
    this.#wake();
  }

  #wake() {
    // Without this, an iPhone's silent switch mutes the page.
    const { audioSession } = /** @type {{ audioSession?: { type: string } }} */ (navigator);
    if (audioSession) audioSession.type = "playback";
    if (this.context.state !== "running") this.context.resume();
  }

  /** The context time of what is reaching the ears now. */
  heardNow() {
    return this.context.currentTime - latency(this.context, navigator.userAgent);
  }

  /**
   * Plays the instrument that a score's stroke names.
   * @param {number} number
   * @param {number} when context time
   * @param {number} gain
   * @param {AudioNode} into
   */
  strike(number, when, gain, into = this.input) {
    const instrument = this.kit?.instruments[number];
    if (!instrument) return;
    const source = new AudioBufferSourceNode(this.context, { buffer: instrument.buffer });
    source
      .connect(new GainNode(this.context, { gain }))
      .connect(new StereoPannerNode(this.context, { pan: instrument.pan }))
      .connect(into);
    // Between two frames the browser would interpolate, which dulls the stroke.
    const { sampleRate } = this.context;
    source.start(Math.round(when * sampleRate) / sampleRate);
  }

  /**
   * Plays one of `SOUND`, for rhythms that are made in the browser. No take comes twice running.
   * @param {number} sound
   * @param {number} when context time
   * @param {number} gain
   * @param {AudioNode} into
   */
  hit(sound, when, gain, into = this.input) {
    const takes = (this.kit?.instruments ?? []).flatMap((one, number) =>
      one.sound === sound && number !== this.#lastTakes.get(sound) ? [number] : [],
    );
    const take = takes[Math.floor(Math.random() * takes.length)];
    if (take === undefined) return;
    this.#lastTakes.set(sound, take);
    this.strike(take, when, gain, into);
  }

  /**
   * Silences a node without a click, and lets go of it.
   * @param {GainNode} node
   */
  fadeOut(node) {
    node.gain.cancelScheduledValues(0);
    node.gain.setTargetAtTime(0, this.context.currentTime, 0.008);
    setTimeout(() => node.disconnect(), 150);
  }
}

export const speaker = new Speaker();
// Tests and benchmarks listen to the output here.
Object.assign(window, { heartdrumSpeaker: speaker });
