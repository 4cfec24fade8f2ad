import assert from "node:assert/strict";
import { test } from "node:test";
import { momentOf, wordsFor } from "../../heartdrum/ui/widgets/hall/moment.js";
import { Patter } from "../../heartdrum/ui/widgets/hall/patter.js";
import { meanPath, pacerPaths } from "../../heartdrum/ui/widgets/hall/shapes.js";
import { GRID_S, Hearts } from "../../heartdrum/ui/widgets/teaching/hearts.js";

/** @import { Beat } from "../../heartdrum/ui/widgets/teaching/hearts.js" */

const STEPS = [
  { rate: null, seconds: 60 },
  { rate: 12, seconds: 60 },
  { rate: 6, seconds: 80 },
];
const RUN = { id: "a", start: 1000, end: null };
const RATE = 8000;

/** @param {number} seed */
const seeded = (seed) => () => {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
};

/** Hearts whose pulse is highest a quarter into each period. Some beats are lost. */
function beatsOf({ count = 8, swing = 6, period = 10, lost = 0, seconds = 60 }) {
  const random = seeded(12345);
  /** @type {Beat[]} */
  const beats = [];
  for (let line = 0; line < count; line++) {
    const mean = 55 + 40 * random();
    for (let end = -50 - random(); end < seconds; ) {
      const middle = end + 30 / mean;
      const interval = 60 / (mean + swing * Math.sin((2 * Math.PI * middle) / period));
      end += interval;
      if (random() >= lost) beats.push([line, end, 1000 * interval]);
    }
  }
  return beats.sort((a, b) => a[1] - b[1]);
}

/** @param {Beat[]} beats */
function heartsOf(beats) {
  const hearts = new Hearts();
  hearts.take({ beats });
  return hearts;
}

/**
 * The mean at one time, from nothing but the list of beats.
 * @param {Beat[]} beats
 * @param {number} time
 */
function plainMean(beats, time) {
  const values = [...new Set(beats.map(([line]) => line))].flatMap((line) => {
    const own = beats.filter((beat) => beat[0] === line);
    const middle = (/** @type {Beat} */ [, end, ms]) => end - ms / 2000;
    const value = (/** @type {Beat} */ [, end, ms]) => {
      const recent = own.filter((beat) => beat[1] <= end && beat[1] > end - 30);
      return 60_000 / ms - 60_000 / (recent.reduce((sum, one) => sum + one[2], 0) / recent.length);
    };
    const next = own.findIndex((beat) => middle(beat) > time);
    const [a, b] = [own[next - 1], own[next]];
    if (!a || !b || b[1] - b[2] / 1000 - a[1] > 0.2) return [];
    const share = (time - middle(a)) / (middle(b) - middle(a));
    return [(1 - share) * value(a) + share * value(b)];
  });
  return values.length < 5 ? null : values.reduce((sum, one) => sum + one) / values.length;
}

test("the mean equals a plain one, whatever the order of arrival and whoever withdraws", () => {
  const [all, random] = [beatsOf({ lost: 0.15 }), seeded(777)];
  const late = all.filter(() => random() < 0.1);
  const hearts = new Hearts();
  for (const beat of all) if (!late.includes(beat)) hearts.take({ beats: [beat] });
  hearts.take({ beats: [...late, ...all.slice(0, 20)] });
  for (const gone of [[], [3]]) {
    hearts.take({ beats: [], gone });
    const [left, mean] = [all.filter(([line]) => line !== gone[0]), hearts.mean()];
    assert.ok(mean.includes(null) && mean.filter(Boolean).length > 100);
    for (const [i, value] of mean.entries()) {
      const plain = plainMean(left, i * GRID_S);
      assert.equal(value === null, plain === null);
      assert.ok(Math.abs(Number(value) - Number(plain)) < 1e-9);
    }
  }
});

test("a shared swing keeps its size and its time in the mean", () => {
  for (const period of [5, 10]) {
    const mean = heartsOf(beatsOf({ count: 30, period })).mean();
    for (const [i, value] of mean.slice(0, 200).entries()) {
      assert.ok(Math.abs(Number(value) - 6 * Math.sin((2 * Math.PI * i * GRID_S) / period)) < 0.8);
    }
  }
});

