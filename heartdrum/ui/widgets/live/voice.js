// The sound of a live heart, and the pacer's tone.

import { SOUND } from "../shared/sounds.js";
import { speaker } from "../shared/speaker.js";

const MOST_AHEAD_S = 3;

export class Voice {
  beats = true;
  tone = true;
  /** Seconds added to a source's delay, because its beats come later than their times say. */
  #behind = 0;
  /** @type {{ wave: OscillatorNode, level: GainNode } | null} */
  #hum = null;

  /**
   * Returns in how many seconds the beat sounds. One that is late is not dropped: it sounds now,
   * and the rest keep their distance from it.
   * @param {number} due seconds from now
   * @param {boolean | null} quicker
   */
  beat(due, quicker) {
    if (due + this.#behind < 0 || due + this.#behind > MOST_AHEAD_S) this.#behind = -due;
    // It creeps back, so that one slow moment does not delay all that follows.
    else if (due + this.#behind > 0.2 && this.#behind > 0) this.#behind -= 0.003;
    const wait = due + this.#behind;
    if (this.beats) {
      speaker.hit(SOUND.pulse, speaker.context.currentTime + wait, 0.75);
      if (quicker) speaker.hit(SOUND.stroke, speaker.context.currentTime + wait, 0.55);
    }
    return wait;
  }

  /**
   * A tone that rises by a fifth as the chest fills.
   * @param {number | null} chest null for silence
   */
  breathe(chest) {
    const { context } = speaker;
    if (chest === null || !this.tone) return this.pause();
    if (!this.#hum) {
      const wave = new OscillatorNode(context, { type: "triangle", frequency: 220 });
      this.#hum = { wave, level: new GainNode(context, { gain: 0 }) };
      wave.connect(this.#hum.level).connect(speaker.input);
      wave.start();
    }
    this.#hum.wave.frequency.setTargetAtTime(220 * (1 + chest / 2), context.currentTime, 0.05);
    this.#hum.level.gain.setTargetAtTime(0.015 + 0.04 * chest, context.currentTime, 0.1);
  }

  pause() {
    if (!this.#hum) return;
    speaker.fadeOut(this.#hum.level);
    this.#hum.wave.stop(speaker.context.currentTime + 0.1);
    this.#hum = null;
  }
}
