import assert from "node:assert/strict";
import { test } from "node:test";
import { soundOf } from "../../heartdrum/ui/widgets/result/sound.js";

test("the sound holds each loop whole, at its times and levels, with a pause between", () => {
  const buffer = { sampleRate: 100, getChannelData: () => Float32Array.of(1) };
  const loops = [
    { seconds: 6, hits: [{ place: 0.5, sound: 1, gain: 0.2 }] },
    { seconds: 10, hits: [{ place: 0, sound: 1, gain: 0.4 }] },
  ];
  const bytes = soundOf(loops, { instruments: [{ sound: 1, buffer }] });
  const heard = [...new Int16Array(bytes.buffer, 44)].flatMap((value, i) =>
    value ? [`${i / 100} s: ${(value / 0x7fff).toFixed(2)}`] : [],
  );
  assert.deepEqual(heard, ["3 s: 0.40", "9 s: 0.40", "15 s: 0.40", "19.5 s: 0.80", "29.5 s: 0.80"]);
});
