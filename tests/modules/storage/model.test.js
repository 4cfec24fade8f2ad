// Two tabs act at random while the room in each storage comes and goes. A model of a few maps says
// what each storage must then hold. It learns from the storages only which writes they refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Recordings } from "../../../heartdrum/ui/widgets/storage/recordings.js";
import { change, FakeStorage } from "./fakes.js";

/** @typedef {Map<string, symbol | undefined>} Versions each with the tick of Keep it stems from */

const sorted = (/** @type {Iterable<string>} */ names) => [...new Set(names)].sort();

class Tab {
  storage = new FakeStorage();
  /** @type {Versions} */
  stored = new Map();
  /** @type {Versions} */
  unstored = new Map();
  /** @type {string | undefined} the revision that the server has open */
  open;

  /**
   * @param {FakeStorage} device
   * @param {Versions} kept
   */
  constructor(device, kept) {
    this.device = device;
    this.kept = kept;
    this.real = new Recordings(this.storage, device);
  }

  fitted = (/** @type {string} */ revision, storage = this.storage) =>
    !storage.refused.some((text) => text.includes(`"file"`) && text.includes(`"${revision}"`));

  tickOf(/** @type {string} */ revision) {
    return [this.kept, this.unstored, this.stored].find((m) => m.has(revision))?.get(revision);
  }

  /** The model's one step: `revision` takes the place of `earlier` wherever it fits. */
  expect(/** @type {string} */ revision, earlier = revision, onDevice = false) {
    let tick = this.tickOf(earlier);
    if (onDevice && this.fitted(revision, this.device)) {
      tick = this.kept.get(earlier) ?? Symbol();
      this.kept.delete(earlier);
      this.kept.set(revision, tick);
    }
    this.unstored.delete(earlier);
    if (this.fitted(revision)) this.stored.delete(earlier);
    (this.fitted(revision) ? this.stored : this.unstored).set(revision, tick);
  }

  show(/** @type {string | undefined} */ revision) {
    this.open = revision;
    this.real.setOpen(revision ? { revision, selection_s: null } : null);
  }

  add(/** @type {string} */ revision, /** @type {number} */ size, isEdit = false) {
    const replaces = isEdit ? this.open : undefined;
    const tick = replaces && this.tickOf(replaces);
    this.real.store(change(revision, { replaces, size }));
    this.expect(
      revision,
      replaces,
      [...this.kept.values()].some((other) => other === tick),
    );
    this.show(revision);
  }

  take(/** @type {string} */ revision) {
    assert.equal(this.real.take(revision)?.revision, revision);
    this.expect(revision);
    this.show(revision);
  }

  keep(/** @type {string} */ revision) {
    const onDevice = !this.kept.has(revision);
    const done = this.real.keep(revision, onDevice);
    if (onDevice) this.expect(revision, revision, true);
    else if (this.fitted(revision)) {
      for (const versions of [this.kept, this.unstored]) versions.delete(revision);
      this.stored.set(revision, undefined);
    }
    assert.equal(done, this.kept.has(revision) === onDevice);
  }

  expectDeleted(/** @type {string} */ revision) {
    for (const versions of [this.kept, this.stored, this.unstored]) versions.delete(revision);
    for (const [waiting] of [...this.unstored]) this.expect(waiting);
    if (this.open !== revision) return;
    assert.equal(this.real.status(revision), "deleted");
    this.show(undefined);
  }

  /** The open recording must come back, unless the tab had said that it would not. */
  reload() {
    const status = this.open && this.real.status(this.open);
    const isNamed = this.storage.items.has("heartdrum-open");
    this.unstored.clear();
    this.real = new Recordings(this.storage, this.device);
    const back = /** @type {{ revision?: string } | null} */ (this.real.takeOpen())?.revision;
    if (isNamed) assert.equal(back === this.open, !status?.startsWith("no_room"));
    if (isNamed && status === "no_room_for_edit") assert.ok(back);
    if (back) this.expect(back);
    this.show(back);
  }

  check() {
    assert.deepEqual(this.storage.revisions(), sorted(this.stored.keys()));
    assert.deepEqual(this.device.revisions(), sorted(this.kept.keys()));
    const places = { memory: this.unstored, tab: this.stored, device: this.kept };
    const expected = Object.entries(places).flatMap(([place, versions]) =>
      [...versions.keys()].map((revision) => [revision, place]),
    );
    const listed = this.real.list().map(({ recording, place }) => [recording.revision, place]);
    assert.deepEqual(Object.fromEntries(listed), Object.fromEntries(expected));
  }
}

/** Returns every status that was seen. */
function play(/** @type {number} */ seed) {
  const below = (/** @type {number} */ count) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * count);
  };
  const [device, kept] = [new FakeStorage(), new Map()];
  /** @type {string[]} */
  const statuses = [];
  let [tab, other] = [new Tab(device, kept), new Tab(device, kept)];
  for (let step = 0; step < 60; step++) {
    if (below(2)) [tab, other] = [other, tab];
    const listed = sorted(tab.real.list().map(({ recording }) => recording.revision));
    const [chosen, act] = [listed[below(listed.length)], below(16)];
    const isDeletedInBoth = act === 0 && kept.has(chosen);
    if (!chosen || act === 1) tab.add(`r${step}`, below(600));
    else if (act === 0) {
      tab.real.delete(chosen);
      tab.expectDeleted(chosen);
    } else if (act < 6) tab.add(`r${step}`, below(600), true);
    else if (act < 9) tab.take(chosen);
    else if (act < 12) tab.keep(chosen);
    else if (act < 14) {
      const storage = act === 12 ? device : tab.storage;
      storage.room = storage.used + (below(2) ? below(300) : 5000);
    } else if (below(4)) tab.reload();
    else tab = new Tab(device, kept);
    for (const event of device.events.splice(0)) other.real.deviceChanged(event);
    if (chosen && isDeletedInBoth) other.expectDeleted(chosen);
    for (const each of [tab, other]) {
      each.check();
      [each.storage.refused, device.refused] = [[], []];
      if (each.open) statuses.push(each.real.status(each.open));
    }
  }
  return statuses;
}

test("two tabs with little room store what the model says, and tell the truth about it", () => {
  const seen = Array.from({ length: 150 }, (_, seed) => play(seed)).flat();
  const all = ["both_kept", "kept_differs", "no_room", "no_room_for_edit", "safe"];
  assert.deepEqual(sorted(seen), all);
});
