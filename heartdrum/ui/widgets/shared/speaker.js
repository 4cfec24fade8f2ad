// The page's one audio output, shared by all widgets so that only one thing sounds at a time.

/** The sounds of every kit, numbered as in Python's `Sound`. */
export const SOUND = { pulse: 0, stroke: 1, soft: 2, accent: 3, breath: 4 };

/**
 * @typedef {{ buffer: AudioBuffer, pan: number, voice: string, sound: number }} Instrument
 * @typedef {{ name: string, instruments: Instrument[], drone: AudioBuffer }} Kit
 * @typedef {{ pause: () => void, retired?: boolean }} Owner
 */

export class Speaker {
  /** @type {Kit | null} */
  kit = null;
  /** @type {Owner | null} */
  owner = null;

  constructor() {
    this.context = new AudioContext({ latencyHint: "interactive" });
    // A soft ceiling for piled-up strokes. A compressor would delay the sound.
    const curve = Float32Array.from({ length: 2049 }, (_, i) => {
      const x = (i - 1024) / 256;
      const over = Math.abs(x) - 0.8;
      return over <= 0 ? x : Math.sign(x) * (0.8 + 0.18 * Math.tanh(over / 0.18));
    });
    this.input = new GainNode(this.context, { gain: 0.25 });
    this.output = new WaveShaperNode(this.context, { curve });
    this.input.connect(this.output).connect(this.context.destination);
  }

  /**
   * Pauses whatever else is playing. Browsers allow sound only after a press: call it from one.
   * @param {Owner} owner
   */
  claim(owner) {
    if (this.owner && this.owner !== owner) this.owner.pause();
    this.owner = owner;
    this.context.resume();
  }

  /** The context time of what is reaching the ears now. */
  heardNow() {
    return this.context.currentTime - Math.min(this.context.outputLatency || 0, 0.5);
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
    source.start(when);
  }

  /**
   * Plays one of `SOUND`, for rhythms that are made in the browser.
   * @param {number} sound
   * @param {number} when context time
   * @param {number} gain
   * @param {AudioNode} into
   */
  hit(sound, when, gain, into = this.input) {
    this.strike(sound, when, gain, into);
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
