// The visitor's own recordings, as one tab sees them. Three rules keep them safe:
// - A tab has its own copy of all that it has opened. Keeping adds a copy on the device.
// - An edit replaces only the revision that it was made from.
// - What does not fit stays in memory, and the earlier copy stays where it is.

import { deviceStorage, HANDED_KEY, LIVE_KEY, read, tabStorage, write } from "./browser.js";
import { Copies } from "./copies.js";

/**
 * @import { Recording } from "./copies.js"
 *
 * @typedef {object} Entry one version, however many copies it has
 * @property {Recording} recording
 * @property {"device" | "tab" | "memory"} place that of its most lasting copy
 * @property {boolean} keptDiffers it was kept, but the device now has another version of it
 *
 * @typedef {object} Change a new recording or an edit, from the server
 * @property {Recording} recording
 * @property {string | null} replaces the revision that was edited
 * @property {string | null} live_id that of the live beats that it was made of
 */

const OPEN_KEY = "heartdrum-open";
const DELETED_KEY = "heartdrum-deleted";

/** Dispatches "change". */
export class Recordings extends EventTarget {
  /** @type {{ id?: string, title: string, revision?: string } | null} the open recording */
  open;
  #tab;
  #device;
  /** @type {Map<string | null, Recording>} what the tab's storage had no room for, by revision */
  #memory = new Map();
  /** @type {Map<string, "deleted" | "both_kept">} what the user should be told, by revision */
  #news = new Map();
  /** @type {{ id: string, revision: string } | null} the latest live beats, and their recording */
  #live = null;

  /**
   * @param {Storage | null} tab
   * @param {Storage | null} device
   */
  constructor(tab, device) {
    super();
    this.#tab = new Copies(tab);
    this.#device = new Copies(device);
    this.open = read(tab, OPEN_KEY);
  }

