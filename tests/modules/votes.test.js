import assert from "node:assert/strict";
import { test } from "node:test";
import { ownScore, said } from "../../heartdrum/ui/widgets/votes/ballot.js";
import {
  dropped,
  opened,
  pollsOn,
  putUp,
  takenDown,
} from "../../heartdrum/ui/widgets/votes/polls.js";

/** @import { Plan } from "../../heartdrum/ui/widgets/teaching/teacher.js" */

/** @type {Plan} */
const RESULT = { showing: "result", rehearsal: false, run: null, polls: {}, poll: null };
const asked = (/** @type {string} */ topic, kind = "check") => ({
  ...{ topic, kind, question: `${topic}?`, answers: ["A", "B"] },
});

/** @type {(plan: Plan, topic: string, kind?: string, most?: number) => Plan} */
function ask(plan, topic, kind = "check", most = 64) {
  const next = { ...plan, ...opened(plan, asked(topic, kind), most) };
  return putUp(next, pollsOn(next, topic).at(-1)?.[0] ?? "", asked(topic, kind));
}

test("after any number of polls the phones return to what they showed before", () => {
  const plan = ask(ask(RESULT, "one"), "two");
  assert.equal(plan.showing, "vote");
  assert.deepEqual(
    Object.values(plan.polls).map((poll) => poll.question),
    ["", "two?"],
  );
  for (const down of [takenDown(plan), dropped(plan, "two")]) {
    assert.deepEqual([down.showing, down.poll], ["result", null]);
  }
  assert.equal(takenDown({ ...plan, showing: "experiment" }).showing, "experiment");
});

test("a game's rounds share a seed, and outlast older topics when the plan is full", () => {
  let plan = ask(ask(ask(RESULT, "game", "game"), "older"), "newer");
  for (let round = 1; round < 4; round++) plan = ask(plan, "game", "game", 5);
  const rounds = pollsOn(plan, "game");
  assert.deepEqual(
    Object.values(plan.polls).map((poll) => poll.topic),
    ["game", "newer", "game", "game", "game"],
  );
  assert.equal(new Set(rounds.map(([, { game, seed }]) => `${game}/${seed}`)).size, 1);
});

test("a rehearsal's polls are not the real class's", () => {
  const rehearsed = ask({ ...RESULT, rehearsal: true }, "one");
  assert.equal(pollsOn(rehearsed, "one").length, 1);
  assert.deepEqual(pollsOn({ ...rehearsed, rehearsal: false }, "one"), []);
});

test("a phone's score leaves out the rounds that it missed", () => {
  const solved = Object.fromEntries([..."abcdefghij"].map((id) => [id, [0]]));
  const votes = { a: 0, b: 0, c: 0, d: 0, e: 0, f: 1, other: 0 };
  // Of 64 ways to toss six coins, 7 have five heads or more.
  assert.match(ownScore({ round: 10, of: 10, solved }, votes), /5 of 6 right\. .* 10\.9% /);
  const early = { round: 2, of: 10, solved: { a: [1] } };
  assert.equal(ownScore(early, votes), "You have 0 of 1 right so far.");
  assert.equal(ownScore(early, {}), "");
});

test("a phone is given the feedback for its own answer", () => {
  const solution = { right: [1], feedback: ["Too slow.", "Yes."] };
  const poll = { ...asked("q"), id: "q", closed: true, solution, game: null };
  assert.deepEqual(
    [0, 1, undefined].map((chosen) => said(poll, chosen)),
    ["Not this time. Too slow.", "Yes.", "The vote is closed."],
  );
});
