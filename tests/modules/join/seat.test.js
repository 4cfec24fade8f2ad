import assert from "node:assert/strict";
import { test } from "node:test";
import { asRecorded, courseAt } from "../../../heartdrum/ui/widgets/join/course.js";
import { recordOf } from "../../../heartdrum/ui/widgets/join/recording.js";
import { Seat } from "../../../heartdrum/ui/widgets/join/seat.js";
import { Pacer } from "../../../heartdrum/ui/widgets/live/pacer.js";
import { Line } from "../../../heartdrum/ui/widgets/shared/line.js";
import { network, seeded } from "./network.js";

const STEPS = [
  { rate: null, seconds: 60 },
  { rate: 12, seconds: 60 },
  { rate: 6, seconds: 80 },
];

/** One tab in a class whose server tells `room.state` after each welcome. */
function classroom(capacity = Infinity) {
  const world = network();
  const stored = new Map();
  const storage = /** @type {Storage} */ ({
    getItem: (key) => stored.get(key) ?? null,
    setItem(key, value) {
      if (value.length > capacity) throw new Error("full");
      stored.set(key, value);
    },
  });
  world.greeting = { type: "welcome", steps: STEPS };
  function open() {
    const seat = new Seat("KDM4TX", storage, (hello) => new Line("http://class.test/", hello));
    seat.line.addEventListener("welcome", () => room.steer({}));
    return seat;
  }
  const room = {
    world,
    stored,
    /** @type {any} */
    state: { type: "state", showing: "lobby", rehearsal: false, run: null, poll: null },
    seat: open(),
    /** @param {object} changes */
    steer(changes) {
      world.sockets.at(-1)?.tell(Object.assign(room.state, changes));
    },
    begin() {
      const start = world.time / 1000;
      room.steer({ showing: "experiment", run: { id: String(start), start, end: null } });
    },
    reload() {
      room.seat.store();
      room.seat.line.close();
      room.seat = open();
    },
    /** A beat and a frame every second. Returns the beats' times. @param {number} seconds */
    async live(seconds) {
      const times = [];
      for (let i = 0; i < seconds; i++) {
        world.pass(1000);
        times.push(world.time / 1000);
        const frames = [[world.time, 200, 20, 20]];
        room.seat.add({ times: times.slice(-1), intervals: [1000], frames });
        await null;
      }
      return times;
    },
    /** What the server would hold. */
    beats() {
      const ends = new Set();
      for (const { consent, beats = [] } of world.heard) {
        if (consent === false) ends.clear();
        for (const [end] of beats) ends.add(end);
      }
      return ends;
    },
  };
  world.pass(1000);
  return room;
}

test("without consent only the token and the clock's pings leave", async () => {
  const room = classroom();
  room.seat.decline();
  room.seat.guess("same");
  room.seat.setPulse(true);
  room.begin();
  await room.live(210);
  room.world.pass(100);
  assert.deepEqual([...new Set(room.world.heard.map(({ type }) => type))], ["hello", "ping"]);
});

test("reloads, dead connections and restarts lose no beat and no vote", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const [room, random] = [classroom(), seeded(seed)];
    const { world } = room;
    room.seat.agree();
    world.server = seed % 2 ? "silent" : "up"; // then it does not hear of the start
    room.begin();
    room.seat.vote("a", 1);
    const times = [];
    for (let part = 0; part < 10; part++) {
      times.push(...(await room.live(20)));
      const fate = random();
      world.server = fate < 0.5 ? "silent" : "up";
      if (fate < 0.2) {
        world.heard.length = 0;
        world.sockets.at(-1)?.onclose?.();
      }
      if (fate > 0.3 && fate < 0.7) room.reload();
    }
    world.server = "up";
    world.pass(30_000);
    const held = room.beats();
    assert.ok(
      times.every((time) => held.has(time)),
      `seed ${seed}`,
    );
    assert.deepEqual(world.heard.filter(({ votes }) => votes).at(-1).votes, { a: 1 });
    assert.ok(world.heard.every(({ beats = [] }) => beats.length <= 200));
  }
});

test("a withdrawal without a connection goes first, though its owner has agreed again", async () => {
  const room = classroom();
  room.seat.agree();
  room.begin();
  const before = await room.live(10);
  room.world.server = "silent";
  room.seat.withdraw();
  await room.live(10);
  room.reload();
  room.seat.agree();
  const after = await room.live(5);
  assert.ok(room.seat.held.withdrawing && room.beats().has(before[0]));
  room.world.server = "up";
  after.push(...(await room.live(20)));
  room.world.pass(100);
  assert.ok(!room.seat.held.withdrawing);
  assert.deepEqual([...room.beats()], after);
});

test("an hour in the lobby leaves about a minute in the storage", async () => {
  const room = classroom();
  room.seat.agree();
  await room.live(3600);
  const { times, frames } = JSON.parse([...room.stored.values()][0]);
  assert.ok(times.length >= 60 && times.length < 70 && frames.length === times.length);
});

test("a full storage gives up frames, then beats, and says so only for beats", async () => {
  const room = classroom(3000);
  room.seat.agree();
  room.begin();
  await room.live(100);
  assert.ok(room.seat.hasRoom);
  await room.live(100);
  assert.ok(!room.seat.hasRoom);
  room.seat.withdraw();
  room.reload();
  assert.ok(room.seat.held.withdrawing);
});

test("an unknown class is waited for only by a tab that has been in it", () => {
  for (const wasIn of [true, false]) {
    const room = classroom();
    room.world.greeting = { type: "refused", reason: "unknown", why: "" };
    room.seat.line.close();
    if (!wasIn) [room.seat.held.state] = [null, room.stored.clear()];
    room.reload();
    room.world.pass(20_000);
    assert.equal(room.seat.line.closed, !wasIn);
  }
});

test("the clock gives the stages and breaths that the app's own pacer would record", () => {
  const [pacer, course] = [new Pacer(), { steps: STEPS, index: 0, done: 0 }];
  /** @type {import("../../../heartdrum/ui/widgets/live/pacer.js").Stage[]} */
  const stages = [];
  const paced = [];
  pacer.follow(course);
  for (let tick = 1; tick <= 4000; tick++) {
    paced.push(...(pacer.advance(0.05, tick / 20, stages) ?? []));
    const { phase, course: byClock } = courseAt(STEPS, tick / 20);
    assert.equal(byClock.index, course.index);
    if (phase !== null) assert.ok(Math.abs(Math.sin(Math.PI * (phase - pacer.phase))) < 1e-3);
  }
  const rounded = (/** @type {unknown} */ value) =>
    JSON.stringify(value, (_, x) => (typeof x === "number" ? Math.round(100 * x) : x));
  const found = asRecorded(STEPS, 0, 200);
  assert.equal(
    rounded([found.stages, found.paced.flat()]),
    rounded([stages, [...paced, 200, 205]]),
  );
});

test("a late joiner's recording has the steps that they were there for", async () => {
  const room = classroom();
  room.begin();
  room.world.pass(100_000);
  room.seat.agree();
  await room.live(50);
  assert.deepEqual(recordOf(room.seat.held)?.stages, [
    { rate: 12, from: 0, until: 20 },
    { rate: 6, from: 20, until: 50 },
  ]);
});
