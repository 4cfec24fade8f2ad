// The recordings in one of the browser's storages, by revision (docs/formats.md).

import { read, write } from "./browser.js";

/**
 * One version of a recording: what `packing.py` packs, and what the browser adds.
 * @typedef {object} Recording
 * @property {number} format_version
 * @property {string} revision a digest of the content
 * @property {string} title
 * @property {string} about
 * @property {number[] | null} selection_s
 * @property {boolean} replaceable true for downloads and Compare's members: they can be had again
 * @property {string | null} file null if it is too large
 * @property {string} [id] ends the key of this copy, and stays through edits
 * @property {string} [device_id] the id of the copy that was kept on the device
 * @property {number} [added] ms since 1970
 * @property {number} [changed] likewise
 */

const PREFIX = "heartdrum-recording-";

export class Copies {
  /** @type {Map<string | null, Recording>} as last read or written */
  byRevision = new Map();

  /** @param {Storage | null} storage */
  constructor(storage) {
    this.storage = storage;
    this.read();
  }

  read() {
    this.byRevision.clear();
    for (let index = 0; index < (this.storage?.length ?? 0); index++) {
      const key = this.storage?.key(index);
      const copy = key?.startsWith(PREFIX) && read(this.storage, key);
      if (typeof copy?.revision === "string") this.byRevision.set(copy.revision, upgraded(copy));
    }
  }

  /** @param {string | undefined} id */
  withId(id) {
    return [...this.byRevision.values()].find((copy) => copy.id === id);
  }

  /**
   * Writes over the earlier copy in one step, so that it stays if there is no room.
   * @param {Recording} recording
   * @param {string | null} replaces a revision
   * @returns {string | undefined} the copy's id, if there was room
   */
  put(recording, replaces) {
    const target = this.byRevision.get(recording.revision) ?? this.byRevision.get(replaces);
    const id = target?.id ?? crypto.getRandomValues(new Uint32Array(2)).join("-");
    const copy = { ...recording, id };
    if (!write(this.storage, PREFIX + id, copy)) return;
    // An edit can equal another copy. Then the two have become one.
    if (target?.revision !== replaces) this.remove(replaces);
    this.byRevision.delete(replaces);
    this.byRevision.set(copy.revision, copy);
    return id;
  }

  /** @param {string | null} revision */
  remove(revision) {
    const copy = this.byRevision.get(revision);
    if (copy) this.storage?.removeItem(PREFIX + copy.id);
    this.byRevision.delete(revision);
  }
}

/**
 * Version 1 called `replaceable` `passing`.
 * @param {Recording & { passing: boolean }} copy
 * @returns {Recording}
 */
function upgraded(copy) {
  const { passing, ...rest } = copy;
  return copy.format_version === 1 ? { ...rest, format_version: 2, replaceable: passing } : copy;
}
