// Stand-ins for the browser's storage and for what the server sends.

/** @implements {Storage} */
export class FakeStorage {
  /** @type {Map<string, string>} */
  items;
  /** In characters. As in browsers, a write that adds nothing always succeeds. */
  room = Infinity;
  /** @type {string[]} the texts that there was no room for */
  refused = [];
  /** @type {{ key: string, newValue: string | null }[]} what other tabs are yet to hear */
  events = [];

  /** @param {Record<string, string>} items */
  constructor(items = {}) {
    this.items = new Map(Object.entries(items));
  }

  get length() {
    return this.items.size;
  }
  get used() {
    return [...this.items].flat().join("").length;
  }
  key = (/** @type {number} */ index) => [...this.items.keys()][index] ?? null;
  getItem = (/** @type {string} */ key) => this.items.get(key) ?? null;
  clear = () => this.items.clear();

  setItem(/** @type {string} */ key, /** @type {string} */ newValue) {
    const more = newValue.length - (this.items.get(key)?.length ?? -key.length);
    if (more > 0 && this.used + more > this.room) {
      this.refused.push(newValue);
      throw new Error("There is no room.");
    }
    this.items.set(key, newValue);
    this.events.push({ key, newValue });
  }

  removeItem(/** @type {string} */ key) {
    if (this.items.delete(key)) this.events.push({ key, newValue: null });
  }

  /** Those of the stored recordings, sorted. */
  revisions() {
    const texts = [...this.items].filter(([key]) => key.startsWith("heartdrum-recording-"));
    return texts.map(([, text]) => JSON.parse(text).revision).sort();
  }
}

/**
 * @param {string} revision
 * @param {{ replaces?: string, live_id?: string, size?: number, replaceable?: boolean }} options
 */
export function change(revision, { replaces, live_id, size = 1000, replaceable = false } = {}) {
  const about = { format_version: 2, revision, title: "mine", about: "", selection_s: null };
  const recording = { ...about, replaceable, file: "x".repeat(size) };
  return { recording, replaces: replaces ?? null, live_id: live_id ?? null };
}
