// A poll on a student's phone.

import { element, write } from "../shared/dom.js";

/**
 * The places of the right answers, and what is said to those who gave each answer.
 * @typedef {{ right: number[], feedback: string[] }} Solution
 */

/**
 * As `BallotBox.for_phone` gives it.
 * @typedef {object} Ballot
 * @property {string} id
 * @property {string} question
 * @property {string[]} answers
 * @property {boolean} closed
 * @property {Solution | null} solution
 * @property {Game | null} game
 */

/** @typedef {{ round: number, of: number, solved: Record<string, number[]> }} Game */
/** @typedef {Record<string, number>} Votes the place of this phone's answer to each poll */

/**
 * Fills `container`. Call it again whenever the poll or the votes change.
 * @param {HTMLElement} container
 * @param {Ballot} poll
 * @param {Votes} votes
 * @param {(place: number) => void} choose
 */
export function drawBallot(container, poll, votes, choose) {
  const drawn = JSON.stringify([poll.id, poll.question, poll.answers]);
  // The buttons are kept, so that a message cannot take one from under a finger or the focus.
  if (container.querySelector(".ballot")?.getAttribute("data-poll") !== drawn) {
    container.replaceChildren(blank(poll, drawn));
  }
  const chosen = votes[poll.id];
  container.querySelectorAll("button").forEach((button, place) => {
    button.onclick = () => choose(place);
    button.disabled = poll.closed;
    button.setAttribute("aria-pressed", String(place === chosen));
    const right = poll.solution?.right.includes(place) ?? false;
    button.classList.toggle("right", right);
    const marks = [right && "✓ Right answer", poll.closed && place === chosen && "Your answer"];
    write(button.querySelector("small"), marks.filter(Boolean).join(" · "));
  });
  write(container.querySelector(".said"), said(poll, chosen));
  write(container.querySelector(".score"), poll.game ? ownScore(poll.game, votes) : "");
}

/**
 * @param {Ballot} poll
 * @param {string} drawn
 */
function blank({ question, answers, game }, drawn) {
  const buttons = answers.map((answer) =>
    element("button", { type: "button" }, element("span", {}, answer), element("small", {})),
  );
  return element(
    "div",
    { class: game ? "ballot game" : "ballot", "data-poll": drawn },
    element("p", { class: "round" }, game ? `Round ${game.round} of ${game.of}` : ""),
    element("h2", {}, question),
    element("div", { class: "answers", role: "group", "aria-label": "Answers" }, ...buttons),
    element("p", { class: "said", role: "status" }),
    element("p", { class: "score" }),
  );
}

/**
 * @param {Ballot} poll
 * @param {number | undefined} chosen
 */
export function said({ closed, solution, game }, chosen) {
  if (!closed) {
    return chosen === undefined
      ? "Choose one. Only the class's totals are shown, never who chose what."
      : "You can change your answer until your teacher closes the vote.";
  }
  if (chosen === undefined) {
    return game ? "You missed this round. It does not count against you." : "The vote is closed.";
  }
  if (!solution) return "The vote is closed. The answer comes next.";
  const feedback = solution.feedback[chosen] ?? "";
  return solution.right.includes(chosen) ? feedback || "Right." : `Not this time. ${feedback}`;
}

/**
 * Rounds that were missed count neither way.
 * @param {Game} game
 * @param {Votes} votes
 */
export function ownScore({ solved, of }, votes) {
  const marks = Object.entries(solved).flatMap(([id, right]) => {
    const chosen = votes[id];
    return chosen === undefined ? [] : [right.includes(chosen)];
  });
  if (!marks.length) return "";
  const right = marks.filter(Boolean).length;
  if (Object.keys(solved).length < of) return `You have ${right} of ${marks.length} right so far.`;
  const percent = (100 * guessingChance(right, marks.length)).toFixed(1);
  return (
    `You got ${right} of ${marks.length} right. ` +
    `A coin does at least as well ${percent}% of the time. Your score is shown only to you.`
  );
}

/**
 * How often a coin would do at least this well.
 * @param {number} right
 * @param {number} rounds
 */
function guessingChance(right, rounds) {
  let ways = 1;
  let total = 0;
  for (let wrong = 0; wrong <= rounds - right; wrong++) {
    total += ways;
    ways *= (rounds - wrong) / (wrong + 1);
  }
  return total / 2 ** rounds;
}
