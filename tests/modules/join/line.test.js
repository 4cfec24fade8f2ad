import assert from "node:assert/strict";
import { test } from "node:test";
import { Line } from "../../../heartdrum/ui/widgets/shared/line.js";
import { network, seeded } from "./network.js";

const open = () => new Line("https://class.test/app/class/phone", { code: "KDM4TX" });
/** @type {(line: Line, world: { time: number }) => number} */
const errorMs = (line, world) => Math.abs(1000 * line.now() - world.time);

test("the clock is within 50 ms when delays are uneven, and mostly on one side", () => {
  for (let seed = 0; seed < 200; seed++) {
    const [world, random] = [network(), seeded(seed)];
    // Half of a typical round trip here is 100 ms off.
    const ways = [() => 20 - 200 * Math.log(random()), () => 3 + 20 * random()];
    Object.assign(world, { up: ways[seed % 2], down: ways[1 - (seed % 2)] });
    world.deviceAhead = 2e5 * (random() - 0.5);
    const line = open();
    world.pass(10_000);
    assert.ok(errorMs(line, world) < 50, `${errorMs(line, world)} ms with seed ${seed}`);
    assert.ok(errorMs(line, world) <= 1000 * line.clock.doubt + 1);
  }
});

test("it measures again after a sleep, and when either clock is set", () => {
  const world = network();
  const line = open();
  world.pass(10_000);
  // On a slower network no single answer contradicts the old offset.
  world.up = world.down = () => 100;
  world.time += 600_000;
  world.deviceAhead += 80;
  world.pass(1000);
  assert.ok(errorMs(line, world) < 5);
  world.deviceAhead -= 900;
  world.pass(4000);
  assert.ok(errorMs(line, world) < 5);
});

test("a good connection is kept, with a ping every three seconds", () => {
  const world = network();
  open();
  world.pass(60_000);
  assert.deepEqual(
    world.sockets.map(({ url }) => url),
    ["wss://class.test/app/class/phone"],
  );
  assert.deepEqual(world.heard[0], { type: "hello", code: "KDM4TX" });
  assert.ok(Math.abs(world.heard.length - 21) <= 1);
});

test("a room comes back after a restart, and not all at once", () => {
  const world = network();
  const lines = Array.from({ length: 30 }, open);
  world.pass(1000);
  world.server = "off";
  for (const socket of [...world.sockets]) socket.onclose?.();
  world.pass(30_000);
  assert.ok(world.sockets.length < 30 * 16 && !lines.some((line) => line.connected));
  world.server = "up";
  world.pass(5100);
  assert.ok(lines.every((line) => line.connected));
  const tenths = world.sockets.slice(-30).map(({ made }) => Math.round(made / 100));
  assert.ok(new Set(tenths).size > 8);
});

test("a dead connection is noticed, and what was sent into it has not arrived", async () => {
  const world = network();
  const line = open();
  let downs = 0;
  line.addEventListener("down", () => downs++);
  world.pass(1000);
  const first = line.arrived();
  world.pass(100);
  world.server = "silent";
  const second = line.arrived();
  world.pass(7000);
  assert.deepEqual([downs, line.send("me"), await first, await second], [1, false, true, false]);
  world.server = "up";
  world.pass(20_000);
  assert.ok(line.connected);
});

test("an unknown class is asked for again, and an ended one is not", () => {
  for (const reason of ["unknown", "ended"]) {
    const world = network();
    world.greeting = { type: "refused", reason };
    open();
    world.pass(10_000);
    assert.equal(world.sockets.length > 1, reason === "unknown");
  }
});
