// The sound of a live heart, and the pacer's tone.

import { SOUND } from "../shared/sounds.js";
import { speaker } from "../shared/speaker.js";

const MOST_AHEAD_S = 3;
const EMPTY_HZ = 392; // a phone's loudspeaker gives little below this
const CHIME_S = [0, 0.12, 0.24];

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
      const wave = new OscillatorNode(context, { type: "triangle", frequency: EMPTY_HZ });
      this.#hum = { wave, level: new GainNode(context, { gain: 0 }) };
      wave.connect(this.#hum.level).connect(speaker.input);
      wave.start();
    }
    this.#hum.wave.frequency.setTargetAtTime(EMPTY_HZ * (1 + chest / 2), context.currentTime, 0.05);
    this.#hum.level.gain.setTargetAtTime(0.03 + 0.06 * chest, context.currentTime, 0.1);
  }

  /** Tells closed eyes that a step begins or ends. */
  chime() {
    if (!this.tone) return;
    for (const wait of CHIME_S) speaker.hit(SOUND.accent, speaker.context.currentTime + wait, 0.6);
  }

  pause() {
    if (!this.#hum) return;
    speaker.fadeOut(this.#hum.level);
    this.#hum.wave.stop(speaker.context.currentTime + 0.1);
    this.#hum = null;
  }
}