test("only what is taken away or changed calls for a new drawing", () => {
  const hearts = heartsOf(beatsOf({}));
  const editions = [
    { beats: [/** @type {Beat} */ ([0, 70, 800])], gone: [99] },
    { beats: [/** @type {Beat} */ ([0, 65, 800])] },
    { beats: [], gone: [1] },
    { beats: [], reset: true },
  ].map((lines) => {
    hearts.take(lines);
    return hearts.edition;
  });
  assert.deepEqual([editions, hearts.byLine.size], [[0, 1, 2, 3], 0]);
});

test("the thick line needs five hearts, breaks at a gap, and stays within the axis", () => {
  assert.equal(meanPath(heartsOf(beatsOf({ count: 4 }))).path, "");
  const broken = beatsOf({ count: 5 }).filter(([line, end]) => line || end < 20 || end > 30);
  const { path, reach } = meanPath(heartsOf(broken));
  assert.deepEqual([path.match(/M/g)?.length, reach], [2, 15]);
  assert.equal(meanPath(heartsOf(beatsOf({ swing: 11 }))).reach, 22.5);
});

test("the thick line's tip waits for half of the hearts", () => {
  const beats = beatsOf({ count: 30 }).filter(([line, end]) => end < (line < 6 ? 52 : 50));
  const tip = Number(meanPath(heartsOf(beats)).path.split("L").at(-1)?.split(" ")[0]);
  assert.ok(tip > 48.5 && tip < 50, String(tip));
});

test("the pacer follows the shared clock through countdown, steps and an early stop", () => {
  const at = (/** @type {number} */ now, /** @type {number | null} */ end = null) => {
    const { seconds, course, phase, over } = momentOf(STEPS, { ...RUN, end }, now);
    return [seconds, course.index, phase, over];
  };
  assert.deepEqual(at(997), [-3, -1, null, false]);
  assert.deepEqual(at(1059), [59, 0, null, false]);
  assert.deepEqual(at(1067.5), [67.5, 1, 1.5, false]);
  assert.deepEqual(at(1125), [125, 2, 0.5, false]);
  assert.deepEqual(at(5000), [200, 3, null, true]);
  assert.deepEqual(at(1125, 1070), [70, 3, null, true]);
  const { bands } = pacerPaths(STEPS);
  assert.equal(bands.match(/M/g)?.length, 12 + 8);
  assert.match(bands, /^M60 0v-1h2.5v1z.*M190 0v-1h5v1z$/);
});

test("the words explain an empty picture, and only an empty one", () => {
  for (const now of [1010, 1130, 1300]) {
    assert.match(wordsFor(momentOf(STEPS, RUN, now), 0)[1], /five hearts/);
    assert.doesNotMatch(wordsFor(momentOf(STEPS, RUN, now), 5)[1], /five hearts/);
  }
});

test("each beat sounds once, ten seconds after it happened, however time is cut into blocks", () => {
  const [patter, hearts] = [new Patter(RATE), heartsOf([[0, 1.2, 800]])];
  const onsets = [10.8, 11, 11.2, 11.4].flatMap((from, i, edges) => {
    const first = patter.mix(hearts, from, edges[i + 1] ?? 12).findIndex(Boolean);
    return first < 0 ? [] : [from + first / RATE];
  });
  assert.equal(onsets.length, 1);
  assert.ok(Math.abs(Number(onsets[0]) - 11.2) < 0.001);
});

test("the patter is loudest where the pulse is highest, and leaves room for the tone", () => {
  const decibels = [5, 30, 300].flatMap((count) =>
    [5, 10].map((period) => {
      const samples = new Patter(RATE).mix(heartsOf(beatsOf({ count, period })), 0, 60);
      let [high, low, peak] = [0, 0, 0];
      for (const [i, sample] of samples.entries()) {
        if (Math.sin((2 * Math.PI * i) / RATE / period) > 0) high += sample ** 2;
        else low += sample ** 2;
        peak = Math.max(peak, Math.abs(sample));
      }
      // The speaker is straight up to 0.72, and the tone reaches 0.09.
      assert.ok(high > 2 * low && peak < 0.63, `${count} hearts: ${high / low}, peak ${peak}`);
      return 10 * Math.log10(high + low);
    }),
  );
  assert.ok(Math.max(...decibels) - Math.min(...decibels) < 6);
});