  /** The newest first. */
  list() {
    const places = [this.#memory, this.#tab.byRevision, this.#device.byRevision];
    return [...new Set(places.flatMap((copies) => [...copies.keys()]))]
      .flatMap((revision) => this.#find(revision) ?? [])
      .sort((one, other) => (other.recording.added ?? 0) - (one.recording.added ?? 0));
  }

  /** Whether these live beats have become a recording. */
  hasFinished(/** @type {string} */ liveId) {
    return this.#live?.id === liveId;
  }

  /** What the user should know about this version. `__init__.py` has the words. */
  status(/** @type {string} */ revision) {
    const entry = this.#find(revision);
    if (!entry) return this.#news.get(revision) === "deleted" ? "deleted" : "no_room";
    if (entry.place === "memory") {
      return this.#withId(entry.recording.id) ? "no_room_for_edit" : "no_room";
    }
    if (entry.keptDiffers) return "kept_differs";
    return this.#news.get(revision) === "both_kept" ? "both_kept" : "safe";
  }

  /** @param {Change} change */
  store({ recording, replaces, live_id }) {
    this.#device.read();
    const { revision, replaceable } = recording;
    const edited = this.#find(replaces);
    const before = edited ?? this.#find(revision) ?? (replaceable ? this.#replaceable() : null);
    const conflicts = Boolean(edited?.keptDiffers);
    const changed = Date.now();
    const added = edited?.recording.added ?? changed;
    this.#save(
      { ...recording, added, changed, device_id: before?.recording.device_id },
      before?.recording.revision ?? null,
      conflicts || before?.place === "device",
    );
    if (conflicts && this.#device.byRevision.has(revision)) this.#news.set(revision, "both_kept");
    if (live_id) this.#live = { id: live_id, revision };
    else if (this.#live?.revision === replaces) this.#live.revision = revision;
    this.#changed();
  }

  /** The recording for the server to open. The tab takes a copy, in case another tab unkeeps it. */
  take(/** @type {string} */ revision) {
    const recording = this.#find(revision)?.recording;
    if (recording) this.#save(recording, revision, false);
    return recording;
  }

  /** The one that was open, or its earlier copy, or else its title, so that the loss is told. */
  takeOpen() {
    if (!this.open) return null;
    const { id, title, revision } = this.open;
    const found = this.#find(revision ?? null)?.recording ?? this.#withId(id);
    if (!found) return { format_version: 2, title, file: null };
    const outdated = Boolean(revision) && found.revision !== revision;
    return { ...this.take(found.revision), outdated };
  }

  /** @param {{ revision: string, selection_s: number[] | null } | null} open null for a sample */
  setOpen(open) {
    this.#device.read();
    const entry = open && this.#find(open.revision);
    if (entry && String(entry.recording.selection_s) !== String(open.selection_s)) {
      const selected = { ...entry.recording, selection_s: open.selection_s };
      this.#save(selected, open.revision, entry.place === "device");
    }
    const { id, title = "" } = entry?.recording ?? {};
    this.open = entry ? { id, title, revision: open.revision } : null;
    // Without room, the key would go on naming another recording.
    if (!write(this.#tab.storage, OPEN_KEY, this.open)) this.#tab.storage?.removeItem(OPEN_KEY);
    this.#changed();
  }

  /**
   * Puts a copy on the device, or takes it off. Returns whether there was room to.
   * @param {string} revision
   * @param {boolean} onDevice
   */
  keep(revision, onDevice) {
    this.#device.read();
    const recording = this.#find(revision)?.recording;
    if (recording && onDevice) this.#save(recording, revision, true);
    else if (recording && this.#tab.put({ ...recording, device_id: undefined }, revision)) {
      this.#memory.delete(revision);
      this.#device.remove(revision);
    }
    this.#changed();
    return this.#device.byRevision.has(revision) === onDevice;
  }

  /** A kept version is deleted in the other open tabs too. */
  delete(/** @type {string} */ revision) {
    this.#device.read();
    if (this.#device.byRevision.has(revision)) {
      this.#device.remove(revision);
      write(this.#device.storage, DELETED_KEY, revision);
      this.#device.storage?.removeItem(DELETED_KEY);
    }
    this.#deleteInTab(revision);
    this.#changed();
  }

  /** @param {{ key: string | null, newValue: string | null }} [event] from another tab */
  deviceChanged(event) {
    this.#device.read();
    if (event?.key === DELETED_KEY && event.newValue) this.#deleteInTab(JSON.parse(event.newValue));
    this.#changed();
  }

  /**
   * @param {string | null} revision
   * @returns {Entry | null}
   */
  #find(revision) {
    const [inTab, kept] = [this.#tab, this.#device].map((each) => each.byRevision.get(revision));
    const copy = this.#memory.get(revision) ?? inTab ?? kept;
    if (!copy) return null;
    if (kept) {
      return { recording: { ...copy, device_id: kept.id }, place: "device", keptDiffers: false };
    }
    const keptDiffers = Boolean(this.#device.withId(copy.device_id));
    return { recording: copy, place: inTab ? "tab" : "memory", keptDiffers };
  }

  /** @param {string | undefined} id */
  #withId(id) {
    return this.#tab.withId(id) ?? this.#device.withId(id);
  }

  #replaceable() {
    return this.list().find(({ recording }) => recording.replaceable && !recording.device_id);
  }

  /**
   * @param {Recording} recording
   * @param {string | null} replaces
   * @param {boolean} onDevice
   */
  #save(recording, replaces, onDevice) {
    const earlier = this.#find(replaces)?.recording;
    const keptId = onDevice && this.#device.put({ ...recording, device_id: undefined }, replaces);
    const copy = { ...recording, device_id: keptId || recording.device_id };
    this.#memory.delete(replaces);
    if (this.#tab.put(copy, replaces)) this.#memory.delete(copy.revision);
    // With the id of the earlier copy, which a reload then falls back on.
    else this.#memory.set(copy.revision, { ...copy, id: earlier?.id ?? earlier?.device_id });
  }

  /** @param {string} revision */
  #deleteInTab(revision) {
    this.#memory.delete(revision);
    this.#tab.remove(revision);
    this.#news.set(revision, "deleted");
    if (this.open?.revision === revision) this.setOpen(null);
    for (const waiting of [...this.#memory.values()]) this.#save(waiting, waiting.revision, false);
  }

  #changed() {
    // Live beats stay until their recording is stored, or deleted.
    if (this.#live && this.#find(this.#live.revision)?.place !== "memory") {
      const { storage } = this.#tab;
      for (const key of [LIVE_KEY, HANDED_KEY]) {
        if (read(storage, key)?.id === this.#live.id) storage?.removeItem(key);
      }
    }
    this.dispatchEvent(new Event("change"));
  }
}

export const recordings = new Recordings(tabStorage, deviceStorage);
globalThis.addEventListener?.("storage", (event) => recordings.deviceChanged(event));
