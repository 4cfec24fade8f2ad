// The projector's side of a vote: it keeps the plan in step with the page, and shows the counts.

import { momentOf } from "../hall/moment.js";
import { find, write } from "../shared/dom.js";
import { keepTelling } from "../shared/telling.js";
import { widget } from "../shared/widget.js";
import { teacher } from "../teaching/teacher.js";
import { holdPoll } from "./holding.js";
import { drawBars, drawScores } from "./pictures.js";
import { amended, dropped, opened, pollsOn, putUp, takenDown } from "./polls.js";

/**
 * @import { Solution } from "./ballot.js"
 * @import { Scores } from "./pictures.js"
 * @import { Poll } from "./polls.js"
 *
 * @typedef {object} Data
 * @property {string} topic
 * @property {"prediction" | "told" | "check" | "game"} kind
 * @property {string} question
 * @property {string[]} answers
 * @property {Solution | null} solution that of the poll in `heard`
 * @property {{ id: string } | null} heard the progress that the page knows of
 * @property {{ voters: number, polls: number, rounds: number }} limits
 *
 * @typedef {object} Tally as `BallotBox.for_teacher` gives it
 * @property {string} id
 * @property {boolean} closed
 * @property {number} answered
 * @property {number[] | null} counts
 * @property {Scores | null} scores
 */

const TICK_MS = 500; // an experiment ends by the clock, without a message

/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

function isRunning() {
  const { run } = teacher.plan;
  return run !== null && !momentOf(teacher.steps, run, teacher.now()).over;
}

/**
 * The latest poll on the page's topic, and what is known of its votes.
 * @param {Data} data
 */
function latest({ topic }) {
  const polls = pollsOn(teacher.plan, topic);
  const last = polls.at(-1);
  if (!last) return null;
  const [id, poll] = last;
  /** @type {Tally | null} */
  const tally = teacher.room.votes?.id === id ? teacher.room.votes : null;
  const { closed, seed, atScores = false } = poll;
  const progress = { topic, id, closed, played: polls.length - 1, seed, at_scores: atScores };
  return { id, poll, tally, progress };
}

/**
 * The next change that brings the plan in step with the page, if one is needed.
 * @param {Data} data
 */
function nextChange(data) {
  const { plan } = teacher;
  const now = latest(data);
  const told = data.kind === "told";
  const down = plan.poll ? takenDown(plan) : null;
  if (!now) return told ? down : opened(plan, data, data.limits.polls);
  // A prediction that nobody has answered stays open, as the teacher is only leafing through.
  if (isRunning() || (told && !now.poll.closed && !now.poll.voted)) return down;
  if (plan.poll !== now.id || plan.showing !== "vote") return putUp(plan, now.id, data);
  if (!now.poll.voted && now.tally?.answered) return amended(plan, now.id, { voted: true });
  const solution = told || data.heard?.id === now.id ? data.solution : null;
  if (!solution || same(solution, now.poll.solution)) return null;
  return amended(plan, now.id, { closed: true, solution });
}

