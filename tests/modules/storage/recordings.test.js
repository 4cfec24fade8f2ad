import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LIVE_KEY } from "../../../heartdrum/ui/widgets/storage/browser.js";
import { Recordings } from "../../../heartdrum/ui/widgets/storage/recordings.js";
import { change, FakeStorage } from "./fakes.js";

const places = (/** @type {Recordings} */ recordings) =>
  Object.fromEntries(recordings.list().map(({ recording, place }) => [recording.revision, place]));

function newTab(device = new FakeStorage(), tab = new FakeStorage()) {
  return { tab, device, recordings: new Recordings(tab, device) };
}

test("an edit keeps both versions even before the tab has heard of the other's", () => {
  const { recordings: first, device } = newTab();
  first.store(change("a"));
  first.keep("a", true);
  const { recordings: second } = newTab(device);
  second.take("a");
  first.store(change("b", { replaces: "a" }));
  second.store(change("c", { replaces: "a" }));
  assert.deepEqual(device.revisions(), ["b", "c"]);
  assert.deepEqual([first.status("b"), second.status("c")], ["safe", "both_kept"]);
});

test("a replaceable recording replaces the last such one, unless that is kept", () => {
  const { recordings } = newTab();
  recordings.store(change("own"));
  recordings.store(change("a", { replaceable: true }));
  recordings.keep("a", true);
  for (const name of "bc") recordings.store(change(name, { replaceable: true }));
  recordings.store(change("later"));
  assert.deepEqual(places(recordings), { own: "tab", a: "device", c: "tab", later: "tab" });
  recordings.delete("c");
  recordings.keep("a", false);
  recordings.store(change("d", { replaceable: true }));
  assert.deepEqual(places(recordings), { own: "tab", d: "tab", later: "tab" });
});

test("the same content is stored once, whether opened again or reached by an edit", () => {
  const { recordings, tab } = newTab();
  for (const name of "aba") recordings.store(change(name));
  assert.deepEqual(tab.revisions(), ["a", "b"]);
  recordings.store(change("a", { replaces: "b" }));
  assert.deepEqual(tab.revisions(), ["a"]);
});

test("the selection is stored in the tab and on the device", () => {
  const { recordings, tab, device } = newTab();
  recordings.store(change("a"));
  recordings.keep("a", true);
  recordings.setOpen({ revision: "a", selection_s: [1, 9] });
  for (const later of [new Recordings(tab, null), new Recordings(null, device)]) {
    assert.deepEqual(later.take("a")?.selection_s, [1, 9]);
  }
});

test("without room to name the open recording, a reload does not open another for it", () => {
  const { recordings, tab } = newTab();
  for (const name of ["a", "longer"]) recordings.store(change(name));
  recordings.setOpen({ revision: "a", selection_s: null });
  tab.room = tab.used;
  recordings.setOpen({ revision: "longer", selection_s: null });
  assert.equal(new Recordings(tab, null).takeOpen(), null);
});

test("live beats stay until their recording is stored, through an edit too", () => {
  const { recordings, tab } = newTab();
  tab.setItem(LIVE_KEY, JSON.stringify({ id: "live" }));
  recordings.store(change("other", { live_id: "earlier", size: 2000 }));
  assert.ok(!recordings.hasFinished("live"));
  tab.room = tab.used;
  recordings.store(change("a", { live_id: "live" }));
  recordings.store(change("b", { replaces: "a" }));
  assert.ok(recordings.hasFinished("live") && tab.getItem(LIVE_KEY));
  recordings.delete("other");
  assert.deepEqual([tab.revisions(), tab.getItem(LIVE_KEY)], [["b"], null]);
});

test("with storage off, recordings are listed and said not to last", () => {
  const recordings = new Recordings(null, null);
  recordings.store(change("a"));
  assert.equal(recordings.keep("a", true), false);
  assert.deepEqual([places(recordings), recordings.status("a")], [{ a: "memory" }, "no_room"]);
});

test("what cannot be read is left alone", () => {
  const spoilt = { "heartdrum-recording-a": "{", "heartdrum-recording-b": "7", other: "{}" };
  const { recordings, tab } = newTab(undefined, new FakeStorage(spoilt));
  assert.deepEqual([recordings.list(), recordings.takeOpen()], [[], null]);
  assert.deepEqual(Object.fromEntries(tab.items), spoilt);
});

test("all that release 0.2.0 stored is listed, and the open recording is found", () => {
  const dump = readFileSync(new URL("../../saved/browser-0.2.0.json", import.meta.url), "utf8");
  const { sessionStorage, localStorage } = JSON.parse(dump);
  const { recordings } = newTab(new FakeStorage(localStorage), new FakeStorage(sessionStorage));
  assert.deepEqual(
    recordings
      .list()
      .map(({ recording, place }) => [recording.title, place, recording.replaceable]),
    [
      ["kept.txt", "device", false],
      ["labelled.txt", "tab", false],
      ["Mine (simulated)", "tab", false],
      ["compared.txt", "tab", true],
    ],
  );
  const open = recordings.list()[1]?.recording;
  assert.deepEqual(recordings.takeOpen(), { ...open, outdated: false });
});
