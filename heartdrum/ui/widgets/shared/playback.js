// Plays a score that the server sends a few lines at a time, and asks for more before they run out.

import { indexAt, placeAt, timeAt, timeOf } from "./places.js";
import { speaker } from "./speaker.js";
import { Transport } from "./transport.js";

/**
 * What `feed.py` sends.
 * @template {import("./transport.js").Passage} P
 * @typedef {object} Feed
 * @property {string} piece changes when the playhead must start afresh
 * @property {string} timing changes when the same beats get other times
 * @property {number} answers the number of the last request that was answered
 * @property {number} beat where that request, or the piece, starts
 * @property {{ original: P } & Record<string, P>} versions
 * @property {Record<string, number>} levels
 */

/**
 * @typedef {object} Screen
 * @property {() => void} changed the passage, the version, the loop or the playing has changed
 * @property {(time: number) => void} moved on every frame of playing, and after any change
 * @property {() => object} [wishes] sent with every request
 */

const LINES_IN_HAND = 5;
const TAKES_THE_SPACE_BAR = "input, textarea, select, button, summary, a, canvas, [role=button]";

/** @template {import("./transport.js").Passage} P */
export class Playback {
  version = "original";
  /** @type {number | null} the request whose answer moves the playhead */
  #jump = null;
  #requests = Date.now();
  #askedFor = -1;
  #frame = 0;

  /**
   * Draws nothing until `start` is called.
   * @param {import("./widget.js").Host} host
   * @param {Feed<P>} feed
   * @param {Screen} screen
   */
  constructor(host, feed, screen) {
    this.host = host;
    this.feed = feed;
    this.screen = screen;
    this.transport = new Transport(speaker, {
      passage: () => this.passage,
      stopped: () => this.#changed(),
      ticked: () => this.#refill(),
    });
    document.addEventListener("keydown", (event) => this.#spaceBar(event), { signal: host.signal });
    host.signal.addEventListener("abort", () => {
      this.transport.pause();
      this.transport.retired = true;
    });
  }

  get passage() {
    return this.feed.versions[this.version] ?? this.feed.versions.original;
  }

  get playing() {
    return this.transport.playing;
  }

  /** Whether the server has yet to answer a `goTo`. */
  get jumping() {
    return this.#jump !== null;
  }

  place() {
    return placeAt(this.passage, this.transport.position());
  }

  start() {
    this.transport.setLevels(this.feed.levels);
    const { beat } = this.feed;
    this.#moveTo(beat ? timeAt(this.passage, { beat, share: 0 }) : this.passage.from);
  }

  /** @param {Feed<P>} feed */
  update(feed) {
    const [old, place] = [this.feed, this.place()];
    this.feed = feed;
    if (!feed.versions[this.version]) this.version = "original";
    if (JSON.stringify(old.levels) !== JSON.stringify(feed.levels)) {
      this.transport.setLevels(feed.levels);
    }
    if (old.piece !== feed.piece || (this.#jump !== null && feed.answers >= this.#jump)) {
      this.#jump = null;
      this.#askedFor = -1;
      this.start();
    } else if (old.timing !== feed.timing) this.#moveTo(timeAt(this.passage, place));
    else this.#changed();
  }

  toggle() {
    const { transport, passage } = this;
    if (transport.playing) return transport.pause();
    if (passage.last && transport.resting >= passage.until - 0.01) {
      if (passage.first === 0) transport.resting = passage.from;
      else if (this.#jump === null) this.goTo({ beat: 0 });
    }
    transport.play();
    this.#changed();
  }

  /**
   * Anywhere in the score: a beat of the recording, or a share of the playing time.
   * @param {{ beat: number } | { share: number }} where
   */
  goTo(where, andPlay = false) {
    this.ask(where);
    this.#jump = this.#requests;
    if (andPlay && !this.playing) this.toggle();
  }

  /** @param {number} index of a beat in the passage */
  seek(index) {
    const [time, { loop }] = [timeOf(this.passage, index), this.transport];
    if (loop && (time < loop.from || time >= loop.until)) this.transport.loop = null;
    this.transport.seek(time);
    this.#changed();
  }

  /** @param {string} version */
  switchTo(version) {
    const [old, place, { loop }] = [this.passage, this.place(), this.transport];
    this.version = version;
    const moved = (/** @type {number} */ time) => timeAt(this.passage, placeAt(old, time));
    this.transport.loop = loop && { from: moved(loop.from), until: moved(loop.until) };
    this.transport.seek(timeAt(this.passage, place));
    this.#changed();
  }

  /** @param {import("./transport.js").Span | null} loop */
  setLoop(loop) {
    this.transport.setLoop(loop);
    this.#changed();
  }

  /**
   * Asks for the lines around a place, and leaves the playhead where it is.
   * @param {{ beat: number } | { share: number }} where
   */
  ask(where) {
    const { feed, version } = this;
    const request = { ...where, ...this.screen.wishes?.(), piece: feed.piece, version };
    this.host.send("request", { ...request, number: ++this.#requests });
  }

  /** @param {number} time */
  #moveTo(time) {
    this.transport.loop = null;
    this.transport.seek(time);
    this.#changed();
  }

  #changed() {
    if (this.host.signal.aborted) return;
    this.screen.changed();
    this.#refill();
    cancelAnimationFrame(this.#frame);
    const animate = () => {
      this.screen.moved(this.transport.position());
      if (this.playing) this.#frame = requestAnimationFrame(animate);
    };
    animate();
  }

  #refill() {
    const { passage, transport } = this;
    const index = indexAt(passage, transport.loop?.from ?? transport.position());
    const line = passage.lines.findIndex(({ to }) => index < to);
    const nearEnd = !passage.last && line >= passage.lines.length - LINES_IN_HAND;
    const nearStart = passage.first > 0 && line === 0;
    const beat = passage.beat[passage.lines[line]?.from ?? 0] ?? 0;
    if ((nearEnd || nearStart) && this.#jump === null && beat !== this.#askedFor) {
      this.#askedFor = beat;
      this.ask({ beat });
    }
  }

  /** @param {KeyboardEvent} event */
  #spaceBar(event) {
    const [target] = event.composedPath();
    const taken = target instanceof Element && target.closest(TAKES_THE_SPACE_BAR);
    const another = speaker.owner && speaker.owner !== this.transport && !speaker.owner.retired;
    if (event.code !== "Space" || taken || another || event.defaultPrevented || event.repeat)
      return;
    event.preventDefault();
    this.toggle();
  }
}