export default widget(({ root, send, signal }) => {
  const part = (/** @type {string} */ name) => find(root, name, HTMLElement);
  const onward = find(root, ".onward", HTMLButtonElement);
  const again = find(root, ".again", HTMLButtonElement);
  /** @type {Data | undefined} */
  let data;
  let drawn = "";

  const isBehind = () => {
    const now = data?.kind === "told" ? null : data && latest(data);
    return Boolean(now && !same(now.progress, data?.heard));
  };
  const tell = () => data && send("told", { progress: latest(data)?.progress, at: Date.now() });
  const heard = keepTelling(isBehind, tell, signal);

  function update() {
    if (!data || !teacher.open) return;
    const change = teacher.connected && nextChange(data);
    if (change)
      teacher.steer(change); // which comes back here
    else draw(data);
  }

  /** @param {Data} data */
  function draw(data) {
    const now = latest(data);
    const ready = teacher.connected && teacher.plan.poll === now?.id && !isBehind();
    const state = JSON.stringify([data, now, ready, countLine(data, now?.poll, now?.tally)]);
    if (state === drawn) return;
    drawn = state;
    const { poll, tally } = now ?? {};
    const scores = poll?.atScores ? tally?.scores : null;
    part(".votes").dataset.kind = data.kind;
    part(".bars").hidden = data.kind === "told" || Boolean(poll?.atScores);
    drawBars(part(".bars"), data.answers, tally?.counts ?? null, poll?.solution?.right ?? []);
    part(".scores").hidden = !scores;
    if (scores) drawScores(part(".scores"), scores, Boolean(poll?.simulated));
    write(part(".count"), countLine(data, poll, tally));
    part(".simulated").hidden = !poll?.simulated || !tally;
    const label = poll && onwardLabel(data, poll, now?.progress.played ?? 0);
    [onward.textContent, onward.hidden] = [label ?? "", !label];
    // Not `disabled`, which would take the focus away between Reveal and the next round.
    onward.ariaDisabled = String(!ready);
    again.textContent = data.kind === "game" ? "Play again" : "Vote again";
    again.hidden = Boolean(label) || !poll?.closed || data.kind === "told";
  }

  onward.addEventListener(
    "click",
    ({ detail: clicks }) => {
      const now = data && latest(data);
      // The second half of a double click would reveal a round that nobody has heard.
      if (!data || !now || clicks > 1 || onward.ariaDisabled === "true") return;
      const { plan } = teacher;
      if (!now.poll.closed) teacher.steer(amended(plan, now.id, { closed: true }));
      else if (isLastRound(data, now.progress.played)) {
        teacher.steer(amended(plan, now.id, { atScores: true }));
      } else teacher.steer(opened(plan, data, data.limits.polls));
    },
    { signal },
  );
  again.addEventListener(
    "click",
    ({ detail: clicks }) => {
      if (!data || clicks > 1) return;
      const without = dropped(teacher.plan, data.topic);
      const anew = { ...without, ...opened(without, data, data.limits.polls) };
      const [id] = pollsOn(anew, data.topic).at(-1) ?? [];
      teacher.steer(id && !isRunning() ? putUp(anew, id, data) : anew);
    },
    { signal },
  );
  holdPoll(signal);
  teacher.addEventListener("change", update, { signal });
  const ticking = setInterval(update, TICK_MS);
  signal.addEventListener("abort", () => clearInterval(ticking));
  return (/** @type {Data} */ fresh) => {
    data = fresh;
    heard();
    update();
  };
});

/** @type {(data: Data, played: number) => boolean} */
const isLastRound = (data, played) => played + 1 >= data.limits.rounds;

/**
 * @param {Data} data
 * @param {Poll} poll
 * @param {number} played
 */
function onwardLabel(data, poll, played) {
  if (data.kind === "told" || poll.atScores) return "";
  if (!poll.closed) return "Reveal";
  if (data.kind !== "game") return "";
  return isLastRound(data, played) ? "See our scores" : "Next round";
}

/**
 * @param {Data} data
 * @param {Poll | undefined} poll
 * @param {Tally | null | undefined} tally
 */
function countLine({ kind, limits }, poll, tally) {
  if (kind === "told") {
    const { counts, answered } = tally ?? {};
    const right = poll?.solution?.right.reduce((sum, place) => sum + (counts?.[place] ?? 0), 0);
    return counts && right !== undefined ? `${right} of ${answered} expected this.` : "";
  }
  if (!teacher.connected) return "Connecting to the class again. No vote is lost.";
  if (isRunning()) return "The phones get this question once the experiment is over.";
  if (!tally || poll?.atScores) return "";
  const { answered } = tally;
  if (!tally.closed) {
    const phones = Math.max(teacher.room.phones, answered);
    return phones ? `${answered} of ${phones} have answered` : "No phone has joined yet.";
  }
  return tally.counts
    ? `${answered} answered`
    : `${answered} answered. Bars need ${limits.voters}, or they would show who chose what.`;
}
