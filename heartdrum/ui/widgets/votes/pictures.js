// What the class answered, and its scores beside those of coins.

import { element, shape } from "../shared/dom.js";

/**
 * @typedef {object} Scores
 * @property {number[]} players how many got each score; empty if too few played
 * @property {number[]} coins how many coins would
 * @property {string} verdict
 * @property {string[]} notes
 */

const [WIDTH, HEIGHT] = [640, 330];
const [LEFT, TOP, BOTTOM] = [34, 22, 280];

/**
 * The answers, each over its bar once there are counts.
 * @param {HTMLElement} list
 * @param {string[]} answers
 * @param {number[] | null} counts
 * @param {number[]} right
 */
export function drawBars(list, answers, counts, right) {
  const total = counts?.reduce((sum, count) => sum + count, 0) ?? 0;
  const rows = answers.map((answer, place) => {
    const count = counts?.[place];
    const row = element("li", {}, element("span", {}, answer));
    if (right.includes(place)) {
      row.className = "right";
      row.firstElementChild?.append(" ", element("em", {}, "✓ Right"));
    }
    if (count !== undefined) {
      row.append(element("b", {}, String(count)), element("i", {}));
      row.style.setProperty("--share", String(count / total));
    }
    return row;
  });
  list.replaceChildren(...rows);
}

/**
 * @param {HTMLElement} place
 * @param {Scores} scores
 * @param {boolean} simulated
 */
export function drawScores(place, scores, simulated) {
  const words = element(
    "div",
    {},
    element("p", { class: "verdict", role: "status" }, scores.verdict),
    ...scores.notes.map((note) => element("p", {}, note)),
  );
  place.replaceChildren(words);
  if (!scores.players.length) return;
  const caption = element(
    "figcaption",
    {},
    element("span", { class: "us" }, simulated ? "Simulated students" : "Us"),
    element("span", { class: "coins" }, "As many coins, on average"),
    download(scores, simulated),
  );
  place.prepend(element("figure", {}, caption, histogram(scores)));
}

/** @param {Scores} scores */
function histogram({ players, coins }) {
  const step = (WIDTH - LEFT) / players.length;
  const x = (/** @type {number} */ score) => LEFT + score * step;
  const tallest = Math.max(...players, ...coins);
  const y = (/** @type {number} */ many) => BOTTOM - (many / tallest) * (BOTTOM - TOP);
  const bars = players.flatMap((many, score) => [
    shape("rect", { x: x(score) + 5, y: y(many), width: step - 10, height: BOTTOM - y(many) }),
    shape("text", { x: x(score + 0.5), y: BOTTOM + 20 }, String(score)),
  ]);
  const counts = players.map((many, score) =>
    shape("text", { class: "many", x: x(score + 0.5), y: y(many) - 6 }, many ? String(many) : ""),
  );
  const outline = coins.map((many, score) => `V${y(many)}H${x(score + 1)}`).join("");
  const told = players.flatMap((many, score) => (many ? [`${many} scored ${score}`] : []));
  return shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `Scores: ${told.join(", ")}` },
    shape("path", { class: "grid", d: `M${LEFT} ${BOTTOM}H${WIDTH}` }),
    ...bars,
    shape("path", { class: "coins", d: `M${LEFT} ${BOTTOM}${outline}V${BOTTOM}` }),
    ...counts,
    shape("text", { x: x(players.length / 2), y: HEIGHT - 6 }, "Right answers out of ten"),
    shape("text", { transform: `translate(16 ${(TOP + BOTTOM) / 2}) rotate(-90)` }, "Players"),
  );
}

/**
 * @param {Scores} scores
 * @param {boolean} simulated
 */
function download({ players, coins }, simulated) {
  const rows = players.map((many, score) => [score, many, coins[score]?.toFixed(3), simulated]);
  const table = ["score,players,coins,simulated", ...rows, ""].join("\n");
  const href = `data:text/csv,${encodeURIComponent(table)}`;
  return element("a", { href, download: "class-scores.csv" }, "CSV");
}
