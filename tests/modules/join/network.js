// A device's clock, its timers and a server behind a slow network, all in made-up time.

/** Park and Miller's generator. */
export function seeded(seed = 1) {
  let state = 1 + 7919 * seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Replaces the globals that a `Line` uses. All times are in ms. */
export function network() {
  /** @type {Map<number, { at: number, run: () => void, every: number }>} */
  const timers = new Map();
  let ids = 0;
  const later = (/** @type {() => void} */ run, /** @type {number} */ ms, every = 0) => {
    timers.set(++ids, { at: world.time + ms, run, every });
    return ids;
  };
  const world = {
    /** The server's clock. */
    time: 1.8e12,
    deviceAhead: 0,
    up: () => 5,
    down: () => 5,
    /** "silent" loses every message without a word. @type {"up" | "off" | "silent"} */
    server: "up",
    /** @type {object} */
    greeting: { type: "welcome", steps: [] },
    /** @type {Socket[]} */
    sockets: [],
    /** @type {any[]} what has reached the server */
    heard: [],
    /** @param {number} ms */
    pass(ms) {
      const end = world.time + ms;
      for (;;) {
        const [id, next] = [...timers].sort(([, a], [, b]) => a.at - b.at)[0] ?? [];
        if (!id || !next || next.at > end) break;
        world.time = Math.max(world.time, next.at);
        if (next.every) next.at = world.time + next.every;
        else timers.delete(id);
        next.run();
      }
      world.time = end;
    },
  };

  class Socket {
    made = world.time;
    /** When the last message arrives, each way. None overtakes another. */
    #due = { up: 0, down: 0 };
    /** @type {(() => void) | null} */
    onopen = null;
    /** @type {(() => void) | null} */
    onclose = null;
    /** @type {((event: { data: string }) => void) | null} */
    onmessage = null;

    /** @param {string} url */
    constructor(url) {
      this.url = url;
      world.sockets.push(this);
      if (world.server === "off") later(() => this.onclose?.(), 1);
      else this.#carry("down", () => this.onopen?.());
    }

    /** @param {string} text */
    send(text) {
      this.#carry("up", () => {
        const message = JSON.parse(text);
        world.heard.push(message);
        if (message.type === "hello") this.tell(world.greeting);
        if (message.type === "ping")
          this.tell({ ...message, type: "pong", now: world.time / 1000 });
      });
    }

    /** @param {any} message from the server */
    tell(message) {
      this.#carry("down", () => this.onmessage?.({ data: JSON.stringify(message) }));
      if (message.type === "refused") this.#carry("down", () => this.onclose?.());
    }

    close() {}

    /** @type {(way: "up" | "down", arrive: () => void) => void} */
    #carry(way, arrive) {
      this.#due[way] = Math.max(this.#due[way], world.time + world[way]());
      later(() => world.server === "up" && arrive(), this.#due[way] - world.time);
    }
  }

  Date.now = () => Math.round(world.time + world.deviceAhead);
  Object.assign(globalThis, {
    WebSocket: Socket,
    setTimeout: later,
    setInterval: (/** @type {() => void} */ run, /** @type {number} */ ms) => later(run, ms, ms),
    clearTimeout: (/** @type {number} */ id) => timers.delete(id),
    clearInterval: (/** @type {number} */ id) => timers.delete(id),
  });
  // Node 18 has none.
  globalThis.CustomEvent ??= /** @type {any} */ (
    class extends Event {
      constructor(/** @type {string} */ type, /** @type {{ detail: unknown }} */ { detail }) {
        super(type);
        this.detail = detail;
      }
    }
  );
  return world;
}
