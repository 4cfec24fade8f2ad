// Own recordings: in the tab's storage, or on the device if the user says so. Nothing is dropped
// to make room. What does not fit stays in memory, and is reported as not lasting.

/**
 * What `parcels.py` packs.
 * @typedef {object} Parcel
 * @property {number} format_version
 * @property {string} id
 * @property {string} revision
 * @property {string} title
 * @property {string} about
 * @property {number[] | null} selection_s
 * @property {boolean} passing
 * @property {string | null} file
 * @property {number} [added] ms since 1970
 * @typedef {"device" | "tab" | "memory"} Place
 * @typedef {{ parcel: Parcel, place: Place }} Entry
 */

const PREFIX = "heartdrum-recording-";
const OPEN = "heartdrum-open";
export const LIVE = "heartdrum-live-1";

/** Dispatches "change" after any change, and "room" when something that did not fit now does. */
export class Store extends EventTarget {
  /** @type {Map<string, Entry>} */
  #entries = new Map();
  /** @type {{ id: string, title: string } | null} */
  open = null;

  /**
   * @param {Storage | null} tab
   * @param {Storage | null} device
   */
  constructor(tab, device) {
    super();
    this.tab = tab;
    this.device = device;
    for (const parcel of parcelsIn(tab)) this.#entries.set(parcel.id, { parcel, place: "tab" });
    this.open = parsed(tab, OPEN);
    this.readDevice();
  }

  /** The newest first. */
  list() {
    const added = (/** @type {Entry} */ { parcel }) => parcel.added ?? 0;
    return [...this.#entries.values()].sort((one, other) => added(other) - added(one));
  }

  /** @param {string} id */
  has(id) {
    return this.#entries.has(id);
  }

  /** Another tab may have kept or deleted something. */
  readDevice() {
    for (const [id, { place }] of this.#entries) if (place === "device") this.#entries.delete(id);
    for (const parcel of parcelsIn(this.device)) {
      // The tab has a copy too only if an edit no longer fitted on the device, and that is newer.
      if (!this.has(parcel.id)) this.#entries.set(parcel.id, { parcel, place: "device" });
    }
    this.#changed();
  }

  /** @param {Parcel} parcel */
  hold(parcel) {
    const before = this.#entries.get(parcel.id);
    if (before?.parcel.revision === parcel.revision) return;
    let kept = before?.place === "device";
    for (const { parcel: other, place } of before ? [] : this.list()) {
      const same = other.revision === parcel.revision;
      if (!same && !(other.passing && parcel.passing && place !== "device")) continue;
      kept ||= place === "device";
      this.#remove(other.id);
    }
    // Live beats are stored by themselves until they have become a recording.
    const live = parsed(this.tab, LIVE);
    this.#write({ ...parcel, added: before?.parcel.added ?? Date.now() }, kept);
    if (live?.id === parcel.id && this.#entries.get(parcel.id)?.place !== "memory") {
      this.tab?.removeItem(LIVE);
    }
    this.#changed();
  }

  /** @param {{ id: string, selection_s: number[] | null } | null} current */
  setOpen(current) {
    const entry = current && this.#entries.get(current.id);
    if (entry && String(entry.parcel.selection_s) !== String(current.selection_s)) {
      this.#write({ ...entry.parcel, selection_s: current.selection_s }, entry.place === "device");
    }
    this.open = entry ? { id: entry.parcel.id, title: entry.parcel.title } : null;
    stored(this.tab, OPEN, this.open);
    this.#changed();
  }

  /** The recording that was open; if it is gone, its title alone, so that the loss can be told. */
  toGive(id = this.open?.id) {
    const entry = id && this.#entries.get(id);
    if (entry) return { ...entry.parcel, lasts: entry.place !== "memory" };
    return this.open && { ...this.open, format_version: 1, file: null };
  }

  /** For each id, its revision and whether it survives a reload. */
  receipt() {
    return Object.fromEntries(
      this.list().map(({ parcel, place }) => [parcel.id, [parcel.revision, place !== "memory"]]),
    );
  }

  /**
   * Returns whether it is now where it should be.
   * @param {string} id
   * @param {boolean} onDevice
   */
  keep(id, onDevice) {
    const entry = this.#entries.get(id);
    if (entry) this.#write(entry.parcel, onDevice);
    if (!onDevice) this.device?.removeItem(PREFIX + id);
    this.#useRoom();
    return this.#entries.get(id)?.place === (onDevice ? "device" : "tab");
  }

  /** @param {string} id */
  delete(id) {
    this.#remove(id);
    if (this.open?.id === id) this.setOpen(null);
    this.#useRoom();
  }

  #useRoom() {
    for (const { parcel, place } of this.list()) if (place === "memory") this.#write(parcel, false);
    this.#changed();
    this.dispatchEvent(new Event("room"));
  }

  /**
   * An older revision leaves the tab even if the new one does not fit: it must not pass for it.
   * @param {Parcel} parcel
   * @param {boolean} onDevice
   */
  #write(parcel, onDevice) {
    const key = PREFIX + parcel.id;
    /** @type {Place} */
    let place = "memory";
    if (onDevice && stored(this.device, key, parcel)) place = "device";
    else if (stored(this.tab, key, parcel)) place = "tab";
    if (place !== "tab") this.tab?.removeItem(key);
    this.#entries.set(parcel.id, { parcel, place });
  }

  /** @param {string} id */
  #remove(id) {
    this.#entries.delete(id);
    for (const storage of [this.tab, this.device]) storage?.removeItem(PREFIX + id);
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

/**
 * Null if there is nothing, or nothing readable.
 * @param {Storage | null} storage
 * @param {string} key
 */
export function parsed(storage, key) {
  try {
    return JSON.parse(storage?.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Returns whether there was room.
 * @param {Storage | null} storage
 * @param {string} key
 * @param {unknown} value
 */
export function stored(storage, key, value) {
  try {
    storage?.setItem(key, JSON.stringify(value));
    return storage !== null;
  } catch {
    return false;
  }
}

/**
 * @param {Storage | null} storage
 * @returns {Parcel[]}
 */
function parcelsIn(storage) {
  const keys = Array.from({ length: storage?.length ?? 0 }, (_, i) => storage?.key(i) ?? "");
  return keys
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => parsed(storage, key))
    .filter((parcel) => typeof parcel?.id === "string");
}
