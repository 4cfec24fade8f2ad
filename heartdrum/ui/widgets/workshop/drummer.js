// Plays a necklace round and round, and follows its changes as it goes.

import { SOUND, speaker } from "../shared/speaker.js";

const BEAD_S = 0.27;
const START_DELAY_S = 0.06;
const LOOK_AHEAD_S = 0.25; // short, so that a changed bead is heard at once
const TICK_MS = 20;
const GAIN = { pulse: 0.45, stroke: 0.6, soft: 0.3 };

export class Drummer {
  /** @type {{ bus: GainNode, timer: number } | null} */
  #run = null;
  retired = false;

  /** @param {{ word: () => string, show: (place: number | null) => void }} host null is paused */
  constructor(host) {
    this.host = host;
  }

  get playing() {
    return this.#run !== null;
  }

  /** From the first bead. */
  play() {
    this.pause();
    speaker.claim(this);
    const { context } = speaker;
    const bus = new GainNode(context);
    bus.connect(speaker.input);
    let start = context.currentTime + START_DELAY_S;
    let step = 0;
    const tick = () => {
      const word = this.host.word();
      // The beads wait for the kit, as the sound must.
      if (!speaker.kit) start = context.currentTime + LOOK_AHEAD_S;
      for (; speaker.kit && start + step * BEAD_S < context.currentTime + LOOK_AHEAD_S; step++) {
        const when = start + step * BEAD_S;
        if (when >= context.currentTime) soundBead(word, step % word.length, when, bus);
      }
      this.host.show(Math.floor((speaker.heardNow() - start) / BEAD_S) % word.length);
    };
    this.#run = { bus, timer: Number(setInterval(tick, TICK_MS)) };
    tick();
  }

  pause() {
    if (!this.#run) return;
    clearInterval(this.#run.timer);
    speaker.fadeOut(this.#run.bus);
    this.#run = null;
    this.host.show(null);
  }
}

/**
 * @param {string} word
 * @param {number} place
 * @param {number} when
 * @param {AudioNode} into
 */
function soundBead(word, place, when, into) {
  if (word[place] === "1")
    speaker.hit(place ? SOUND.stroke : SOUND.accent, when, GAIN.stroke, into);
  else speaker.hit(SOUND.soft, when, GAIN.soft, into);
  if (!place) speaker.hit(SOUND.pulse, when, GAIN.pulse, into);
}
