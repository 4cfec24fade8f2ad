// Plays a loop of sounds round and round, and follows its changes as it goes.

import { speaker } from "./speaker.js";

/**
 * @typedef {{ place: number, sound: number, gain: number }} Hit its place runs from 0 up to 1
 * @typedef {{ seconds: number, hits: Hit[] }} Loop
 */

const START_DELAY_S = 0.06;
const LOOK_AHEAD_S = 0.25; // short, so that a change is heard at once
const TICK_MS = 20;

export class Looper {
  /** @type {{ bus: GainNode, timer: number } | null} */
  #run = null;
  retired = false;

  /** @param {{ loop: () => Loop, show: (place: number | null) => void }} host null is paused */
  constructor(host) {
    this.host = host;
  }

  get playing() {
    return this.#run !== null;
  }

  /** From the loop's start. */
  play() {
    this.pause();
    speaker.claim(this);
    const { context } = speaker;
    const bus = new GainNode(context);
    bus.connect(speaker.input);
    let start = context.currentTime + START_DELAY_S;
    let scheduled = 0; // seconds after the start
    const tick = () => {
      const { seconds, hits } = this.host.loop();
      // The picture waits for the kit, as the sound must.
      if (!speaker.kit) start = context.currentTime + LOOK_AHEAD_S;
      const now = context.currentTime - start;
      const [from, until] = [Math.max(scheduled, now), now + LOOK_AHEAD_S];
      for (let round = Math.floor(from / seconds); round * seconds < until; round++) {
        for (const { place, sound, gain } of hits) {
          const at = (round + place) * seconds;
          if (speaker.kit && at >= from && at < until) speaker.hit(sound, start + at, gain, bus);
        }
      }
      if (speaker.kit) scheduled = until;
      this.host.show((Math.max(0, speaker.heardNow() - start) / seconds) % 1);
    };
    this.#run = { bus, timer: Number(setInterval(tick, TICK_MS)) };
    tick();
  }

  /** For good, when its widget leaves the page. */
  retire() {
    this.pause();
    this.retired = true;
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  pause() {
    if (!this.#run) return;
    clearInterval(this.#run.timer);
    speaker.fadeOut(this.#run.bus);
    this.#run = null;
    this.host.show(null);
  }
}
