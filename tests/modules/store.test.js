import assert from "node:assert/strict";
import { test } from "node:test";
import { Store } from "../../heartdrum/ui/widgets/shared/store.js";

/** @returns {Storage} that takes this many characters */
function storage(room = 10_000) {
  const items = new Map();
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    setItem(key, text) {
      if ([...new Map(items).set(key, text).values()].join("").length > room) throw new Error();
      items.set(key, text);
    },
    removeItem: (key) => void items.delete(key),
    clear: () => items.clear(),
  };
}

const parcel = (/** @type {string} */ id, more = {}) => ({
  ...{ format_version: 1, id, revision: id, title: id, about: "", selection_s: null },
  ...{ passing: false, file: "x".repeat(1000), ...more },
});
const places = (/** @type {Store} */ store) =>
  Object.fromEntries(store.list().map(({ parcel, place }) => [parcel.id, place]));

test("nothing is dropped to make room, and deleting gives the room to what lacked it", () => {
  const tab = storage(2500);
  const store = new Store(tab, storage());
  for (const id of "abc") store.hold(parcel(id));
  assert.deepEqual(places(store), { a: "tab", b: "tab", c: "memory" });
  store.delete("a");
  assert.deepEqual(places(new Store(tab, null)), { b: "tab", c: "tab" });
});

test("a passing recording replaces the last passing one, unless that is kept", () => {
  const store = new Store(storage(), storage());
  store.hold(parcel("own"));
  store.hold(parcel("a", { passing: true }));
  store.keep("a", true);
  for (const id of "bc") store.hold(parcel(id, { passing: true }));
  assert.deepEqual(places(store), { own: "tab", a: "device", c: "tab" });
});

test("an edit follows a recording onto the device, and leaves with it", () => {
  const device = storage();
  const store = new Store(storage(), device);
  store.hold(parcel("a"));
  store.keep("a", true);
  store.hold(parcel("a", { revision: "edited" }));
  assert.deepEqual(new Store(null, device).receipt(), { a: ["edited", true] });
  store.keep("a", false);
  assert.deepEqual([device.length, places(store)], [0, { a: "tab" }]);
});
