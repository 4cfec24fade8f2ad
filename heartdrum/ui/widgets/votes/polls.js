// The polls in a teacher's plan. Each function returns what to change in the plan.

/**
 * @import { Plan } from "../teaching/teacher.js"
 * @import { Solution } from "./ballot.js"
 *
 * @typedef {object} Poll the server reads the first six fields
 * @property {string} question
 * @property {string[]} answers
 * @property {boolean} closed
 * @property {Solution | null} solution
 * @property {string | null} game the id of its game's first round
 * @property {boolean} simulated
 * @property {string} topic
 * @property {number} seed what a game's clips are drawn from; it never goes to a phone
 * @property {boolean} [voted] whether anyone has answered
 * @property {boolean} [atScores] whether the projector has gone on to the game's scores
 * @property {Plan["showing"]} [covers] what the phones showed before
 *
 * @typedef {{ topic: string, kind: string, question: string, answers: string[] }} Asked
 */

/**
 * A topic's polls, oldest first. A rehearsal has its own.
 * @param {Plan} plan
 * @param {string} topic
 * @returns {[string, Poll][]}
 */
export const pollsOn = (plan, topic) =>
  Object.entries(plan.polls).filter(
    ([, poll]) => poll.topic === topic && poll.simulated === plan.rehearsal,
  );

/**
 * A new poll, or a game's next round. The oldest topics make room for it.
 * @param {Plan} plan
 * @param {Asked} asked
 * @param {number} most
 */
export function opened(plan, { topic, kind, question, answers }, most) {
  const [name = 0, drawn = 0] = crypto.getRandomValues(new Uint32Array(2));
  const id = `p${name.toString(36)}`; // an object would sort keys that are all digits
  const [first] = pollsOn(plan, topic);
  /** @type {Poll} */
  const poll = {
    ...{ question, answers, closed: false, solution: null, simulated: plan.rehearsal, topic },
    game: kind === "game" ? (first?.[0] ?? id) : null,
    seed: first?.[1].seed ?? drawn,
  };
  let kept = Object.entries(plan.polls);
  for (const [, old] of kept.filter(([, other]) => other.topic !== topic)) {
    if (kept.length >= most) kept = kept.filter(([, other]) => other.topic !== old.topic);
  }
  return { polls: { ...Object.fromEntries(kept), [id]: poll } };
}

/**
 * @param {Plan} plan
 * @param {string} id
 * @param {Partial<Poll>} changes
 */
export const amended = (plan, id, changes) => ({
  polls: { ...plan.polls, [id]: { ...plan.polls[id], ...changes } },
});

/**
 * Without a topic's polls, so that it can be asked anew.
 * @param {Plan} plan
 * @param {string} topic
 */
export function dropped(plan, topic) {
  const down = { ...plan, ...takenDown(plan) };
  const gone = new Set(pollsOn(plan, topic).map(([id]) => id));
  const polls = Object.entries(down.polls).filter(([id]) => !gone.has(id));
  return { ...down, polls: Object.fromEntries(polls) };
}

/**
 * With this poll on the phones.
 * @param {Plan} plan
 * @param {string} id
 * @param {Asked} asked
 * @returns {Plan}
 */
export function putUp(plan, id, { question, answers }) {
  const down = { ...plan, ...takenDown(plan) };
  const words = amended(down, id, { question, answers, covers: down.showing });
  return { ...down, ...words, showing: "vote", poll: id };
}

/**
 * With the phones back where they were. The poll's words go, which keeps the plan small.
 * @param {Plan} plan
 * @returns {Partial<Plan>}
 */
export function takenDown(plan) {
  /** @type {Poll | undefined} */
  const poll = plan.polls[plan.poll ?? ""];
  if (!plan.poll || !poll) return {};
  const blanks = poll.answers.map(() => "");
  const solution = poll.solution && { right: poll.solution.right, feedback: blanks };
  return {
    ...amended(plan, plan.poll, { question: "", answers: blanks, solution }),
    showing: plan.showing === "vote" ? (poll.covers ?? "lobby") : plan.showing,
    poll: null,
  };
}
