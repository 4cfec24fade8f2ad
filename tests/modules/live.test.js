import assert from "node:assert/strict";
import { test } from "node:test";
import { Arrivals } from "../../heartdrum/ui/widgets/live/arrivals.js";
import { Finger } from "../../heartdrum/ui/widgets/live/finger.js";
import { lensesInOrder } from "../../heartdrum/ui/widgets/live/lenses.js";
import { readPacket } from "../../heartdrum/ui/widgets/live/packets.js";

/**
 * Two minutes of a strap that sends each second the beats since its last packet.
 * @param {number} interval in ms
 * @param {(second: number) => number | null} arrival when that packet comes, if it does
 */
function gapsOf(interval, arrival) {
  /** @type {{ intervals: number[], times: number[] }} */
  const beats = { intervals: [], times: [] };
  const arrivals = new Arrivals(beats);
  const beatsBy = (/** @type {number} */ second) => Math.floor((1000 * second) / interval);
  for (let second = 2; second < 120; second++) {
    const [now, count] = [arrival(second), beatsBy(second) - beatsBy(second - 1)];
    if (now !== null && count) arrivals.add(Array(count).fill(interval), now);
  }
  return beats.times.filter((time, i) => time - (beats.times[i - 1] ?? time) > interval / 900);
}

for (const interval of [430, 610, 857, 1130, 1490]) {
  test(`at ${interval} ms, jitter and a stall are no gap, and lost packets are one`, () => {
    const jittered = (/** @type {number} */ second) => second + 0.1 * Math.sin(7 * second);
    assert.deepEqual(gapsOf(interval, jittered), []);
    const stalled = (/** @type {number} */ second) => (second > 50 && second < 56 ? 56 : second);
    assert.deepEqual(gapsOf(interval, stalled), []);
    const gaps = gapsOf(interval, (second) => (second > 50 && second < 54 ? null : second));
    assert.equal(gaps.length, 1);
    assert.ok(Math.abs(Number(gaps[0]) - 54) < 2);
  });
}

for (const phase of [0.1, 0.5, 0.9]) {
  test(`beats ${phase} s off the packets get their true times, before and after a loss`, () => {
    /** @type {{ intervals: number[], times: number[] }} */
    const beats = { intervals: [], times: [] };
    const arrivals = new Arrivals(beats);
    const all = Array.from({ length: 140 }, (_, i) => 5 + phase + 0.857 * i);
    const sent = all.filter((time) => time <= 60 || time > 64);
    for (let second = 6; second < 130; second++) {
      const count = sent.filter((time) => Math.ceil(time) === second).length;
      if (count) arrivals.add(Array(count).fill(857), second);
    }
    assert.ok(sent.every((time, i) => Math.abs(Number(beats.times[i]) - time) < 0.15));
  });
}

test("only a strap that can tell, and says no, is off the skin", () => {
  const read = (/** @type {number} */ flags) =>
    readPacket(new DataView(Uint8Array.of(flags, 60, 0, 4).buffer));
  for (const flags of [0x10, 0x12, 0x16]) {
    assert.deepEqual(read(flags), { onSkin: true, intervals: [1000] });
  }
  assert.deepEqual(read(0x14), { onSkin: false, intervals: [] });
});

/** @param {(time: number) => number[]} colours */
function followed(colours) {
  const finger = new Finger();
  const intervals = [];
  for (let frame = 0; frame < 300; frame++) {
    finger.add([frame / 30, ...colours(frame / 30)]);
    if (frame % 3 === 0) intervals.push(...finger.look().map(({ interval }) => interval));
  }
  return { advice: finger.advice, intervals };
}

/** @type {[string, (time: number) => number[]][]} */
const MISHAPS = [
  ["cover", () => [150, 140, 120]],
  ["dark", () => [4, 4, 4]],
  ["dark", () => [12, 1, 1]],
  ["still", (time) => [180 + 30 * Math.sin(5 * time), 20, 10]],
  ["press", () => [200, 20, 10]],
];
for (const [advice, colours] of MISHAPS) {
  test(`${colours(0)} gets the advice "${advice}" and no beat`, () => {
    assert.deepEqual(followed(colours), { advice, intervals: [] });
  });
}

test("each beat of a pulse is reported once", () => {
  const { advice, intervals } = followed((time) => [200 + 3 * ((time / 0.8) % 1), 20, 10]);
  assert.equal(advice, "good");
  assert.ok(intervals.length === 10 || intervals.length === 11);
  assert.ok(intervals.every((interval) => Math.abs(interval - 800) < 35));
});

test("a pale pulse is believed later than a red one, and loses at most a beat or two", () => {
  const { advice, intervals } = followed((time) => [40 + ((time / 0.8) % 1), 90, 50]);
  assert.equal(advice, "good");
  assert.ok(intervals.length >= 8);
  const brief = (/** @type {number[]} */ others) =>
    followed((time) => [40 + (time < 4 ? (time / 0.8) % 1 : 1), ...others]).intervals.length;
  assert.ok(brief([5, 5]) > 0);
  assert.equal(brief([90, 50]), 0);
});

/** @type {[string[], string[], string][]} back cameras, others, and the one to open first */
const PHONES = [
  [["Back Triple Camera", "Back Camera", "Back Ultra Wide Camera"], ["Front"], "Back Camera"],
  [["Rückseitige Dual-Kamera", "Rückkamera"], ["Frontkamera"], "Rückkamera"],
  [["camera2 2, facing back", "camera2 0, facing back"], [], "camera2 0, facing back"],
  [[], ["Infrared", "given"], "given"],
];
for (const [back, others, first] of PHONES) {
  test(`"${first}" is opened first, and every other lens can be tried`, () => {
    const devices = [...others, ...back].map((label) => ({
      kind: /** @type {const} */ ("videoinput"),
      label,
      deviceId: label,
      getCapabilities: () => ({ facingMode: [back.includes(label) ? "environment" : "user"] }),
    }));
    const order = lensesInOrder(devices, "given");
    assert.deepEqual([order[0], order.length], [first, devices.length]);
  });
}
