import assert from "node:assert/strict";
import { test } from "node:test";
import { SOUND } from "../../heartdrum/ui/widgets/shared/sounds.js";
import { fullness, loopOf } from "../../heartdrum/ui/widgets/swing/loop.js";
import { ticks, valueAt } from "../../heartdrum/ui/widgets/swing/plot.js";

test("the lungs are empty at both ends of a breath, and full where breathing in ends", () => {
  const found = [0, 0.2, 0.4, 0.7, 1].map((place) => Number(fullness(place, 0.4).toFixed(6)));
  assert.deepEqual(found, [0, 0.5, 1, 0.5, 0]);
});

test("every beat sounds, a stroke where it sped up, and the shaker is loudest at the top", () => {
  const average = { size: "", places: [0, 0.3, 0.6], strokes: [false, true, false], seconds: 4.4 };
  const { hits } = loopOf(average, 0.4);
  const of = (/** @type {number} */ sound) => hits.filter((hit) => hit.sound === sound);
  const places = (/** @type {number} */ sound) => of(sound).map((hit) => hit.place);
  assert.deepEqual([places(SOUND.pulse), places(SOUND.stroke)], [average.places, [0.3]]);
  assert.equal(of(SOUND.breath).sort((a, b) => b.gain - a.gain)[0]?.place, 0.4);
});

test("ticks are round, few and within the limits", () => {
  assert.deepEqual(ticks([57.2, 79]), [60, 65, 70, 75]);
  assert.deepEqual(ticks([59.4, 61.1]), [59.5, 60, 60.5, 61]);
});

test("the playhead lies on the mean, up to its very end", () => {
  const found = [0, 0.25, 1].map((place) => valueAt([60, 70, 64], place));
  assert.deepEqual(found, [60, 65, 64]);
});
