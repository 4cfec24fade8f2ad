// Plays a run against the audio clock. A change redoes what is scheduled but has not yet sounded.

import { SOUND } from "../shared/sounds.js";
import { speaker } from "../shared/speaker.js";

/**
 * @import { Beat, Heart } from "./heart.js"
 * @import { Run } from "./run.js"
 */

// All in seconds of the audio clock.
const LOOK_AHEAD_S = 1.5; // rides out a busy page and a background tab
const TOO_LATE_TO_CHANGE_S = 0.12;
const START_DELAY_S = 0.08;
const RING_OUT_S = 2;
const TIMER_MS = 50;
// In the model's seconds: long enough to fill the pictures and to be judged.
export const SETTLING_S = 60;

export class Performer {
  /** @type {{ bus: GainNode, timer: number } | null} */
  #sounding = null;
  /** @type {{ time: number, node: GainNode }[]} a node for each beat, so that it can be unplugged */
  #scheduled = [];
  #scheduledUntil = 0;
  /** One moment on both clocks. While paused, `model` is the playhead. */
  #anchor = { model: SETTLING_S, context: 0 };
  #changed = false;

  /**
   * @param {Run} run
   * @param {{ speed: number, shaker: boolean, drum: boolean }} sound
   * @param {() => void} onChange called when the run or `playing` has changed
   */
  constructor(run, sound, onChange) {
    this.run = run;
    this.sound = sound;
    this.onChange = onChange;
    run.extendTo(SETTLING_S);
  }

  get playing() {
    return this.#sounding !== null;
  }

  /** The model's time of what is being heard. */
  get time() {
    return this.playing ? this.#modelTime(speaker.heardNow()) : this.#anchor.model;
  }

  play() {
    speaker.claim(this);
    const bus = new GainNode(speaker.context);
    bus.connect(speaker.input);
    this.#anchor.context = speaker.context.currentTime + START_DELAY_S;
    this.#scheduledUntil = this.#anchor.model;
    this.#sounding = { bus, timer: setInterval(() => this.#schedule(bus), TIMER_MS) };
    this.#schedule(bus);
    this.onChange();
  }

  pause() {
    if (!this.#sounding) return;
    this.#anchor.model = this.time;
    clearInterval(this.#sounding.timer);
    speaker.fadeOut(this.#sounding.bus);
    this.#sounding = null;
    this.#scheduled = [];
    this.onChange();
  }

  /**
   * A silent heart skips ahead, so that the still picture shows what the change does.
   * @param {Heart} heart
   */
  setHeart(heart) {
    this.run.heart = heart;
    this.#changed = this.playing;
    if (this.playing) return;
    this.run.cutAt(this.#anchor.model);
    this.#anchor.model += SETTLING_S;
    this.run.extendTo(this.#anchor.model);
    this.onChange();
  }

  /** @param {number} speed */
  setSpeed(speed) {
    if (this.playing) {
      const context = speaker.context.currentTime + TOO_LATE_TO_CHANGE_S;
      this.#anchor = { model: this.#modelTime(context), context };
      this.#unscheduleAfter(this.#anchor.model);
    }
    this.sound.speed = speed;
    if (this.#sounding) this.#schedule(this.#sounding.bus);
  }

  /** @param {number} context */
  #modelTime(context) {
    return this.#anchor.model + (context - this.#anchor.context) * this.sound.speed;
  }

  /** @param {number} time */
  #unscheduleAfter(time) {
    for (const beat of this.#scheduled) if (beat.time > time) beat.node.disconnect();
    this.#scheduled = this.#scheduled.filter((beat) => beat.time <= time);
    this.#scheduledUntil = Math.min(this.#scheduledUntil, time);
  }

  /** @param {GainNode} bus */
  #schedule(bus) {
    const now = speaker.context.currentTime;
    if (this.#changed) {
      this.#unscheduleAfter(this.run.cutAt(this.#modelTime(now + TOO_LATE_TO_CHANGE_S)));
    }
    this.run.extendTo(this.#modelTime(now + LOOK_AHEAD_S));
    const { beats } = this.run;
    // After a stall, the beats that were missed stay unplayed rather than pile up.
    const from = Math.max(this.#scheduledUntil, this.#modelTime(now));
    const first = beats.findIndex(({ time }) => time > from);
    for (let index = first; first > 0 && index < beats.length; index++) {
      this.#strike(beats.slice(Math.max(0, index - 2), index + 1), bus);
    }
    while (Number(this.#scheduled[0]?.time) < this.#modelTime(now - RING_OUT_S)) {
      this.#scheduled.shift()?.node.disconnect();
    }
    if (this.#changed || first > 0) this.onChange();
    this.#changed = false;
  }

  /**
   * The pulse, a stroke if it sped up, and a shaker that swells to the top of the breath.
   * @param {Beat[]} beats the one to play, after the two before it
   * @param {GainNode} bus
   */
  #strike([earlier, previous, beat], bus) {
    if (!(earlier && previous && beat)) return;
    const { speed, drum, shaker } = this.sound;
    const node = new GainNode(speaker.context);
    node.connect(bus);
    this.#scheduled.push({ time: beat.time, node });
    this.#scheduledUntil = beat.time;
    const when = this.#anchor.context + (beat.time - this.#anchor.model) / speed;
    const interval = beat.time - previous.time;
    speaker.hit(SOUND.pulse, when, 0.75, node);
    if (drum && interval < previous.time - earlier.time) speaker.hit(SOUND.stroke, when, 0.8, node);
    for (const share of shaker ? [0, 0.5] : []) {
      const swell =
        Math.cos(Math.PI * (beat.breath + share * (beat.breath - previous.breath))) ** 2;
      if (swell > 0.12)
        speaker.hit(SOUND.breath, when + (share * interval) / speed, 0.8 * swell, node);
    }
  }
}
