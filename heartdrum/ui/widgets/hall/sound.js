// What the projector plays during a run: the pacer's tone, a chime at each step, and the patter.

import { chestAt } from "../live/pacer.js";
import { Voice } from "../live/voice.js";
import { speaker } from "../shared/speaker.js";
import { momentOf } from "./moment.js";
import { Patter } from "./patter.js";

/**
 * @import { Step } from "../live/pacer.js"
 * @import { Hearts } from "../teaching/hearts.js"
 * @import { Run } from "../teaching/teacher.js"
 */

const BLOCK_S = 0.2;
/** Long enough to outlast a busy page, and short enough that a withdrawn heart is soon silent. */
const AHEAD_S = 0.5;
/** The audio clock is read in coarse steps. Below this, a difference is no drift. */
const DRIFT_S = 0.04;

export class Sound {
  #voice = new Voice();
  #patter = new Patter(speaker.context.sampleRate);
  /** @type {{ level: GainNode, zero: number, until: number, step: number } | null}
   * `zero` is the run's start on the audio clock, and strokes are scheduled `until` that second */
  #playing = null;

  get isOn() {
    return speaker.owner === this && speaker.context.state === "running";
  }

  /** @param {boolean} on */
  turn(on) {
    if (on) return speaker.claim(this);
    if (speaker.owner === this) speaker.owner = null;
    this.pause();
  }

  pause() {
    this.#voice.pause();
    if (this.#playing) speaker.fadeOut(this.#playing.level);
    this.#playing = null;
  }

  /**
   * Call it many times a second.
   * @param {Step[]} steps
   * @param {Run | null} run
   * @param {Hearts} hearts
   * @param {number} now on the server's clock
   */
  follow(steps, run, hearts, now) {
    if (!run || !this.isOn) return this.pause();
    const { context } = speaker;
    const unheard = context.currentTime - speaker.heardNow();
    const { seconds, over, course, phase } = momentOf(steps, run, now + unheard);
    if (this.#playing && this.#playing.step !== course.index) this.#voice.chime();
    if (over) return this.pause();
    this.#voice.breathe(phase === null ? null : chestAt(phase));

    const zero = context.currentTime - seconds;
    this.#playing ??= { level: new GainNode(context), zero, until: seconds, step: course.index };
    const playing = Object.assign(this.#playing, { step: course.index });
    playing.level.connect(speaker.input);
    if (Math.abs(zero - playing.zero) > DRIFT_S) playing.zero = zero;
    playing.until = Math.max(playing.until, seconds);
    for (; playing.until < seconds + AHEAD_S; playing.until += BLOCK_S) {
      const samples = this.#patter.mix(hearts, playing.until, playing.until + BLOCK_S);
      const buffer = new AudioBuffer({ length: samples.length, sampleRate: context.sampleRate });
      buffer.copyToChannel(samples, 0);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(playing.level);
      source.start(Math.max(0, playing.zero + playing.until));
    }
  }
}
