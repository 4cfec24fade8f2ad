import assert from "node:assert/strict";
import { test } from "node:test";
import { hitsOf, inView, toggled } from "../../heartdrum/ui/widgets/band/seats.js";
import {
  HEARTS,
  heartOf,
  meanOf,
  tapsOf,
  waveOf,
} from "../../heartdrum/ui/widgets/crowd/hearts.js";

const upTo = (/** @type {number} */ count) => Array.from({ length: count }, (_, i) => i);

test("the last page of necklaces is as full as the first", () => {
  assert.deepEqual(inView(upTo(13), 1), [12, ...upTo(11)]);
  assert.deepEqual(inView(upTo(5), 0), upTo(5));
});

test("a necklace takes a free instrument, or the last, and a second press frees it", () => {
  assert.deepEqual(toggled([0, null, 2], 7), [0, 7, 2]);
  assert.deepEqual(toggled([0, 1, 2], 7), [0, 1, 7]);
  assert.deepEqual(toggled([0, 1, 2], 1), [0, null, 2]);
});

test("five necklaces play on five sounds", () => {
  const shown = upTo(6).map(() => ({ places: [0, 0.5], strokes: [true, false] }));
  const hits = hitsOf(shown, [5, 4, 3, 2, 1]);
  assert.equal(hits.length, 10);
  assert.equal(new Set(hits.map(({ sound }) => sound)).size, 5);
  assert.deepEqual(hitsOf(shown, [null]), []);
});

test("the room's mean swings by its hearts' mean swing when paced, and hardly when free", () => {
  const [free = 0, paced = 0] = [false, true].map((follows) => {
    const mean = meanOf(upTo(HEARTS).map((number) => waveOf(heartOf(number), follows)));
    return Math.max(...mean) - Math.min(...mean);
  });
  assert.ok(Math.abs(paced - 11.5) < 0.7, `${paced}`);
  assert.ok(free < paced / 3, `${free}`);
});

test("paced hearts tap while the breath goes in", () => {
  const hits = upTo(HEARTS).flatMap((n) => tapsOf(heartOf(n), waveOf(heartOf(n), true), HEARTS));
  const onTheWayIn = hits.filter(({ place }) => (5 * place) % 1 < 0.5);
  assert.ok(hits.length > 15 * HEARTS && onTheWayIn.length > 0.9 * hits.length);
});
