// A tab's connection to its class. It comes back by itself, and knows the server's clock.

import { Clock } from "./clock.js";

const TICK_MS = 250;
// Waits are counted in ticks, so that a page that has slept does not blame the network.
const PING_TICKS = 12;
const DEAD_TICKS = 24;
const CONNECT_TICKS = 60;
// While the clock is in more doubt than this, pings go out at every tick, up to so many.
const SURE_S = 0.025;
const QUICK_PINGS = 24;
const ASLEEP_S = 5;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [500, 5000];
const FINAL_REFUSALS = ["ended", "replaced", "taken", "invalid"];

const seconds = () => Date.now() / 1000;

/**
 * Dispatches each message under its type, with the message as `detail`, and "down" whenever a
 * connection is lost or fails. After the refusals "unknown", "full" and "flood" it tries again,
 * unless it is closed.
 */
export class Line extends EventTarget {
  /** From the server's welcome until the connection is lost. */
  connected = false;
  /** It will not come back. */
  closed = false;
  clock = new Clock();
  #url;
  #hello;
  /** @type {WebSocket | null} */
  #socket = null;
  /** @type {((arrived: boolean) => void)[]} one for each ping that is not yet answered */
  #waiting = [];
  /** Ticks since the last message, and since the last ping. */
  #silent = 0;
  #sincePing = 0;
  #quickPings = 0;
  #ticked = seconds();
  #failures = 0;
  #retry = 0;
  #ticker = Number(setInterval(() => this.#tick(), TICK_MS));

  /**
   * @param {string | URL} url may be relative to the page
   * @param {object} hello the fields of each connection's first message
   */
  constructor(url, hello) {
    super();
    this.#url = new URL(url, globalThis.document?.baseURI).href.replace(/^http/, "ws");
    this.#hello = hello;
    this.#connect();
  }

  /** Seconds on the server's clock. Before the first "pong", on this device's. */
  now() {
    return seconds() + this.clock.offset;
  }

  /**
   * Returns whether it left. Nothing is queued: send again after the next "welcome".
   * @param {string} type
   * @param {object} fields
   */
  send(type, fields = {}) {
    if (this.connected) this.#socket?.send(JSON.stringify({ type, ...fields }));
    return this.connected;
  }

  /**
   * Whether all that was sent on this connection has reached the server, which answers in order.
   * @returns {Promise<boolean>}
   */
  arrived() {
    this.#sincePing = 0;
    return new Promise((resolve) => {
      if (this.send("ping", { sent: seconds() })) this.#waiting.push(resolve);
      else resolve(false);
    });
  }

  close() {
    this.closed = true;
    clearInterval(this.#ticker);
    clearTimeout(this.#retry);
    this.#hangUp();
  }

  #connect() {
    const socket = new WebSocket(this.#url);
    [this.#socket, this.#silent] = [socket, 0];
    socket.onopen = () => socket.send(JSON.stringify({ type: "hello", ...this.#hello }));
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => this.#lose();
  }

  /** @param {{ type: string, sent: number, now: number, reason: string }} message */
  #receive(message) {
    this.#silent = 0;
    if (message.type === "welcome") {
      [this.connected, this.#failures, this.#quickPings] = [true, 0, QUICK_PINGS];
    } else if (message.type === "pong") {
      this.clock.add(message.sent, message.now, seconds());
      this.#waiting.shift()?.(true);
    } else if (message.type === "refused") {
      this.connected = false;
      if (FINAL_REFUSALS.includes(message.reason)) this.close();
    }
    this.dispatchEvent(new CustomEvent(message.type, { detail: message }));
    if (message.type === "welcome") this.arrived();
  }

  #tick() {
    if (Math.abs(seconds() - this.#ticked) > ASLEEP_S) {
      this.clock.forget();
      this.#quickPings = QUICK_PINGS;
    }
    this.#ticked = seconds();
    if (!this.#socket) return;
    this.#sincePing++;
    if (this.connected && !this.#waiting.length) {
      const hurried = this.clock.doubt > SURE_S && this.#quickPings-- > 0;
      if (hurried || this.#sincePing >= PING_TICKS) this.arrived();
    } else if (++this.#silent > (this.connected ? DEAD_TICKS : CONNECT_TICKS)) this.#lose();
  }

  #lose() {
    this.#hangUp();
    // At random within its second half, so that a whole room does not knock at once.
    const longest = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.#failures++);
    this.#retry = Number(setTimeout(() => this.#connect(), (longest * (1 + Math.random())) / 2));
    this.dispatchEvent(new Event("down"));
  }

  /** A dead connection can take minutes to close, so it is not waited for. */
  #hangUp() {
    const socket = this.#socket;
    [this.#socket, this.connected] = [null, false];
    if (socket) Object.assign(socket, { onopen: null, onmessage: null, onclose: null }).close();
    for (const resolve of this.#waiting.splice(0)) resolve(false);
  }
}
