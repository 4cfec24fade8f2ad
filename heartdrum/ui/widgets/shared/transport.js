// Plays a passage against the audio clock, and tells where the playhead is.

import { countUpTo } from "./numbers.js";

/**
 * A run of a score's beats, as `feed.py` sends it. Times are the score's seconds.
 * @typedef {object} Passage
 * @property {number} first the score's index of the first beat here
 * @property {boolean} last whether the score ends here
 * @property {number} from
 * @property {number} until
 * @property {number[]} time
 * @property {number[]} clock the recording's seconds
 * @property {number[]} beat the recording's interval that each beat ends
 * @property {number[]} drone
 * @property {{ time: number[], instrument: number[], gain: number[] }} strokes
 * @property {{ from: number, to: number }[]} lines
 * @typedef {{ score: number, context: number }} Anchor one moment on both clocks
 * @typedef {{ from: number, until: number }} Span
 */

const LOOK_AHEAD_S = 1.5; // rides out a busy page and a background tab
const START_DELAY_S = 0.04;
const RING_OUT_S = 0.4;
const VOICES = ["pulse", "timeline", "breath", "drone"];

/** The nodes of one run of sound, from a start or a jump to the next. */
class Run {
  /**
   * @param {import("./speaker.js").Speaker} speaker
   * @param {number} time
   */
  constructor(speaker, time) {
    const { context } = speaker;
    this.bus = new GainNode(context);
    this.bus.connect(speaker.input);
    this.voices = new Map(VOICES.map((voice) => [voice, new GainNode(context, { gain: 0 })]));
    for (const node of this.voices.values()) node.connect(this.bus);
    this.swell = new GainNode(context, { gain: 0 });
    this.swell.connect(new StereoPannerNode(context)).connect(this.voices.get("drone") ?? this.bus);
    /** @type {AudioBufferSourceNode | null} */
    this.drone = null;
    /** @type {Anchor} how far the strokes are scheduled */
    this.cursor = { score: time, context: context.currentTime + START_DELAY_S };
    this.anchors = [{ ...this.cursor }];
    this.timer = 0;
  }
}

export class Transport {
  /** @type {Run | null} */
  run = null;
  /** @type {Span | null} */
  loop = null;
  /** @type {Record<string, number>} */
  levels = {};
  resting = 0;
  retired = false;

  /**
   * @param {import("./speaker.js").Speaker} speaker
   * @param {{ passage: () => Passage, stopped: () => void, ticked: () => void }} host
   */
  constructor(speaker, host) {
    this.speaker = speaker;
    this.host = host;
  }

  get playing() {
    return this.run !== null;
  }

  /** In the score's seconds. */
  position() {
    if (!this.run) return this.resting;
    const now = this.speaker.heardNow();
    const anchor = this.run.anchors.reduce((found, next) => (next.context <= now ? next : found));
    return Math.min(anchor.score + Math.max(0, now - anchor.context), this.host.passage().until);
  }

  play() {
    this.speaker.claim(this);
    this.#startAt(this.resting);
  }

  pause() {
    if (!this.run) return;
    this.resting = this.position();
    this.#silence();
    this.host.stopped();
  }

  /** @param {number} time */
  seek(time) {
    if (this.run) this.#startAt(time);
    else this.resting = time;
  }

  /** @param {Record<string, number>} levels by voice; one that is left out is silent */
  setLevels(levels) {
    this.levels = levels;
    for (const [voice, node] of this.run?.voices ?? []) {
      node.gain.setTargetAtTime(levels[voice] ?? 0, this.speaker.context.currentTime, 0.02);
    }
  }

  /** @param {Span | null} loop */
  setLoop(loop) {
    const time = this.position();
    this.loop = loop;
    if (this.run) this.#startAt(time + START_DELAY_S);
  }

  #silence() {
    if (!this.run) return;
    clearInterval(this.run.timer);
    this.speaker.fadeOut(this.run.bus);
    this.run.drone?.stop(this.speaker.context.currentTime + 0.1);
    this.run = null;
  }

  /** @param {number} time */
  #startAt(time) {
    this.#silence();
    const run = new Run(this.speaker, time);
    for (const [voice, node] of run.voices) node.gain.value = this.levels[voice] ?? 0;
    run.timer = Number(setInterval(() => this.#schedule(run), 100));
    this.run = run;
    this.#schedule(run);
  }

  /** @param {Run} run */
  #schedule(run) {
    const { loop, speaker } = this;
    const [passage, cursor, now] = [this.host.passage(), run.cursor, speaker.context.currentTime];
    const end = loop ? loop.until : passage.until;
    const spent = !loop && cursor.score >= end;
    if (spent && passage.last && speaker.heardNow() > cursor.context + RING_OUT_S) {
      this.pause();
      return;
    }
    if (speaker.kit && !spent) {
      if (cursor.context < now) {
        // The next passage came late: go on from where the sound stopped.
        cursor.context = now + START_DELAY_S;
        run.anchors.push({ ...cursor });
      }
      while (cursor.context < now + LOOK_AHEAD_S - 0.01) {
        const reach = cursor.score + now + LOOK_AHEAD_S - cursor.context;
        const until = Math.max(cursor.score, Math.min(end, reach));
        this.#sound(run, passage, until);
        cursor.context += until - cursor.score;
        cursor.score = until;
        if (until < end || !loop) break;
        cursor.score = loop.from;
        run.anchors = [...run.anchors.slice(-8), { ...cursor }];
      }
    } else if (!speaker.kit) {
      // The playhead waits for the kit, as the sound must.
      cursor.context = now + 0.2;
      run.anchors = [{ ...cursor }];
    }
    this.host.ticked();
  }

  /**
   * Schedules everything from the cursor up to `until`.
   * @param {Run} run
   * @param {Passage} passage
   * @param {number} until
   */
  #sound(run, { strokes, time, drone }, until) {
    const { speaker } = this;
    const offset = run.cursor.context - run.cursor.score;
    const due = (/** @type {number[]} */ times) => {
      const first = countUpTo(times, run.cursor.score - 1e-6);
      const stop = countUpTo(times, until - 1e-6);
      return times.slice(first, stop).map((at, i) => ({ at, i: first + i }));
    };
    for (const { at, i } of due(strokes.time)) {
      const number = Number(strokes.instrument[i]);
      const voice = run.voices.get(speaker.kit?.instruments[number]?.voice ?? "");
      if (voice) speaker.strike(number, at + offset, Number(strokes.gain[i]), voice);
    }
    for (const { at, i } of due(time)) {
      if (drone[i] && !run.drone && speaker.kit) {
        run.drone = new AudioBufferSourceNode(speaker.context, { buffer: speaker.kit.drone });
        run.drone.loop = true;
        run.drone.connect(run.swell);
        run.drone.start();
      }
      const span = Math.min((time[i + 1] ?? at + 1) - at, 1.5);
      run.swell.gain.setTargetAtTime(drone[i + 1] ?? 0, at + offset, span / 2 + 0.01);
    }
  }
}
