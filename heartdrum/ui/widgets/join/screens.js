// Which screen a student sees, and the notes above it.

import { guessing } from "../experiment/guess.js";
import { stepList } from "../experiment/guide.js";
import { stayAwake } from "../live/awake.js";
import { drawBallot } from "../votes/ballot.js";
import { following } from "./following.js";
import { onPress, part, say, show, turnTo } from "./page.js";
import { ownResult } from "./result.js";
import { sensing } from "./sensing.js";

/** @import { Seat } from "./seat.js" */

const DRAW_MS = 200; // steps also change by the clock
const TOGETHER = ["lobby", "countdown", "steps"];
const WITHDRAWING =
  "Your beats are deleted from this phone. The class has not heard yet: keep this page open until it has.";
const WITHDRAWN =
  "Withdrawn. The class has forgotten your beats and your guess. Files that were already downloaded stay.";

/** @param {Seat} seat */
export function showClass(seat) {
  const { held } = seat;
  /** @type {"consent" | "result" | null} what the student has opened over the present step */
  let opened = null;
  /** The step and poll that were last drawn, and whether a withdrawal is still news. */
  let [drawn, withdrew] = ["", held.withdrawing];
  const [drawSteps, drawCamera, drawResult] = [following(seat), sensing(seat), ownResult(seat)];

  /** @param {typeof opened} screen */
  function open(screen) {
    opened = screen;
    draw();
  }

  function screenNow() {
    const { refusal, step } = seat;
    if (opened === "result" && seat.hasRun) return opened;
    if (step === "ended") return step;
    if (refusal?.reason === "unknown" && !held.state) return "code";
    if (refusal && (!held.state || seat.line.closed)) return "refused";
    const mustAsk = held.consent === null && TOGETHER.includes(step);
    return mustAsk || opened === "consent" ? "consent" : step;
  }

  function turnWithTheClass() {
    const present = `${seat.step} ${held.state?.poll?.id}`;
    if (present === drawn) return;
    drawn = present;
    if (opened === "result" && seat.step !== "ended") opened = null;
    withdrew &&= held.withdrawing;
    stayAwake(TOGETHER.includes(seat.step));
  }

  function drawVote() {
    const poll = held.state?.poll;
    if (!poll) return;
    drawBallot(part(".voting"), poll, held.votes, (answer) => seat.vote(poll.id, answer));
  }

  function draw() {
    turnWithTheClass();
    const screen = screenNow();
    turnTo(screen);
    if (screen === "code") part("#wrong").textContent ||= seat.refusal?.why ?? "";
    if (screen === "lobby" && !part(".plan").firstChild) {
      const guess = guessing(held.steps, (made) => seat.guess(made), held.guess);
      part(".plan").append(stepList(held.steps), guess);
    }
    if (screen === "vote") drawVote();
    say(".why", seat.refusal?.why ?? "");
    drawSteps(screen);
    drawCamera(TOGETHER.includes(screen));
    drawResult(screen === "result");
    part(".reveal").classList.toggle("main", screen !== "vote");
    say(".connection", connection(seat));
    say(".withdrawal", held.withdrawing ? WITHDRAWING : WITHDRAWN);
    show({
      ".class-code": screen !== "code",
      ".withdraw": held.consent,
      ".ask": !held.consent && TOGETHER.includes(screen),
      ".reveal": seat.hasRun && !["result", "consent"].includes(screen),
      ".rehearsal": held.state?.rehearsal && !held.ended,
      ".connection": connection(seat),
      ".withdrawal": held.withdrawing || (withdrew && !held.consent),
      ".no-room": !seat.hasRoom,
    });
  }

  say(".class-code", `${seat.code.slice(0, 3)} ${seat.code.slice(3)}`);
  onPress({
    ".agree": () => {
      opened = null;
      seat.agree();
    },
    ".decline": () => {
      opened = null;
      seat.decline();
    },
    ".withdraw": () => {
      withdrew = true;
      seat.withdraw();
      part("section:not([hidden]) h1").focus({ preventScroll: true });
    },
    ".ask": () => open("consent"),
    ".reveal": () => open("result"),
    ".back": () => open(null),
    ".again": () => location.reload(),
  });
  seat.addEventListener("change", draw);
  addEventListener("pagehide", () => seat.store());
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) seat.store();
    else stayAwake(TOGETHER.includes(seat.step));
    draw();
  });
  setInterval(draw, DRAW_MS);
  draw();
}

/**
 * Empty while all is well.
 * @param {Seat} seat
 */
function connection({ held, refusal, down, line }) {
  if (!down || !held.state || held.ended || line.closed) return "";
  if (refusal?.reason === "unknown") {
    return "Waiting for the class to come back. Nothing is lost. If the lesson is over, you can close this page.";
  }
  return refusal?.why ?? "No connection just now. Carry on: this page catches up by itself.";
}
